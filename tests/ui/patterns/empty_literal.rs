ll1::grammar! {
    pub mod parser;

    pub rule top = "x" | "";
}

fn main() {}
