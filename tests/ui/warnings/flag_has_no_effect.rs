#![deny(warnings)]

ll1::grammar! {
    pub mod parser;
    flag Unused, NeverOn, AlwaysOn;

    pub rule top = "a" never? always[+AlwaysOn];
    rule never = #[if(NeverOn)] "!";
    rule always = "b" | #[if(!AlwaysOn)] "c" | #[if(AlwaysOn)] "d";
}

fn main() {
    parser::top("").unwrap();
}
