#![deny(dead_code)]

ll1::grammar! {
    pub mod parser;

    pub rule top = opt "end";
    rule opt = "x" | ();
    rule dead = opt "x";
}

fn main() {
    parser::top("").unwrap();
}
