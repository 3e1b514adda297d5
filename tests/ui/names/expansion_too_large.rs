ll1::grammar! {
    pub mod parser;

    pub rule top = a<"x">;
    rule a<x> = b<(x x x x x)>;
    rule b<x> = c<(x x x x x)>;
    rule c<x> = d<(x x x x x)>;
    rule d<x> = x;
}

fn main() {}
