//! Grammars close to the line between right and wrong, and mistakes that must cause no others.

use crate::{check, check_rules, note, printed};

/// All that is said of a grammar that has just one mistake.
#[track_caller]
fn only_message(source: &str) -> String {
    let checked = check(source);
    assert_eq!(checked.diagnostics.len(), 1, "{}", printed(&checked));
    printed(&checked)
}

#[test]
fn each_mistake_makes_one_message_that_names_it() {
    for (rules, words) in [
        (r#"token T = r"a*|[a&&b]"; pub rule s = T;"#, "matches the empty string"),
        (r#"token T = r"([a&&b]*)b?"; pub rule s = T;"#, "matches the empty string"),
        (r#"token T as " " = "a"; pub rule s = T;"#, "cannot be blank"),
        (r##"pub rule s = "a" skip r#" "#;"##, "missing `;`"),
        (r#"ru pub rule s = t; rule t = "a";"#, "found `ru`"),
        (r#"pub rule s = t; rule rule t = "a";"#, "the rule's name"),
        (r#"pub rule s = T; token token T = "a";"#, "the token's name"),
        (r#"pub rule s -> Vec<u8 = "a";"#, "cannot read this as a type"),
        (r#"extern Vec< { A = T::A; } pub rule s = A;"#, "cannot read this as a type"),
        (r#"extern T { "a" = T::A, B -> u8 = T::B(n) => n, } pub rule s = "a" B;"#, "`;`, not `,`"),
        (r#"pub rule s = s "x" | "(" s ")";"#, "an alternative that does not lead back"),
        (r#"pub rule s = "a"; rule p<x> = x;"#, "remove it, or put"),
    ] {
        let message = only_message(&format!("mod m; {rules}"));
        assert!(message.contains(words), "{rules}\n{message}");
    }
    assert!(only_message(r#"mod m(a: u8, a: u8); pub rule s = "a";"#).contains("declared twice"));
}

#[test]
fn a_condition_on_any_part_is_answered_with_two_grammars() {
    for rules in [
        r#"#[cfg(a)] pub rule s = "a";"#,
        r#"#[cfg_attr(a, left_factor)] pub rule s = "a";"#,
        r#"#[cfg(a)] pub rule s = "a"; #[cfg(not(a))] pub rule s = "b";"#,
        r#"#[cfg(a)] token T = "a"; #[cfg(not(a))] token T = "a+"; pub rule s = T;"#,
        r#"#[cfg(a)] type Error = A; #[cfg(not(a))] type Error = B; pub rule s = "a";"#,
        r#"#[cfg(a)] skip " "; pub rule s = "a";"#,
        r#"#[cfg(a)] extern T { A = T::A; } pub rule s = A;"#,
        r#"extern T { #[cfg(a)] A = T::A; } pub rule s = A;"#,
        r#"pub rule s = "a" | #[cfg(a)] "b";"#,
        r#"pub rule s = "a" #[cfg(a)] "b";"#,
    ] {
        let message = only_message(&format!("mod m; {rules}"));
        assert_eq!(message.matches("ll1::grammar! {").count(), 2, "{rules}\n{message}");
    }
}

#[test]
fn a_block_that_is_no_declaration_is_one_mistake() {
    for (block, words) in [
        (r#"mode text { token TEXT = "[^<]+"; }"#, "#[contextual]"),
        (r#"mode text { token TEXT = "[a-z]+"; token ID = "b"; };"#, "#[contextual]"),
        (r#"mode text; token TEXT = "<";"#, "#[contextual]"),
        (r#"tokens { rule TEXT = ~; }"#, "found `tokens`"),
        (r#"token TEXT = "<"; match { "a" } else { _ }"#, "found `match`"),
        (r#"token TEXT = "<"; pub fn f<I: Iterator<Item = u8>>() -> u8 { 1 }"#, "found `fn`"),
        (r#"rule TEXT { "a" }"#, "expected `=`"),
    ] {
        let rest = r#"skip " "; token ID = "[a-z]+"; pub rule s = ID TEXT;"#;
        for source in [format!("mod m; {block} {rest}"), format!("mod m; {rest} {block}")] {
            let message = only_message(&source);
            assert!(message.contains(words), "{source}\n{message}");
        }
    }
    assert!(only_message(r#"mod m { pub rule s = "a"; }"#).contains("expected `;`"));
}

#[test]
fn unusual_rust_is_accepted() {
    let guard: Vec<_> = ('a'..='z').map(|letter| format!("c == '{letter}'")).collect();
    for rules in [
        r#"pub rule s -> extern "C" fn() = "a" { f };"#,
        r#"extern T { A -> Box<dyn Tr<fn() -> u8, Item = u8>> = T::A(a) => a; } pub rule s = A;"#,
        &format!("extern T {{ C = T::C(c) if {}; }} pub rule s = C;", guard.join(" || ")),
    ] {
        assert_eq!(printed(&check_rules(rules)), "", "{rules}");
    }
}

#[test]
fn letters_among_other_bytes_match_in_any_case() {
    let checked = check(r#"#[bytes] #[ignore_case] mod m; pub rule s = b"\xFFa" b"\xFFA";"#);
    assert_eq!(checked.program.tokens.len(), 1);
    let lexicon = checked.lexicon.unwrap();
    for text in [b"\xFFa", b"\xFFA"] {
        assert_eq!(lexicon.longest_match(text).map(|found| found.length), Some(2));
    }
}

#[test]
fn instances_that_differ_only_in_their_actions_show_no_number() {
    let message = only_message(
        r#"mod m; pub rule s = p<("a" { 1 })> p<("a" { 2 })> "b"; rule p<x> = x "b"?;"#,
    );
    assert!(
        message.starts_with(r#"LL(1) conflict in `p<("a")>`"#) && !message.contains(">#"),
        "{message}"
    );
}

#[test]
fn a_bad_regex_with_a_quote_gets_no_help_that_rust_cannot_read() {
    let checked = check_rules(r##"token T = r#""("#; pub rule s = T;"##);
    assert_eq!(note(&checked.diagnostics[0], "help"), None);
}

#[test]
fn a_variable_is_seen_in_every_form_of_a_format_string() {
    for (text, is_used) in [("{x}", true), ("{x:?}", true), ("{x }", true), ("{xs}", false)] {
        let action = format!("format!({text:?})").parse().unwrap();
        assert_eq!(ll1_syntax::rust::variables::mentions(action, "x"), is_used, "{text}");
    }
}
