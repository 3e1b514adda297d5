ll1::grammar! {
    mod m;
    token WORD = "[a-z]+";
    #[contextual] token TEXT = "[^<]+";
    pub rule top = "<" WORD ">" (WORD | TEXT);
}

fn main() {}
