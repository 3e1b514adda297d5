ll1::grammar! {
    #![allow(unused)]
    pub mod parser;
    pub rule top = "a";
}

fn main() {}
