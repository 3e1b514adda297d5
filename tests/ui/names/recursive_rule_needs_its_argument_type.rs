ll1::grammar! {
    pub mod parser;

    pub rule top -> u8 = nest<("x" { 1 })>;
    rule nest<x: T> -> T = "(" v:nest<x> ")" { v } | x;
}

fn main() {}
