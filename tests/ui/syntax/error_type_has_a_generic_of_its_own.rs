ll1::grammar! {
    mod m;
    type Error<T> = Vec<T>;
    pub rule file = "x";
}

fn main() {}
