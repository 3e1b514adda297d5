ll1::grammar! {
    pub mod parser;
    extern Token { "+" = Token::Plus; "+" = Token::Number(_); }
    pub rule top = "+";
}

pub enum Token {
    Plus,
    Number(i64),
}

fn main() {}
