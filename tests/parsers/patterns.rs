//! `pattern`, and its uses in regexes.

ll1::grammar! {
    mod numbers;

    token FLOAT = r"(?&DIGITS)\.(?&DIGITS)(?&EXPONENT)";
    token DIGITS = "(?&DIGITS)";
    skip "(?&BLANK)+";
    pattern EXPONENT = "(e(?&SIGN)(?&DIGITS))?";
    pattern DIGITS = "[0-9]+";
    /// This pattern's alternatives stay inside each use.
    pattern SIGN = r"\+|-|";
    pattern BLANK = r" |\n";
    #[allow(unused)]
    pattern SPARE = "(?&USED_BY_SPARE)";
    pattern USED_BY_SPARE = "x";

    pub rule all -> Vec<&'input str> = (FLOAT | DIGITS)*;
}

#[test]
fn patterns_serve_tokens_skips_and_each_other_in_any_order() {
    assert_eq!(numbers::all("1 2.5 \n 3.0e-7 4.0e1").unwrap(), ["1", "2.5", "3.0e-7", "4.0e1"]);
    assert!(numbers::all("-7").is_err());
    assert_eq!(numbers::GRAMMAR.tokens().len(), 2);
}

ll1::grammar! {
    mod flags;

    pattern ANY_CASE = "(?i)a";
    pattern SPACED = "b c";
    pattern COMMENTED = "(?x) (?<letter> d ) # a comment, with (?&NOTHING) and no line end";
    token OUTWARD = "1(?&ANY_CASE)z";
    token INWARD = "(?ix) 2 (?&SPACED)";
    token TWICE = "3(?&COMMENTED) (?&COMMENTED)";

    pub rule one = OUTWARD | INWARD | TWICE;
}

#[test]
fn flags_reach_into_a_pattern_and_never_out_of_it() {
    assert!(flags::one("1Az").is_ok() && flags::one("1AZ").is_err());
    assert!(flags::one("2B C").is_ok() && flags::one("2bc").is_err());
    assert!(flags::one("3d d").is_ok() && flags::one("3dd").is_err());
}

ll1::grammar! {
    mod lookalikes;

    pattern X = "x";
    token ESCAPED = r"1\(?&X\)(?&X)";
    token CLASS = r"2[](?&X)]+(?&X)";
    token AFTER_BACKSLASH = r"3\\(?&X)";

    pub rule one = ESCAPED | CLASS | AFTER_BACKSLASH;
}

#[test]
fn an_escaped_use_and_one_in_a_class_are_plain_text() {
    for text in ["1(&X)x", "1&X)x", "2?&X](x", r"3\x"] {
        assert!(lookalikes::one(text).is_ok(), "{text}");
    }
    assert!(lookalikes::one("2_x").is_err() && lookalikes::one("1(_&X)x").is_err());
}

ll1::grammar! {
    #[bytes]
    mod binary;

    pattern HIGH = r"[\x80-\xFF]";
    token PAIR = r"(?u)é(?&HIGH)";

    pub rule one = PAIR;
}

#[test]
fn a_pattern_of_bytes_stays_one_among_characters() {
    assert!(binary::one(b"\xC3\xA9\xFF").is_ok() && binary::one("éÿ".as_bytes()).is_err());
}

ll1::grammar! {
    mod word;

    pattern pattern = "p";
    token token = "(?&pattern)";

    pub rule top = pattern token pattern;
    rule pattern = "-";
}

#[test]
fn the_word_is_not_reserved() {
    assert!(word::top("-p-").is_ok());
}
