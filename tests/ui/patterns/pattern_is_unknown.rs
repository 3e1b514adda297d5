ll1::grammar! {
    pub mod parser;

    pattern DIGITS = r"[0-9]+";
    token NUM = r"-?(?&DIGIT)";
    pub rule top = NUM;
}

fn main() {}
