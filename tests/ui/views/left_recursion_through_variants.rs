ll1::grammar! {
    #[ast] mod lang;
    token NAME = "[a-z]+";
    pub rule value = term | NAME;
    rule term = value | #[variant(Nil)] "()";
}

fn main() {}
