ll1::grammar! {
    mod m;
    pub rule top = #[lookahead("a"?)] "a" "b" | "a" "c";
}

fn main() {}
