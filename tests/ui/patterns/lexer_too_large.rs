ll1::grammar! {
    pub mod parser;

    token T = r"[ab]*a[ab]{30}";
    pub rule top = T;
}

fn main() {}
