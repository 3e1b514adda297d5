#![deny(dead_code)]

ll1::grammar! {
    pub mod parser;

    pattern LETTER = r"[a-z]";
    pattern WORD = r"(?&LETTER)+";
    token WORD = r"[a-z]+";
    pub rule top = "0";
}

fn main() {
    parser::top("").unwrap();
}
