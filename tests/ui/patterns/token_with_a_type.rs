ll1::grammar! {
    pub mod parser;

    token NUM -> i64 = r"[0-9]+";
    pub rule top = NUM;
}

fn main() {}
