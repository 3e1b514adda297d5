#![deny(warnings)]

ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule top -> usize = a:list ";" b:sum { a + b };
    rule list -> usize = n:NUM rest:list { rest + 1 } | { 0 };
    rule sum -> usize = #[left] a:sum "+" b:sum { let mut total = a + b; total } | NUM { 1 };
}

fn main() {
    parser::top("").unwrap();
}
