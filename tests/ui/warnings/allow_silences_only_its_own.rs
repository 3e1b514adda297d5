#![deny(dead_code, deprecated)]

ll1::grammar! {
    pub mod parser;

    #[allow(unused)]
    token SPARE = r"[A-Z]+";
    token FORGOTTEN = r"[0-9]+";

    pub rule top = "x";
    #[allow(dead_code)]
    rule spare = used_by_spare;
    rule used_by_spare = "y";
    #[allow(unused)]
    pub rule quiet = #[greedy] "z"*;
}

fn main() {
    parser::top("").unwrap();
}
