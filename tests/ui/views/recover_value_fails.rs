ll1::grammar! {
    mod lang;
    #[recover("0".parse()?)] pub rule item -> u8 = "x" { 1 };
}

fn main() {}
