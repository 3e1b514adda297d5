ll1::grammar! {
    mod m;
    indent NEWLINE, INDENT, DEDENT except "|" "|", top ")";
    pub rule top = "a" NEWLINE;
}

fn main() {}
