//! Numerals, strings and comments.

use std::borrow::Cow;

use super::parser::ast::Number::{Float, Integer};
use super::parser::ast::{ExprKind, Statement};
use super::{lua, message, tree};

/// The first value of `source`, a `return` statement.
fn returned(source: &[u8]) -> ExprKind<'_> {
    match lua::chunk(source).unwrap().remove(0).value {
        Statement::Return(mut values) => values.remove(0).value,
        other => panic!("{other:?}"),
    }
}

#[test]
fn numerals_have_their_values() {
    for (numeral, value) in [
        ("007", Integer(7)),
        ("9223372036854775807", Integer(i64::MAX)),
        ("9223372036854775808", Float(9223372036854775808.0)),
        ("3.", Float(3.0)),
        (".5E+1", Float(5.0)),
        ("1.e-1", Float(0.1)),
        ("1e999", Float(f64::INFINITY)),
        ("0XfE", Integer(254)),
        ("0x1ffffffffffffffff", Integer(-1)),
        ("0xA.", Float(10.0)),
        ("0x.8", Float(0.5)),
        ("0x1.8P-1", Float(0.75)),
        ("0x1.fffffffffffffp1023", Float(f64::MAX)),
        ("0x1p99999999999999999999", Float(f64::INFINITY)),
        ("0x0p99999999999999999999", Float(0.0)),
        ("0x1p-99999999999999999999", Float(0.0)),
        ("0x1.00000000000008", Float(1.0)),
        ("0x1.000000000000080000001", Float(1.0 + f64::EPSILON)),
        ("0x1p-1075", Float(0.0)),
        ("0x1.00000000000001p-1075", Float(5e-324)),
    ] {
        assert_eq!(
            returned(format!("return {numeral}").as_bytes()),
            ExprKind::Number(value),
            "{numeral}"
        );
    }
    assert_eq!(tree("return 0xe+1, 1 ..2"), "(return [(Add 14 1) (Concat 1 2)])");
}

#[test]
fn a_numeral_takes_all_that_touches_it() {
    for numeral in
        "3x 1..2 1.2.3 1e 1e+ 1_000 1f 1or 0x 0x. 0xg 0x1p 0x1p+ 0x1p1.5 0x1p1e1 0x1.2.3 .0x1"
            .split(' ')
    {
        assert_eq!(
            message(&format!("a = {numeral}")),
            format!("1:5: malformed number `{numeral}`")
        );
    }
}

#[test]
fn strings_have_their_values() {
    for (literal, value) in [
        (&br#""\a\b\f\n\r\t\v\\\"\'""#[..], &b"\x07\x08\x0C\n\r\t\x0B\\\"'"[..]),
        (br"'\0\65\0651\255\x41f\xfF'", b"\0AA1\xFFAf\xFF"),
        (br"'\u{0000000041}\u{80}\u{7FF}\u{800}\u{1F600}'", "A\u{80}\u{7FF}\u{800}😀".as_bytes()),
        (br"'\u{D800}\u{7FFFFFFF}'", b"\xED\xA0\x80\xFD\xBF\xBF\xBF\xBF\xBF"),
        (b"'a\\\nb\\\r\nc\\\n\rd\\\re'", b"a\nb\nc\nd\ne"),
        (b"'a\\z \n\n\x0B\tb\\z'", b"ab"),
        (b"'\xE9\0\"'", b"\xE9\0\""),
        (b"[[\r\n\na\r\nb\n\rc\r\r\\n]]", b"\na\nb\nc\n\n\\n"),
        (b"[==[]]]=]]===]]==]", b"]]]=]]===]"),
        (b"[[]]", b""),
    ] {
        let source = [b"return ", literal].concat();
        assert_eq!(returned(&source), ExprKind::String(value.into()), "{}", literal.escape_ascii());
    }
    for source in [&b"return 'plain'"[..], b"return [[\nplain]]"] {
        assert!(matches!(returned(source), ExprKind::String(Cow::Borrowed(b"plain"))));
    }
}

#[test]
fn bad_strings_are_refused() {
    let code_point = r"`\u` in this string must be `\u{0}` to `\u{7FFFFFFF}`";
    for (escape, cause) in [
        (r"\q", r"`\q` in this string is no escape"),
        (r"\x4", r"`\x` in this string needs two hexadecimal digits"),
        (r"\256", r"a decimal escape in this string is above `\255`"),
        (r"\u41", code_point),
        (r"\u{}", code_point),
        (r"\u{41", code_point),
        (r"\u{80000000}", code_point),
        (r"\u{100000041}", code_point),
    ] {
        assert_eq!(message(&format!("a = '{escape}'")), format!("1:5: {cause}"));
    }
    for source in
        ["a = 'b", "a = 'b\\'", "a = 'b\n'", "a = 'b\\\n\n'", "a = [=[b]]", "a = --[[b]=]"]
    {
        assert_eq!(lua::chunk(source.as_bytes()).unwrap_err().span().start, 4, "{source}");
    }
}

#[test]
fn a_comment_is_long_only_after_a_whole_opener() {
    for comment in
        ["--[[\n]]", "--[=[]]\n]=]", "--\n", "--[\n", "--[==\r", "--[=x[\n", "--=[[\n", "---[[\n"]
    {
        assert_eq!(tree(&format!("{comment} break --")), "(break)", "{comment}");
    }
}
