#![deny(warnings)]

use std::{cmp::max, collections::BTreeSet, str::FromStr};

use settings::{DEPTH, rest_of_line};

ll1::grammar! {
    #[max_depth(DEPTH)]
    pub mod parser<'a>(names: &mut Vec<&'a str>);
    token ID = r"[a-z]+";
    token RAW = "`" then rest_of_line;

    pub rule top -> usize = a:count<RAW> b:set { a + b.len() + names.len() } | ID "!" { 0 };
    rule count<x: T> -> usize = v:x* { let v: Vec<T> = v; max(v.len(), span!().len()) };
    rule set -> BTreeSet<u8> = w:ID { [u8::from_str(w)?].into() };
}

mod settings {
    pub const DEPTH: usize = 9;

    pub fn rest_of_line(_: &str, rest: &str) -> Option<usize> {
        rest.lines().next().map(str::len)
    }
}

fn main() {
    parser::top("", &mut Vec::new()).unwrap();
}
