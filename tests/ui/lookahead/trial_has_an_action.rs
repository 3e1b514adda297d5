ll1::grammar! {
    mod m;
    pub rule top = #[lookahead(x:"a" "b" { x })] "a" "b" | "a" "c";
}

fn main() {}
