ll1::grammar! {
    pub mod parser;
    extern Token { "+" = Token::Plus; }
    pub rule top = "+" "-";
}

pub enum Token {
    Plus,
    Number(i64),
}

fn main() {}
