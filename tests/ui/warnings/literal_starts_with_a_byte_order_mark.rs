#![deny(warnings)]

ll1::grammar! {
    mod m;
    pub rule file = "\u{FEFF}"? "x";
}

fn main() {}
