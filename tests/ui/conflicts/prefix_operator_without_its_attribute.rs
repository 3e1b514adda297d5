ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule expr -> i64
        = #[left(1)] a:expr "+" b:expr { a + b }
        | #[left(2)] a:expr "*" b:expr { a * b }
        | "-" e:expr                   { -e }
        | n:NUM                        { n.parse()? };
}

fn main() {}
