ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule e -> u32 = #[left] a:e "<" b:e { a < b } | NUM { 1 };
}

fn main() {}
