ll1::grammar! {
    mod m;
    token ID = "[a-z]+";

    pub rule node = "{%" "if" "%}" node* "{%" "endif" "%}" | ID;
}

fn main() {}
