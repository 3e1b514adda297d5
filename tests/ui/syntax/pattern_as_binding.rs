ll1::grammar! {
    pub mod parser;
    token ID = r"[a-z]+";

    pub rule top -> u8 = (a, b):pair { a + b };
    rule pair -> (u8, u8) = ID { (1, 2) };
}

fn main() {}
