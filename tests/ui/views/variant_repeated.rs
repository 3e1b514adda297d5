ll1::grammar! {
    #[ast] mod lang;
    token NAME = "[a-z]+";
    pub rule value = #[variant(Sign)] "+" | #[variant(Sign)] "-" | NAME | name;
    rule name = "$" NAME;
}

fn main() {}
