#![deny(warnings)]

ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";
    token ID = r"[a-z]+";

    pub rule top -> usize = a:count<NUM> ";" b:count<ID> { a + b };
    rule count<x> -> usize = items:x* { let unused = 0; items.len() };
}

fn main() {
    parser::top("").unwrap();
}
