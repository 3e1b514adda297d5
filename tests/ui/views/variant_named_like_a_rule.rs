ll1::grammar! {
    #[ast] mod lang;
    pub rule value = #[variant(List)] "(" list ")" | #[variant(Nil)] "nil";
    rule list = value*;
}

fn main() {}
