ll1::grammar! {
    pub mod parser;
    extern String { NUM -> u8 = text => text.parse()?; }
    pub rule top -> u8 = NUM;
}

fn main() {}
