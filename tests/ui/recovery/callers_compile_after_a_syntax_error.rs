#![deny(warnings)]

use std::collections::HashSet;

ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";
    token ID = r"[a-z]+";

    pub rule typed -> Vec<u32> = NUM ~ NUM;
    pub rule untold Vec<u32> = NUM;
    pub rule words -> Vec<&'input str> = w:ID* { HashSet::<&str>::from_iter(w).into_iter().collect() };
}

fn main() {
    let typed: Vec<u32> = parser::typed("1").unwrap();
    let untold: Vec<u32> = parser::untold("1").unwrap();
    println!("{typed:?} {untold:?} {:?}", parser::words("a").unwrap().len());
}
