ll1::grammar! {
    pub mod parser;

    token WORD = r"^[a-z]+\b";
    pub rule top = WORD;
}

fn main() {}
