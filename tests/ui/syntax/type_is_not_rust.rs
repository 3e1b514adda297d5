ll1::grammar! {
    pub mod parser;

    pub rule top -> Vec<,> = "a";
}

fn main() {}
