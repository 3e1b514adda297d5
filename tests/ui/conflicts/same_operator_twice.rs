ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule expr
        = #[left(1)] expr "+" expr
        | #[left(2)] expr "+" expr
        | NUM;
}

fn main() {}
