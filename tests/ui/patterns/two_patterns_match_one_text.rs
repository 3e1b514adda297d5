ll1::grammar! {
    pub mod parser;

    token WORD = r"[a-z]+";
    token HEX = r"[0-9a-f]+";
    pub rule top = WORD | HEX;
}

fn main() {}
