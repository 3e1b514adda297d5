ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";
    token ID = r"[a-z]+";

    pub rule expr
        = #[left] expr "[" NUM "]"
        | #[left] expr "[" NUM ":" NUM "]"
        | ID;
}

fn main() {}
