ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule list = "[" NUM ("," NUM)* ","? "]";
}

fn main() {}
