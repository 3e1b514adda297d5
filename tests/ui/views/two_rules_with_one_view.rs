ll1::grammar! {
    #[ast] mod lang;
    pub rule let_binding = "let" letBinding;
    rule letBinding = "x";
}

fn main() {}
