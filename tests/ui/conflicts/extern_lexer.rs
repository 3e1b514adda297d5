ll1::grammar! {
    pub mod parser;

    extern Token { "=" = Token::Equals; "(" = Token::Open; NAME = Token::Name; }

    pub rule stmt = "(" (NAME "=" NAME | NAME "(");
}

pub enum Token {
    Equals,
    Open,
    Name,
}

fn main() {}
