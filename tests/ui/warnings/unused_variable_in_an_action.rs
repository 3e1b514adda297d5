#![deny(warnings)]

ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule top -> u8 = n:NUM { 1 };
}

fn main() {
    parser::top("").unwrap();
}
