ll1::grammar! {
    pub mod parser;

    pub rule nest = "(" nest ")";
}

fn main() {}
