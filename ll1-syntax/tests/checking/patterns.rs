//! Mistakes around `pattern`, each of which must cause no other.

use crate::{check_rules, printed};

#[track_caller]
fn assert_only_error(patterns: &str, words: &str) {
    let checked = check_rules(&format!(r#"{patterns} token T = "t(?&A)"; pub rule s = T;"#));
    let message = printed(&checked);
    assert!(checked.diagnostics.len() == 1 && message.contains(words), "{message}");
    assert!(checked.has_errors());
}

#[test]
fn a_mistake_in_a_pattern_is_not_repeated_at_its_uses() {
    for (regex, words) in [
        (r#""a)(b""#, "unopened group"),
        (r#"r"\p{Nope}""#, "property not found"),
        (r#""a$""#, "assertions"),
        (r#""a+?""#, "lazy"),
        (r#"b"\xFF""#, "not UTF-8"),
        (r#""(?&)""#, "takes the name of a pattern"),
        (r#""(?&A|B)""#, "takes the name of a pattern"),
        (r#""(?&A""#, "unclosed group"),
        (r#""(?&C)""#, "no pattern called `C`"),
        (r#""(?&T)""#, "`T` is a token"),
        (r#""(?&B)""#, "`B` uses itself"),
        (r#""(?&A)""#, "`A` and `B` use one another"),
        (r#""b" until "c""#, "expected `;`"),
        ("", "expected a regex"),
    ] {
        assert_only_error(&format!(r#"pattern A = "(?&B)(?&B)"; pattern B = {regex};"#), words);
    }
    assert_only_error(r#"pattern B = "b" pattern A = "(?&B)";"#, "missing `;`");
}

/// `A` uses `P0`, which uses `P1`, and so on. `step` makes each regex from the use of the next.
fn chain(length: usize, step: fn(String) -> String) -> String {
    let link = |n| format!(r#"pattern P{n} = "{}";"#, step(format!("(?&P{})", n + 1)));
    let links: String = (0..length).map(link).collect();
    format!(r#"pattern A = "(?&P0)"; {links} pattern P{length} = "a";"#)
}

#[test]
fn patterns_that_double_or_nest_without_end_meet_a_limit() {
    assert_only_error(&chain(80, |next| next.repeat(2)), "too long when written out");
    assert_only_error(&chain(5000, |next| next), "nests too deeply");
    let within = chain(8, |next| next.repeat(2));
    let checked = check_rules(&format!(r#"{within} token T = "(?&A)"; pub rule s = T;"#));
    let found = checked.lexicon.unwrap().longest_match(&[b'a'; 300]);
    assert_eq!(found.map(|found| found.length), Some(256));
}

#[test]
fn a_token_may_not_be_empty_through_a_pattern() {
    let checked = check_rules(r#"pattern A = "a*"; token T = "(?&A)"; pub rule s = T;"#);
    assert!(printed(&checked).contains("matches the empty string"));
}

#[test]
fn the_deepest_regex_is_not_too_deep_for_logos() {
    let regex = format!(r"b[\x80-\xFF]{}", "+".repeat(98));
    let grammar = format!(r#"#[bytes] mod m; token T = r"{regex}"; pub rule s = T;"#);
    let explicit = crate::check(&grammar).lexicon.unwrap().patterns[0].explicit_regex();
    regex_syntax::ParserBuilder::new().utf8(false).build().parse(&explicit).unwrap();
}
