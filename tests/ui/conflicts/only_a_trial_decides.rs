ll1::grammar! {
    mod m;
    token ID = "[a-z]+";

    pub rule s = (place "=")+ e;
    rule place = ID ++ ".";
    rule e = #[left] e "+" e | place;
}

fn main() {}
