//! Run-time errors: kind, span, expected tokens and text.

use std::num::ParseIntError;

use ll1::ErrorKind;

use crate::message;

ll1::grammar! {
    mod cases;

    skip r"\s+";
    token NUM = r"[0-9]+";
    token STR as "a string" = r#""[^"]*""#;

    pub rule sized = "[" val "]" | "{" val "}";
    rule val = NUM unit;
    rule unit = "px" | ();

    pub rule go = "go" NUM;
    pub rule parens = "(" NUM ")";
    pub rule string = STR ";";
    pub rule modifiers = "pub" | ();
    pub rule signed = item ";";
    rule item = sign NUM;
    rule sign = "-" | ();
}

#[test]
fn expected_tokens_are_those_of_this_very_context() {
    for input in ["[ 1 1", "[ 1 }"] {
        let error = cases::sized(input).unwrap_err();
        assert_eq!((error.span(), error.expected()), (4..5, &["`]`", "`px`"][..]));
        assert!(matches!(error.kind(), ErrorKind::UnexpectedToken));
    }
    assert_eq!(cases::sized("[ 1 px }").unwrap_err().expected(), ["`]`"]);
}

#[test]
fn an_entry_rule_must_reach_the_end() {
    let error = cases::go("go 1 2").unwrap_err();
    assert_eq!((error.span(), error.expected()), (5..6, &["end of input"][..]));
}

#[test]
fn nullable_rules_are_neither_more_nor_less_so() {
    assert!(cases::modifiers("").is_ok());
    assert_eq!(message(cases::signed(";")), "1:1: expected NUM or `-`, found `;`");
}

#[test]
fn the_end_lies_just_after_the_last_token() {
    for (input, offset, text) in [
        ("", 0, "1:1: expected `(`, found end of input"),
        ("  \n ", 0, "1:1: expected `(`, found end of input"),
        ("\u{FEFF}", 3, "1:1: expected `(`, found end of input"),
        ("(1\n\n", 2, "1:3: expected `)`, found end of input"),
    ] {
        let error = cases::parens(input).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::UnexpectedEnd));
        assert_eq!((error.span(), error.to_string()), (offset..offset, text.to_owned()));
    }
}

#[test]
fn columns_count_characters_and_any_line_end_counts_once() {
    let error = cases::string("\"é日\" 7").unwrap_err();
    assert_eq!((error.span(), error.line_column()), (8..9, Some((1, 6))));
    assert_eq!([5, 99].map(|offset| ll1::line_column("é\r\n x!", offset)), [(2, 2), (2, 4)]);
    for (before, position) in
        [("\r\n\r\n\t", (3, 7)), ("\r\r", (3, 6)), ("\n\r", (3, 6)), ("\u{FEFF}", (1, 6))]
    {
        let error = cases::string(&format!("{before}\"é日\" 7")).unwrap_err();
        assert_eq!((error.span().start, error.line_column()), (before.len() + 8, Some(position)));
    }
}

#[test]
fn an_invalid_token_is_whole_characters() {
    let error = cases::go("go 日本").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::InvalidToken));
    assert_eq!((error.span(), error.to_string()), (3..6, "1:4: expected NUM, found `日`".into()));
    assert_eq!(message(cases::string("\"open")), "1:1: expected a string, found `\"open`");
}

#[test]
fn a_long_or_unprintable_token_is_cut_and_escaped() {
    assert_eq!(
        message(cases::go("\"a\nb\u{1B}[0m\u{202E}\"")),
        r#"1:1: expected `go`, found `"a\nb\u{1b}[0m\u{202e}"`"#
    );
    assert_eq!(
        message(cases::go("\"e\u{301} हिन्दी\u{A0}\u{200B}\"")),
        "1:1: expected `go`, found `\"e\u{301} हिन्दी\\u{a0}\\u{200b}\"`"
    );
    assert_eq!(message(cases::go("\"\0\t\r'\"")), r#"1:1: expected `go`, found `"\0\t\r'"`"#);
    assert_eq!(message(cases::go("\u{301}")), r"1:1: expected `go`, found `\u{301}`");
    let long = format!("\"{}\"", "😀".repeat(1000));
    assert_eq!(
        message(cases::go(&long)),
        format!("1:1: expected `go`, found `\"{}…`", "😀".repeat(31))
    );
}

ll1::grammar! {
    mod bytes;
    type Error = ParseIntError;
    token NUM = r"[0-9]+";
    pub rule list -> Vec<u8> = "[" v:(n:NUM { n.parse()? }) ** "," "]" { v };
}

#[test]
fn a_failed_action_gives_the_users_error_and_its_alternative() {
    let error = bytes::list("[300]").unwrap_err();
    let cause = "300".parse::<u8>().unwrap_err();
    assert_eq!((error.span(), error.to_string()), (1..4, format!("1:2: {cause}")));
    assert!(error.expected().is_empty());
    assert_eq!(error.into_kind(), ErrorKind::Action(cause));
}

#[test]
fn an_error_outlives_its_input_and_crosses_threads() {
    fn parse() -> Result<(), Box<dyn std::error::Error + Send + Sync + 'static>> {
        Ok(cases::go(&String::from("go"))?)
    }
    assert_eq!(parse().unwrap_err().to_string(), "1:3: expected NUM, found end of input");
}
