ll1::grammar! {
    pub mod parser;
    token ID = r"[a-z]+";

    pub rule top = xs "end" ids;
    rule xs = xs "x" | ();
    rule ids = ids "," ID | ID;
}

fn main() {}
