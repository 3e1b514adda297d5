#![deny(warnings)]

use std::num::ParseIntError;

ll1::grammar! {
    pub mod parser(scale: u32);
    token NUM = r"[0-9]+";
    type Error = ParseIntError;

    pub rule top -> Node = n:NUM { Node::Leaf(double(n.parse()?) * scale) } | NUM "!" { Node::Bang };
}

#[derive(Debug)]
enum Node {
    Leaf(u32),
    Bang,
}

fn double(number: u32) -> u32 {
    number * 2
}

fn main() {
    let result: Result<Node, parser::Error> = parser::top("1", 2);
    match result {
        Ok(Node::Leaf(number)) => println!("{number}"),
        Ok(other) => println!("{other:?}"),
        Err(error) => println!("{error} {:?}", error.expected()),
    }
    println!("{} {:?} {:?}", parser::GRAMMAR, parser::Token::NUM, parser::Rule::top);
    let input = parser::generate::top(1, 10);
    println!("{} {:?}", parser::tree::top(&input).root().text(), parser::expected::top(&input));
}
