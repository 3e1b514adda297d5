ll1::grammar! {
    pub mod parser;
    token ID = r"[a-z]+";

    pub rule expr = lambda | "(" expr ")" | ID;
    rule lambda = "(" ID ** "," ")" "=>" expr;
}

fn main() {}
