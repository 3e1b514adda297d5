ll1::grammar! {
    pub mod parser(depth: u32);

    pub rule top -> usize = depth:"x" { depth.len() };
}

fn main() {}
