ll1::grammar! {
    pub mod parser;
    token ID = r"[a-z]+";

    pub rule statement = block | expr ";";
    rule block = "{" statement* "}";
    rule expr = "{" (ID ":" expr) ** "," "}" | ID;
}

fn main() {}
