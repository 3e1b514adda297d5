ll1::grammar! {
    pub mod parser;

    pub rule flags = "a"* | "b"*;
}

fn main() {}
