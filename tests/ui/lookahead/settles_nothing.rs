#![deny(warnings)]

ll1::grammar! {
    mod m;
    pub rule top = #[lookahead] "a" "b" | "c";
}

fn main() {}
