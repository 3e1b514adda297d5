ll1::grammar! {
    mod lang;
    #[recover(())] pub rule item = "x";
}

fn main() {}
