ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule top -> u32 = n:("a" { 1u32 } | n:NUM { n.parse::<f64>()? }) { n };
}

fn main() {}
