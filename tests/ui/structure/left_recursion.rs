ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule sum -> i64 = a:sum "+" b:term { a + b } | a:sum "-" b:term { a - b } | term;
    rule term -> i64 = n:NUM { n.parse()? };
}

fn main() {}
