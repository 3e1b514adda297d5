ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";
    token ID = r"[a-z]+";

    #[left_factor]
    pub rule stmt = "if" ID stmt | "if" ID stmt "else" stmt | NUM;
}

fn main() {}
