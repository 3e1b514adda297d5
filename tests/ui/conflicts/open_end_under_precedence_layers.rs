ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule expr = sum ("<" sum)?;
    rule sum = term (("+" | "-") term)*;
    rule term = atom ("*" atom)*;
    rule atom = NUM | "(" expr ")" | "if" expr "then" expr;
}

fn main() {}
