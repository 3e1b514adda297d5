//! `prefix::rule`, which leaves the rest of the input.

use crate::message;

ll1::grammar! {
    mod lang(count: &mut usize);
    skip r"\s+";
    skip r"/\*" until "*/";
    token NUM as "a number" = "[0-9]+";

    pub rule expr -> i64
        = #[nonassoc(1)] a:expr "<" b:expr { i64::from(a < b) }
        | #[left(2)] a:expr "+" b:expr { a + b }
        | group
        | n:NUM { *count += 1; n.parse()? };
    pub rule group -> i64 = "(" e:expr ")" { e };
    pub rule commas -> usize = all:","* { all.len() };
    pub rule tail = "+" tail | ();
}

#[test]
fn a_prefix_stops_where_the_next_text_cannot_continue_it() {
    for (input, value, end) in [
        ("1 + 2", 3, 5),
        (" 1 + 2  ", 3, 6),
        ("1 + 2 3", 3, 5),
        ("1 + 2) + 3", 3, 5),
        ("1 é", 1, 1),
        ("1 /* never closed", 1, 1),
        ("1 < 2 < 3", 1, 5),
        ("\u{FEFF}(1)(", 1, 6),
    ] {
        assert_eq!(lang::prefix::expr(input, &mut 0).unwrap(), (value, end), "{input}");
    }
    assert_eq!(lang::prefix::group("(1 + 2) + 3", &mut 0).unwrap(), (3, 7));
    assert_eq!(lang::prefix::tail("+ + 1", &mut 0).unwrap(), ((), 3));
}

#[test]
fn an_empty_prefix_ends_at_the_start() {
    assert_eq!(lang::prefix::commas("  1", &mut 0).unwrap(), (0, 0));
    assert_eq!(lang::prefix::commas("", &mut 0).unwrap(), (0, 0));
    assert_eq!(lang::prefix::commas(" ,,1", &mut 0).unwrap(), (2, 3));
}

#[test]
fn a_prefix_that_cannot_end_has_the_usual_error() {
    let mut count = 0;
    assert_eq!(
        message(lang::prefix::expr("1 + )", &mut count)),
        "1:5: expected a number or `(`, found `)`"
    );
    assert_eq!(count, 1);
    assert_eq!(lang::prefix::expr("99999999999999999999 x", &mut 0).unwrap_err().span(), 0..20);
}

ll1::grammar! {
    mod pairs;
    extern char { "(" = '('; ")" = ')'; }
    pub rule prefix = "(" prefix* ")";
}

#[test]
fn a_prefix_that_ends_in_a_token_leaves_the_next_one_in_the_iterator() {
    let mut tokens = "(())()x".char_indices().map(|(at, c)| (Ok::<_, ()>(c), at..at + 1));
    assert_eq!(pairs::prefix::prefix(&mut tokens).unwrap(), ((), 4));
    assert_eq!(pairs::prefix::prefix(&mut tokens).unwrap(), ((), 6));
    assert!(pairs::prefix(tokens).is_err());
}

ll1::grammar! {
    mod barred;

    skip " +";
    token NAME = "[a-z]+";

    pub rule by_second = #[nonassoc] #[lookahead] by_second "<" by_second | "[" by_second "<" "]" | NAME;
    pub rule by_trial
        = #[nonassoc] #[lookahead("<" "+")] by_trial "<" "+" by_trial
        | #[nonassoc] #[lookahead("<" NAME)] by_trial "<" by_trial
        | NAME;
}

#[test]
fn it_ends_before_a_barred_operator_that_lookahead_would_decide() {
    for input in ["a < b < c", "a < b <", "a < b < ]"] {
        assert_eq!(barred::prefix::by_second(input).unwrap(), ((), 5), "{input}");
        assert_eq!(barred::prefix::by_trial(input).unwrap(), ((), 5), "{input}");
        assert_eq!(barred::by_second(input).unwrap_err().span(), 6..7, "{input}");
    }
}
