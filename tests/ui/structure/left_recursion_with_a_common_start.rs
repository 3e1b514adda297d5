ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";
    token ID = r"[a-z]+";

    pub rule expr = expr "[" NUM "]" | expr "[" "]" | ID;
}

fn main() {}
