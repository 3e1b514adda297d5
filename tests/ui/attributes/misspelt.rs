ll1::grammar! {
    pub mod parser;

    #[left_factr]
    pub rule top = "a";
}

fn main() {}
