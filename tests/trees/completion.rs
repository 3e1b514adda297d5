//! `expected::`. Every tree that the other modules check has its `expected` checked too.

use crate::shape::tiny::expected;

#[test]
fn it_lists_what_can_come_in_this_very_context() {
    assert_eq!(expected::file("let").unwrap(), ["ID", "`mut`", "`pub`"]);
    assert_eq!(expected::file("let pub /* */ ").unwrap(), ["ID", "`mut`"]);
    assert_eq!(expected::e("(a").unwrap(), ["`<`", "`+`", "`^`", "`!`", "`)`"]);
    assert_eq!(expected::e("a < b").unwrap(), ["`+`", "`^`", "`!`", "end of input"]);
}

#[test]
fn a_prefix_of_nothing_valid_is_an_error() {
    let message = |prefix| expected::file(prefix).unwrap_err().to_string();
    assert_eq!(message("use [a b"), "1:8: expected `,` or `]`, found `b`");
    assert_eq!(message("use /* ["), "1:5: expected `*/` to close this `/*`, found end of input");
}
