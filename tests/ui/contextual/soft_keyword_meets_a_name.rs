ll1::grammar! {
    mod m;
    skip " +";
    token NAME = "[a-z]+";
    #[contextual] token "lazy";
    pub rule binding = "let" NAME ":" "lazy"? NAME ";";
}

fn main() {}
