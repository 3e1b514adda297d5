ll1::grammar! {
    mod m;
    pub rule top = #[lookahead(top "!")] "a" "b" | "a" "c";
}

fn main() {}
