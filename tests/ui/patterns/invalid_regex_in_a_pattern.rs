ll1::grammar! {
    pub mod parser;

    pattern SIGN = r"[+-]";
    pattern DIGITS = r"(?&SIGN)?[9-0]+";
    token NUM = r"(?&DIGITS)\.(?&DIGITS)";
    pub rule top = NUM;
}

fn main() {}
