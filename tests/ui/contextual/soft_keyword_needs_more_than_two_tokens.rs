ll1::grammar! {
    mod m;
    skip " +";
    token NAME = "[a-z]+";
    #[contextual] token "match";
    pub rule statement = #[lookahead] "match" "(" NAME ")" ":" | NAME "(" NAME ")";
}

fn main() {}
