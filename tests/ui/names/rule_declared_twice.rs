ll1::grammar! {
    pub mod parser;

    pub rule top = "a";
    rule top = "b";
}

fn main() {}
