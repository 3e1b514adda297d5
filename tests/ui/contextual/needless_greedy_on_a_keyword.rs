#![deny(warnings)]

ll1::grammar! {
    mod m;
    token NAME = "[a-z]+";
    #[contextual] token "as";
    pub rule top = NAME "=" #[greedy] "as";
}

fn main() {}
