ll1::grammar! {
    pub mod parser;

    pattern DIGIT = r"[0-9]";
    pattern DIGIT = r"[0-9a-f]";
    token NUM = r"(?&DIGIT)+";
    pub rule top = NUM;
}

fn main() {}
