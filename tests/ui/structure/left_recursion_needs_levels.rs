ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule expr -> i64
        = a:expr "+" b:expr { a + b }
        | a:expr "*" b:expr { a * b }
        | "-" e:expr        { -e }
        | e:expr "!"        { (1..=e).product() }
        | n:NUM             { n.parse()? };
}

fn main() {}
