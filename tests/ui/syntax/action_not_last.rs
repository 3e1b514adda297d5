ll1::grammar! {
    pub mod parser;

    pub rule top -> u8 = "a" { 1 } "b" { 2 };
}

fn main() {}
