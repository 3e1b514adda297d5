ll1::grammar! {
    pub mod parser;
    token ID = r"[a-z]+";

    pub rule path = (ID "/")* ID;
}

fn main() {}
