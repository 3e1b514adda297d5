ll1::grammar! {
    pub mod parser;

    token word = r"[a-z]+";
    pub rule top = word;
    rule word = "b";
}

fn main() {}
