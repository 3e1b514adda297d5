ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule s = t;
    rule t = pad s "!" | NUM;
    rule pad = "_"*;
}

fn main() {}
