ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule e = #[prefix] e "!" | NUM;
}

fn main() {}
