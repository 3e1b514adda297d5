ll1::grammar! {
    pub mod parser;

    token D = r"[0-9]*";
    pub rule top = D;
}

fn main() {}
