ll1::grammar! {
    pub mod parser;

    pub token WORD = r"[a-z]+";
    pub rule top = WORD;
}

fn main() {}
