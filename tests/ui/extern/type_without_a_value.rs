ll1::grammar! {
    pub mod parser;
    extern Token { NUM -> i64 = Token::Number(n); }
    pub rule top = NUM;
}

pub enum Token {
    Plus,
    Number(i64),
}

fn main() {}
