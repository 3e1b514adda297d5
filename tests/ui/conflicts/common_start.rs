ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";
    token ID = r"[a-z]+";

    pub rule block = "begin" stmt* "end";
    rule stmt = ID "=" expr | ID "(" args ")";
    rule args = expr ** ",";
    rule expr = NUM;
}

fn main() {}
