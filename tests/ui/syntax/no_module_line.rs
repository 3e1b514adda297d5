ll1::grammar! {
    pub rule top = "x";
}

fn main() {}
