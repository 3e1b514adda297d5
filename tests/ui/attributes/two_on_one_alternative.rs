ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule e = #[left] #[right] e "+" e | NUM;
}

fn main() {}
