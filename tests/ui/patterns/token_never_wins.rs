ll1::grammar! {
    pub mod parser;

    token BOOL = r"true|false";
    pub rule top = BOOL | "true" "!" | "false" "!";
}

fn main() {}
