#![deny(warnings)]

ll1::grammar! {
    pub mod parser;
    skip " ";
    token ID = r"[a-z]+";

    pub rule top = !"(" ID | "(" ID &")" "(";
}

fn main() {
    parser::top("").unwrap();
}
