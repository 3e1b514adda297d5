ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";
    token ID = r"[a-z]+";

    pub rule program = stmt*;
    rule stmt = jump | ID "=" NUM;
    rule jump = exit | "goto" ID;
    rule exit = "break" ID?;
}

fn main() {}
