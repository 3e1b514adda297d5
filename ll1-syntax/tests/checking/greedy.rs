//! Which items a `#[greedy]` leaves nothing for.

use crate::{check_rules, printed};

/// The items that are said never to match.
fn starved(rules: &str) -> Vec<String> {
    let checked = check_rules(rules);
    assert!(!checked.has_errors(), "{}", printed(&checked));
    let headlines = checked.diagnostics.iter().map(|warning| &warning.headline);
    let items = headlines.filter_map(|headline| headline.split_once(" can never match"));
    items.map(|(item, _)| item.trim_matches('`').to_owned()).collect()
}

#[test]
fn an_item_that_gets_no_token_is_reported() {
    assert_eq!(starved(r#"pub rule s = #[greedy] "a"* "a";"#), [r#""a""#]);
    assert_eq!(starved(r#"pub rule s = #[greedy] ("a" | "b")+ t; rule t = "b" "c";"#), ["t"]);
    assert_eq!(starved(r#"pub rule s = #[greedy] "n" ++ "," ","?;"#), [r#"","?"#]);
    assert_eq!(starved(r#"pub rule s = #[greedy] "a"* ("a" "!" | "b");"#), [r#""a""#]);
    assert_eq!(starved(r#"pub rule s = t "a"; rule t = "(" t | #[greedy] "a"+;"#), [r#""a""#]);
}

#[test]
fn an_item_that_can_still_match_is_not() {
    for rules in [
        r#"pub rule s = "if" s #[greedy] ("else" s)? | "x";"#,
        r#"pub rule s = #[greedy] "a"? "a";"#,
        r#"pub rule s = #[greedy] "a"* "b"? "a";"#,
        r#"pub rule s = #[greedy] "a"* t; rule t = "a" | "b";"#,
        r#"pub rule s = t "a"; rule t = "b" | #[greedy] "a"+;"#,
        r#"pub rule s = #[greedy] "n" ++? "," ","?;"#,
    ] {
        assert_eq!(starved(rules), [""; 0], "{rules}");
    }
}

#[test]
fn greedy_is_not_offered_where_it_would_starve_an_item() {
    let checked = check_rules(r#"pub rule s = t "a"; rule t = "(" t | "a"+;"#);
    assert!(checked.has_errors() && !printed(&checked).contains("greedy"), "{}", printed(&checked));
}
