ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule list -> u32 = NUM rest:list { rest > 0 } | { 0 };
}

fn main() {}
