ll1::grammar! {
    pub mod parser;

    #[inline]
    pub rule top = "a";
}

fn main() {}
