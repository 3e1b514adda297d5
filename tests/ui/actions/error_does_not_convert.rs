ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    type Error = std::fmt::Error;

    pub rule top -> u32 = n:NUM { n.parse::<u32>()? };
}

fn main() {}
