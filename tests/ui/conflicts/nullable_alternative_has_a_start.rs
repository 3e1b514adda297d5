ll1::grammar! {
    pub mod parser;

    pub rule s = a | "x";
    rule a = "x" | ();
}

fn main() {}
