ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule number = NUM unit;
    pub rule width = NUM unit "px";
    rule unit = "px" | "em" | ();
}

fn main() {}
