ll1::grammar! {
    pub mod parser;

    pub rule top -> &&&&&&&&&&&&&&&&&&&&&&&&&&&&&&&&&u8 = "a";
}

fn main() {}
