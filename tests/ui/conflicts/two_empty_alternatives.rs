ll1::grammar! {
    pub mod parser;

    pub rule top = pick "end";
    rule pick = l | r;
    rule l = "L" | ();
    rule r = "R" | ();
}

fn main() {}
