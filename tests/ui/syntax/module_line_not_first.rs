ll1::grammar! {
    pub rule top = "x";
    pub mod parser;
}

fn main() {}
