ll1::grammar! {
    pub mod parser;
    token ID = r"[a-z]+";
    flag In, Yield, In;

    pub rule misspelt = name[+Yeild];
    pub rule undeclared = #[if(Await)] "await" | name;
    pub rule twice = name[+Yield, -Yield];
    pub rule on_a_token = ID[+In];
    pub rule after_a_suffix = name*[+In];
    pub rule on_an_operand = #[prefix] "-" on_an_operand[+In] | ID;
    rule name = ID | #[if(!Yield)] "yield";
}

fn main() {}
