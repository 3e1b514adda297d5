ll1::grammar! {
    pub mod parser;
    token ID = r"[a-z]+";

    pub rule stmt = "let" place "=" value;
    rule value = place | "(" value ")";
    rule place = ID | value "." ID;
}

fn main() {}
