ll1::grammar! {
    pub mod parser;

    rule top = "x";
}

fn main() {}
