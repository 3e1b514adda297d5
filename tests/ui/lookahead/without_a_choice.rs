ll1::grammar! {
    mod m;
    pub rule top = "a" #[lookahead] "b";
}

fn main() {}
