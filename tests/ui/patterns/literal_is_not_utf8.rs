ll1::grammar! {
    pub mod parser;

    pub rule top = b"\xFF";
}

fn main() {}
