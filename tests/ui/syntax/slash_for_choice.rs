ll1::grammar! {
    pub mod parser;

    pub rule top = "a" / "b" / "c";
}

fn main() {}
