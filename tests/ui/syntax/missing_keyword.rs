ll1::grammar! {
    pub mod parser;

    pub rule top = item*;
    item = "x";
}

fn main() {}
