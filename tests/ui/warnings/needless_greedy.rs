#![deny(warnings)]

ll1::grammar! {
    pub mod parser;

    pub rule top = #[greedy] "a"* "b";
}

fn main() {
    parser::top("").unwrap();
}
