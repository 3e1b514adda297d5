ll1::grammar! {
    #[ast] mod lang;
    pub rule edge = node:"a" ("as" cast:"b")?;
}

fn main() {}
