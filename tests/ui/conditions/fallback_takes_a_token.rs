ll1::grammar! {
    pub mod parser;
    token ID = r"[a-z]+";

    pub rule top = ID (";" | #[fallback] ",");
}

fn main() {}
