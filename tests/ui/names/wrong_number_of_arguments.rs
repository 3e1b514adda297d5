ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";
    token ID = r"[a-z]+";

    pub rule top = list list<NUM, ID> NUM<ID>;
    rule list<x> = "[" x* "]";
}

fn main() {}
