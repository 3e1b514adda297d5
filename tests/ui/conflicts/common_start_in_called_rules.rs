ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";
    token ID = r"[a-z]+";

    pub rule stmt = assign | call | "break";
    rule assign = target "=" NUM;
    rule target = ID ("." ID)?;
    rule call = ID "(" ")";
}

fn main() {}
