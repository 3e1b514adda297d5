#![deny(dead_code)]

ll1::grammar! {
    pub mod parser;

    token WORD = r"[a-z]+";
    pub rule top = "0";
}

fn main() {
    parser::top("").unwrap();
}
