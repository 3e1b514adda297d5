ll1::grammar! {
    pub mod parser;
    token ID = r"[a-z]+";

    pub rule expr = call | ID;
    rule call = expr "(" ")";
}

fn main() {}
