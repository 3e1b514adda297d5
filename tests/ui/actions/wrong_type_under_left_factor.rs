ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    #[left_factor]
    pub rule top -> u32 = NUM "!" { 1 } | n:NUM "?" { n };
}

fn main() {}
