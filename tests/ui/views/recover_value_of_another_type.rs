ll1::grammar! {
    mod lang;
    #[recover("none")] pub rule item -> u8 = "x" { 1 };
}

fn main() {}
