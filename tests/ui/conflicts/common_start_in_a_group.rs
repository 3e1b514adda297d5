ll1::grammar! {
    pub mod parser;
    token ID = r"[a-z]+";

    pub rule import = "use" (ID "as" ID | ID) ";";
}

fn main() {}
