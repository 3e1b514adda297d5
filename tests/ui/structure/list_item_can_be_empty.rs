ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule row = (NUM?) ** ",";
    pub rule lines = NUM **? (";" | &<end>);
}

fn main() {}
