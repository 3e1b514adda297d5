ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";
    token ID = r"[a-z]+";

    #[left_factor]
    pub rule stmt = "let" ID "=" NUM | "let" typed;
    rule typed = ID ":" ID;
}

fn main() {}
