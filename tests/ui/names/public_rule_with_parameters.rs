ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule top = list<NUM>;
    pub rule list<x> = "[" x* "]";
}

fn main() {}
