#![deny(warnings)]

ll1::grammar! {
    #[ast] mod lang;
    pub rule value = #[variant(Yes)] "yes" | "no" single;
    rule single = #[variant(Only)] "!";
}

ll1::grammar! {
    mod plain;
    pub rule value = #[variant(Yes)] "yes" | #[variant(No)] "no";
}

fn main() {}
