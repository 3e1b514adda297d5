ll1::grammar! {
    pub mod indented;
    skip " ";
    token ID = r"[a-z]+";
    indent NEWLINE, INDENT, DEDENT;

    pub rule top = ID !<newline> ID NEWLINE;
}

ll1::grammar! {
    pub mod external;
    extern char { "a" = 'a'; }

    pub rule top = "a" !<newline> "a";
}

fn main() {}
