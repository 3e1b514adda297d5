ll1::grammar! {
    pub mod parser;
    skip " ";
    token ID = r"[a-z]+";
    flag Yield, Strict;

    pub rule top = expr | "function" expr[+Yield] | "class" expr[+Yield, +Strict];
    rule expr = #[if(Yield)] "yield" expr | name;
    rule name = ID | #[if(!Strict)] "yield";
}

fn main() {}
