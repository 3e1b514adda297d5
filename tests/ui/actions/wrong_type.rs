ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule top -> u32 = "a" { 1 } | n:NUM { n };
}

fn main() {}
