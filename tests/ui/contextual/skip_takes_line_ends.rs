ll1::grammar! {
    mod m;
    skip r"\s+";
    indent NEWLINE, INDENT, DEDENT;
    pub rule top = "a" NEWLINE;
}

fn main() {}
