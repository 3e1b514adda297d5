use super::Table;
use crate::text;

pub fn validate(input: &str) -> bool {
    csv::check(input.as_bytes()).is_ok()
}

pub fn build(input: &str) -> Option<Table<'_>> {
    csv::table(input.as_bytes()).ok()
}

peg::parser! {
    grammar csv() for [u8] {
        pub rule check() = (field() ++ ",") ++ line_end()
        pub rule table() -> Table<'input> = (field() ++ ",") ++ line_end()

        rule field() -> &'input str
            = f:$(quiet! { ("\"" [^ b'"']* "\"")+ / [^ b',' | b'"' | b'\r' | b'\n']* }) { text(f) }
        rule line_end() = "\n" / "\r\n"
    }
}
