ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    token WORD = r"[a-z]*";

    pub rule top = stmt* expr nest;
    rule stmt = "let" nmae | "go" NUM "!" | "go" NUM "?";
    rule name = WORD;
    rule expr = expr "+" NUM | NUM ("," NUM)* ","?;
    rule nest = "(" nest ")";
}

fn main() {}
