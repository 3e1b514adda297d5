ll1::grammar! {
    pub mod parser;

    pub rule top = r#type;
    rule type = "int";
}

fn main() {}
