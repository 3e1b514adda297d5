ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    #[left_factor]
    pub rule stmt = "go" NUM | "go" NUM;
}

fn main() {}
