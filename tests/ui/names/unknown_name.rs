ll1::grammar! {
    pub mod parser;

    pub rule top = begin | "x" EOF | epsilon;
}

fn main() {}
