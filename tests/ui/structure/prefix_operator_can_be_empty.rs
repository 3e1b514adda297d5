ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule e = #[left(1)] e "+" e | #[prefix(3)] "-"? e | NUM;
}

fn main() {}
