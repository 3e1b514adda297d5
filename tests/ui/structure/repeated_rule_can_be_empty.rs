ll1::grammar! {
    pub mod parser;

    pub rule top = gap* "end";
    rule gap = "_"?;
}

fn main() {}
