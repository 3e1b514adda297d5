ll1::grammar! {
    pub mod parser;
    extern (u8, u8) { NUM -> u8 = (n, 5) | (0, n) if *n > 0 => n; }
    pub rule top -> u8 = NUM;
}

fn main() {}
