ll1::grammar! {
    mod m;
    extern char { "a" = 'a'; }
    indent NEWLINE, INDENT, DEDENT;
    #[no_skip] pub rule top = "a" NEWLINE;
}

fn main() {}
