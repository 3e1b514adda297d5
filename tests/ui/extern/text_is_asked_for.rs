ll1::grammar! {
    #[ignore_case]
    pub mod parser;
    extern Token { "+" = Token::Plus; }
    pub rule top = text:$"+"+ { drop(text) };
}

pub enum Token {
    Plus,
    Number(i64),
}

fn main() {}
