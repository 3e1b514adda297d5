ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule range -> (u32, u32)
        = a:NUM ".." b:NUM { (a.parse()?, b.parse()?) }
        | a:NUM            { (a.parse()?, a.parse()?) };
}

fn main() {}
