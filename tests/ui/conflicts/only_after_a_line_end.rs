ll1::grammar! {
    pub mod parser;
    skip r"\s+";
    token ID = r"[a-z]+";

    pub rule top = (expr semi)*;
    rule semi = ";" | &<newline>;
    rule expr = #[left(1)] expr "-" expr | #[prefix(2)] "-" expr | ID;
}

fn main() {}
