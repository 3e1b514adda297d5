ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule program = expr*;
    rule expr = #[left(1)] expr "-" expr | #[prefix(2)] "-" expr | NUM;
}

fn main() {}
