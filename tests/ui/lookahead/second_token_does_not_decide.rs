ll1::grammar! {
    mod m;
    pub rule top = #[lookahead] "a" "b" "c" | "a" "b" "d";
}

fn main() {}
