//! No input overflows the stack: nesting is bounded, and length is not nesting.

use ll1::ErrorKind;

use crate::{message, on_small_stack};

macro_rules! nesting {
    ($name:ident, $value:ty, $leaf:expr) => {
        ll1::grammar! {
            mod $name;
            pub rule expr -> $value
                = #[left(1)] a:expr "+" expr { a }
                | #[prefix(2)] "-" e:expr { e }
                | #[right(3)] expr "^" e:expr { e }
                | "(" e:expr ")" { e }
                | "1" { $leaf };
            pub rule only_prefix -> $value = #[prefix] "-" e:only_prefix { e } | "1" { $leaf };
        }
    };
}
nesting!(small, u8, 1);
nesting!(large, [u8; 1024], [1; 1024]);

#[test]
fn deep_nesting_is_an_error_with_a_position() {
    on_small_stack(|| {
        for unit in ["(", "-", "1^", "1+("] {
            let input = unit.repeat(100_000);
            let errors = [small::expr(&input).unwrap_err(), large::expr(&input).unwrap_err()];
            for error in errors {
                assert!(matches!(error.kind(), ErrorKind::TooDeep), "{unit}: {error}");
                assert!((10..2000).contains(&error.span().start), "{unit}: {error}");
            }
        }
        let error = message(small::only_prefix(&"-".repeat(100_000)));
        assert_eq!(error, "1:514: nested too deeply: the limit is 512 levels");
    });
}

ll1::grammar! {
    mod layers;
    pub rule e = t ("+" t)*;
    rule t = f ("*" f)*;
    rule f = u ("^" u)*;
    rule u = "-"? p;
    rule p = "(" e ")" | "[" member "]" | "1";
    rule member = "1" ":" e;
}

#[test]
fn a_bracket_is_one_level_however_many_rules_it_passes() {
    on_small_stack(|| {
        let nest = |open: &str, close: &str, count| {
            format!("{}1{}", open.repeat(count), close.repeat(count))
        };
        assert!(layers::e(&nest("(", ")", 512)).is_ok());
        assert!(layers::e(&nest("[1:", "]", 512)).is_ok());
        assert!(matches!(layers::e(&nest("(", ")", 513)).unwrap_err().kind(), ErrorKind::TooDeep));
        assert!(small::expr(&nest("1+(", ")", 200)).is_ok());
    });
}

type Wide = [u64; 12];

fn first(a: Wide, _: Wide) -> Result<Wide, std::fmt::Error> {
    Ok(a)
}

ll1::grammar! {
    mod many_alternatives;
    pub rule e -> Wide
        = #[left(1)] a:e "|" b:e { first(a, b)? } | #[left(2)] a:e "&" b:e { first(a, b)? }
        | #[left(3)] a:e "<" b:e { first(a, b)? } | #[left(3)] a:e ">" b:e { first(a, b)? }
        | #[left(4)] a:e "+" b:e { first(a, b)? } | #[left(4)] a:e "-" b:e { first(a, b)? }
        | #[left(5)] a:e "*" b:e { first(a, b)? } | #[left(5)] a:e "/" b:e { first(a, b)? }
        | #[left(7)] a:e "[" b:e "]" { first(a, b)? } | #[left(7)] a:e "(" v:e ++ "," ")" { first(a, v[0])? }
        | #[prefix(6)] "-" a:e { a } | #[prefix(6)] "!" a:e { a }
        | "?" a:e ":" b:e ";" { first(a, b)? } | "[" v:e ++ "," "]" { v[0] }
        | "(" a:e ")" { a } | "1" { Wide::default() };
}

#[test]
fn two_hundred_brackets_parse_with_many_alternatives_and_wide_values() {
    on_small_stack(|| {
        for (open, close) in [("(", ")"), ("[", "]"), ("1(", ")"), ("1+(", ")")] {
            many_alternatives::e(&format!("{}1{}", open.repeat(200), close.repeat(200))).unwrap();
        }
    });
}

const THREE: usize = 3;

ll1::grammar! {
    #[max_depth(THREE)]
    #[max_chain(2)]
    mod tight;
    pub rule nest = "(" nest ")" | ();
    pub rule sum = #[left] sum "+" "1" | "1";
    pub rule list = "1" list | ();
    pub rule count -> u8 = "1" n:count { n + 1 } | { 0 };
    pub rule star = "1"*;
}

ll1::grammar! {
    #[max_depth(usize::MAX)]
    #[max_stack(64 << 10)]
    mod by_stack;
    pub rule nest = "(" nest ")" | ();
}

#[test]
fn each_limit_can_be_set() {
    assert!(tight::nest("((()))").is_ok());
    assert_eq!(message(tight::nest("(((())))")), "1:5: nested too deeply: the limit is 3 levels");
    assert!(tight::sum("1+1+1").is_ok() && tight::list("11").is_ok() && tight::count("11").is_ok());
    assert_eq!(message(tight::sum("1+1+1+1")), "1:6: chain too long: the limit is 2 links");
    assert_eq!(message(tight::list("111")), "1:4: chain too long: the limit is 2 links");
    assert_eq!(message(tight::count("111")), "1:4: chain too long: the limit is 2 links");
    assert!(tight::star("11111").is_ok());
    let error = message(by_stack::nest(&"(".repeat(1_000_000)));
    assert!(error.ends_with("nested too deeply: the limit is 65536 bytes of stack"), "{error}");
}

ll1::grammar! {
    mod long;

    skip r"\s+";
    skip r"#[^\n]*";
    token NUM = r"[0-9]+";
    token STR = r#""([^"\\]|\\.)*""#;

    pub rule star -> usize = v:NUM* { v.len() };
    pub rule list = NUM list | ();
    pub rule chain -> usize = #[left] n:chain "+" NUM { n + 1 } | NUM { 1 };
    pub rule string -> usize = s:STR { s.len() };
}

ll1::grammar! {
    #[no_fast_paths]
    mod long_by_logos;

    skip r"\s+";
    skip r"#[^\n]*";
    token STR = r#""([^"\\]|\\.)*""#;

    pub rule string -> usize = s:STR { s.len() };
}

#[test]
fn a_million_items_are_not_nesting() {
    on_small_stack(|| {
        let items = "7 ".repeat(1_000_000);
        assert_eq!(long::star(&items).unwrap(), 1_000_000);
        assert!(long::list(&items).is_ok());
        assert_eq!(long::chain(&("7+".repeat(999_999) + "7")).unwrap(), 1_000_000);
    });
}

#[test]
fn long_tokens_and_long_gaps_take_no_stack() {
    on_small_stack(|| {
        for string in [long::string, long_by_logos::string] {
            for unit in ["é", "\\n"] {
                assert_eq!(string(&format!("\"{}\"", unit.repeat(1_000_000))).unwrap(), 2_000_002);
            }
            assert_eq!(string(&("# comment\n".repeat(200_000) + "\"\"")).unwrap(), 2);
        }
    });
}

macro_rules! rescanning {
    ($name:ident $(, $attribute:meta)?) => {
        ll1::grammar! {
            $(#[$attribute])?
            mod $name;
            skip " +";
            skip r"/\*([^*]|\*+[^*/])*\*+/";
            skip "#" until " ";
            skip r"#[#a-z ]*!";
            token TAG = r"<\p{Ll}(<|\p{Ll})*>";
            pub rule all -> usize = v:("/" "*" | "<" "é" | TAG {})* { v.len() };
        }
    };
}
rescanning!(rescans);
rescanning!(rescans_by_logos, no_fast_paths);

#[test]
fn a_regex_that_fails_far_ahead_falls_back_to_a_shorter_token() {
    check_failing_openers(10_000);
}

// If each opener were scanned to the end of the input, this would take hours.
#[test]
#[ignore = "reads megabytes"]
fn a_regex_that_fails_far_ahead_does_not_read_that_text_again() {
    check_failing_openers(300_000);
}

fn check_failing_openers(count: usize) {
    for all in [rescans::all, rescans_by_logos::all] {
        for opener in ["/* ", "<é"] {
            let input = format!("/* closed */ <a<b> {}", opener.repeat(count));
            assert_eq!(all(&input).unwrap(), count + 1);
        }
        // Here the shorter match that the lexer falls back to also scans for a closing text.
        assert_eq!(all(&format!("#a b! {} /*", "#a ".repeat(count))).unwrap(), 1);
    }
}
