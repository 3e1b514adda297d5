ll1::grammar! {
    pub mod parser;

    skip r"/\*.*?\*/";
    pub rule top = "x";
}

fn main() {}
