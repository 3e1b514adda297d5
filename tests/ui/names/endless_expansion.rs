ll1::grammar! {
    pub mod parser;

    pub rule top = wrap<"x">;
    rule wrap<x> = "(" wrap<(x x)> ")" | x;
}

fn main() {}
