ll1::grammar! {
    pub mod parser;

    pub rule s = (s | ()) "!";
}

fn main() {}
