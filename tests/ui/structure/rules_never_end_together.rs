ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule top = list;
    rule list = "[" item "]";
    rule item = NUM list;
}

fn main() {}
