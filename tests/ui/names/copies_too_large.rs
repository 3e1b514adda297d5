ll1::grammar! {
    pub mod parser;

    pub rule top = a<("x" { 1 })>;
    rule a<x: T> -> T = b<x> b<x> b<x> b<x> b<x> b<x> b<x> b<x> b<x> b<x> v:b<x> { v };
    rule b<x: T> -> T = c<x> c<x> c<x> c<x> c<x> c<x> c<x> c<x> c<x> c<x> v:c<x> { v };
    rule c<x: T> -> T = d<x> d<x> d<x> d<x> d<x> d<x> d<x> d<x> d<x> d<x> v:d<x> { v };
    rule d<x: T> -> T = e<x> e<x> e<x> e<x> e<x> e<x> e<x> e<x> e<x> e<x> v:e<x> { v };
    rule e<x: T> -> T = x;
}

fn main() {}
