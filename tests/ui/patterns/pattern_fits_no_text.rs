ll1::grammar! {
    pub mod parser;

    token T = r"[a&&b]";
    pub rule top = T;
}

fn main() {}
