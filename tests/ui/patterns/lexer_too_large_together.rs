// The large token fits until the small one comes.
ll1::grammar! {
    mod sum;
    skip " +";
    token LARGE = r"x[ab]{4990}";
    token SMALL = r"y[ab]{20}";
    pub rule top = LARGE SMALL;
}

// Two small tokens multiply each other's states.
ll1::grammar! {
    mod product;
    skip " +";
    token FIRST = r"([ab]{71})+x";
    token SECOND = r"([ab]{73})+y";
    token OTHER = r"c+";
    pub rule top = FIRST SECOND OTHER;
}

fn main() {}
