ll1::grammar! {
    pub mod parser;

    pub rule top -> "x" top | "y";
}

fn main() {}
