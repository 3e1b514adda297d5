ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";
    token ID = r"[a-z]+";

    pub rule top = pair<NUM> ";" pair<ID>;
    rule pair<x> = "(" x ")" | "(" x "," x ")";
}

fn main() {}
