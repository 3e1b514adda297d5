ll1::grammar! {
    pub mod parser;

    pub mod other;
    pub rule top = "x";
}

fn main() {}
