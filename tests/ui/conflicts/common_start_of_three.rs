ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";
    token ID = r"[a-z]+";

    pub rule stmt = ID "=" NUM | "skip" | ID "(" ")" | ID ":";
}

fn main() {}
