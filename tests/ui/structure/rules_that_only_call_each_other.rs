ll1::grammar! {
    pub mod parser;

    pub rule a = b;
    rule b = a;
}

fn main() {}
