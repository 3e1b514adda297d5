ll1::grammar! {
    pub mod parser;

    pub rule top: u8 = "x" { 1 };
}

fn main() {}
