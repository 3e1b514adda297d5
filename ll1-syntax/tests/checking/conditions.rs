//! Warnings about flags and fallbacks, and the helps that add an assertion or a fallback.

use crate::{check_rules, note, printed};

/// The headline of each warning for `rules`, which have no error.
fn warnings(rules: &str) -> Vec<String> {
    let checked = check_rules(rules);
    assert!(!checked.has_errors(), "{}", printed(&checked));
    checked.diagnostics.into_iter().map(|warning| warning.headline).collect()
}

#[test]
fn a_condition_that_never_holds_gets_one_warning() {
    for (rules, wanted) in [
        (r#"pub rule s = "a" never?; rule never = #[if(A)] "!";"#, "`A` on"),
        (r#"pub rule s = ("a" | #[if(!A)] "b")[+A];"#, "`A` off"),
        (r#"pub rule e = #[left] #[if(A)] e "+" e | "x";"#, "`A` on"),
        (r#"pub rule s = "a" | #[if(A)] t; rule t = "b" | #[if(A)] "c";"#, "`A` on"),
        (r#"pub rule s = "a" | #[if(!A)] "b" t; rule t = #[if(A)] "c";"#, "`A` on"),
        (
            r#"flag B; pub rule s = t[+A] t[+B]; rule t = "a" | #[if(A, B)] "b" "c";"#,
            "`A` on and `B` on",
        ),
    ] {
        let wanted = format!("this `#[if]` never holds: it is never reached with {wanted}");
        assert_eq!(warnings(&format!("flag A; {rules}")), [wanted], "{rules}");
    }
}

#[test]
fn a_condition_that_holds_somewhere_or_is_allowed_gets_none() {
    for rules in [
        r#"pub rule s = t<"x"> t<"y">[+A]; rule t<x> = x | #[if(A)] "b";"#,
        r#"pub rule s = "(" s[+A] ")" | #[if(A)] "b";"#,
        r#"pub rule s = "a"; #[allow(unused)] rule spare = t; rule t = "a" | #[if(A)] "b";"#,
        r#"#[allow(unused)] pub rule s = "a" | #[if(A)] "b";"#,
    ] {
        assert_eq!(warnings(&format!("flag A; {rules}")), [""; 0], "{rules}");
    }
}

#[test]
fn a_fallback_warns_only_if_no_token_is_left_for_it() {
    let is_never_taken = |rules| warnings(rules).iter().any(|each| each.contains("never taken"));
    assert!(is_never_taken(r#"pub rule s = "a" (";" | #[fallback] ()) ";";"#));
    assert!(!is_never_taken(r#"pub rule s = "a" (";" | #[fallback] ()) (";" | ",");"#));
}

#[test]
fn an_assertion_is_offered_in_place_of_removing_an_alternative() {
    let error = |body: &str| {
        let rest = r#"rule function = "function" "x"; rule expr = function | "x";"#;
        check_rules(&format!("pub rule s = {body}; {rest}")).diagnostics.remove(0)
    };
    let fix = r#"leave "function" to the other alternative: !"function" expr"#;
    assert_eq!(note(&error("function | expr"), "help"), Some(fix));
    let narrowing = error(r#"function | expr ";"?"#);
    assert_eq!(note(&narrowing, "narrow"), Some(&*format!(r#"{fix} ";"?"#)));
    assert!(narrowing.to_string().contains("(`function x ;` is then refused)"), "{narrowing}");
}

#[test]
fn a_mistake_in_a_caller_does_not_blame_the_rule_that_needs_its_flags() {
    let checked = check_rules(r#"flag A; pub rule s = t[+B]; rule t = #[if(A)] "a";"#);
    assert_eq!(checked.diagnostics.len(), 1, "{}", printed(&checked));
}

#[test]
fn a_conflict_says_when_flags_keep_a_call_from_being_an_operand() {
    let checked = check_rules(r#"flag A; pub rule e = #[left] e "+" e[+A] | "x" | #[if(A)] "y";"#);
    let wanted =
        "`e[+A]` changes flags, so it ignores the operator's level and matches a whole expression";
    assert_eq!(note(&checked.diagnostics[0], "note"), Some(wanted));
}
