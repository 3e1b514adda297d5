ll1::grammar! {
    mod m;
    token KEY = "[a-z]+";
    token VALUE = "[^\n]+";
    pub rule line = KEY "=" VALUE;
}

fn main() {}
