ll1::grammar! {
    pub mod parser;

    token WORD = r"[a-z]+(";
    token PLUS = r"+";
    pub rule top = WORD PLUS;
}

fn main() {}
