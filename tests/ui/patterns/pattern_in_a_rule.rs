ll1::grammar! {
    pub mod parser;

    pattern DIGITS = r"[0-9]+";
    pub rule top = DIGITS;
}

fn main() {}
