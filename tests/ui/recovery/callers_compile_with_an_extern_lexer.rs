#![deny(warnings)]

use Token::{Number, Plus};

ll1::grammar! {
    pub mod parser;
    extern Token { "+" = Plus; NUM -> i64 = Number(n) => n; }

    pub rule top -> i64 = a:top "+" b:NUM { a + b } | NUM;
}

pub enum Token {
    Plus,
    Number(i64),
}

fn main() {
    let tokens = [(Ok::<_, ()>(Token::Number(1)), 0..1), (Ok(Token::Plus), 1..2)];
    let sum: i64 = parser::top(tokens).unwrap();
    println!("{sum}");
    let plus = || [(Ok::<_, ()>(Token::Plus), 0..1)];
    println!("{} {:?}", parser::tree::top(plus()), parser::expected::top(plus()));
}
