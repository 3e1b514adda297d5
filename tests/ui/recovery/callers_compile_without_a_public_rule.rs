#![deny(warnings)]

ll1::grammar! {
    pub mod parser;
    token ID = r"[a-z]+";

    rule top -> usize = w:ID { w.len() };
}

fn main() {
    let length: usize = parser::top("word").unwrap();
    println!("{length}");
}
