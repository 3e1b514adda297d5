ll1::grammar! {
    pub mod parser;

    pub rule top = "a";
    fn helper() {};
}

fn main() {}
