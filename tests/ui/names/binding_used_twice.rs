ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule pair -> usize = n:NUM "," n:NUM { n.len() };
}

fn main() {}
