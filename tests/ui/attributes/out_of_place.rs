ll1::grammar! {
    pub mod parser;

    #[greedy]
    pub rule top = "a"*;
}

fn main() {}
