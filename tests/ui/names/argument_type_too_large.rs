ll1::grammar! {
    pub mod parser;

    pub rule top = two<two<two<two<two<two<two<two<two<two<two<two<"x">>>>>>>>>>>>;
    rule two<x: T> -> (T, T) = a:x b:x { (a, b) };
}

fn main() {}
