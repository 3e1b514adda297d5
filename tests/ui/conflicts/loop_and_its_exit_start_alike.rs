ll1::grammar! {
    pub mod parser;
    token ID = r"[a-z]+";

    pub rule import = "import" ID ("." ID)* ("." "*")? ";";
}

fn main() {}
