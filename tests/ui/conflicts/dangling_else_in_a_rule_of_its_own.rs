ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";
    token ID = r"[a-z]+";

    pub rule stmt -> u32 = "if" ID a:stmt b:tail { a + b } | NUM { 1 };
    rule tail -> u32 = "else" s:stmt { s } | { 0 };
}

fn main() {}
