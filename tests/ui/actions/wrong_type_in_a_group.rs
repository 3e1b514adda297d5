ll1::grammar! {
    pub mod parser;

    pub rule top -> u32 = n:("a" { 1u32 } | "b" { "two" }) { n };
}

fn main() {}
