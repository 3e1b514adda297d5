ll1::grammar! {
    pub mod parser;

    skip r"\s*";
    pub rule top = "x";
}

fn main() {}
