ll1::grammar! {
    pub mod parser;

    pub rule top = item*
    rule item = "x";
}

fn main() {}
