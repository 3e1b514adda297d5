#![deny(warnings)]

ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";
    token ID = r"[a-z]+";

    pub rule top = words (ID ":" | NUM);
    rule words = "say" #[greedy] ID*;
}

fn main() {
    parser::top("").unwrap();
}
