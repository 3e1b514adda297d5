//! Grammars that would take without end, or overflow the stack, get an error that names a limit.

use crate::{check_rules, note, printed};

#[track_caller]
fn assert_refused_with(rules: &str, words: &str) {
    let checked = check_rules(rules);
    let text = printed(&checked);
    assert!(checked.has_errors() && text.contains(words), "{text}");
    assert!(checked.diagnostics.len() <= 2, "{text}");
}

fn nested(open: &str, inner: &str, close: &str, depth: usize) -> String {
    format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
}

/// `count` rules, each made from its number.
fn rules(count: usize, rule: impl Fn(usize) -> String) -> String {
    (0..count).map(rule).collect()
}

#[test]
fn deep_nesting() {
    let rule = |body: String| format!("pub rule s = {body}; rule p<x> = x;");
    assert_refused_with(&rule(nested("(", "\"a\"", ")", 10_000)), "the limit is 64 levels");
    assert_refused_with(&rule(nested("p<", "\"a\"", ">", 10_000)), "the limit is 64 levels");
    assert_refused_with(&rule(nested("{", "1", "}", 10_000)), "the limit is 128 levels");
    assert!(!check_rules(&rule(nested("(\"a\" ", "p<\"b\">", ")?", 63))).has_errors());
}

#[test]
fn deep_rust() {
    for (open, close) in
        [("Vec<", ">"), ("&", ""), ("(", ",)"), ("fn() -> ", ""), ("<", " as T>::U")]
    {
        for depth in [15, 32, 100, 10_000] {
            let checked = check_rules(&format!(
                "pub rule s -> {} = \"a\";",
                nested(open, "u8", close, depth)
            ));
            assert!(!checked.has_errors() || printed(&checked).contains("the limit is"), "{open}");
        }
    }
    for open in ["-", "|| ", "a = ", "return ", "&"] {
        for depth in [15, 32, 250, 10_000] {
            let value = nested(open, "1", "", depth);
            let checked =
                check_rules(&format!("extern T {{ N -> u8 = T::N => {value}; }} pub rule s = N;"));
            assert!(!checked.has_errors() || printed(&checked).contains("the limit is"), "{open}");
        }
    }
}

#[test]
fn exploding_regexes() {
    for regex in [
        "[ab]*a[ab]{40}",
        "((a{100}){100}){100}",
        r"\w{1,10000}",
        "a{4294967295}",
        "(((){1000}){1000}){1000}a{9999}",
    ] {
        assert_refused_with(
            &format!("token T = r\"{regex}\"; pub rule s = T;"),
            "the limit is 5000 states",
        );
    }
    assert_refused_with(
        &format!("token T = \"{}\"; pub rule s = T;", nested("(", "a", ")", 10_000)),
        "nested",
    );
}

#[test]
fn endless_parameters() {
    assert_refused_with(r#"pub rule s = a<"x">; rule a<x> = "(" a<(x x)> | x;"#, "without end");
    assert_refused_with(
        r#"pub rule s = a<"x">; rule a<x> = "(" b<x+> | x; rule b<y> = a<y>;"#,
        "without end",
    );
}

#[test]
fn exponential_parameters() {
    let chain = |call: &str| {
        let links = rules(60, |n| {
            format!("rule r{n}<x> = {};", call.replace("next", &format!("r{}", n + 1)))
        });
        format!("pub rule s = r0<\"x\">; {links} rule r60<x> = x;")
    };
    let limits = "the limits are 100 items in an argument and 100000 in all instances";
    assert_refused_with(&chain("next<(x x)>"), limits);
    assert_refused_with(&chain(r#"next<(x "a")> next<(x "b")>"#), limits);
}

#[test]
fn exponential_types() {
    for pair in ["(T, T)", "Pair<T, T>"] {
        let call = nested("twice<", "\"x\"", ">", 60);
        let grammar =
            format!("pub rule s = {call}; rule twice<x: T> -> {pair} = a:x b:x {{ (a, b) }};");
        assert_refused_with(&grammar, "the limit is 2000 tokens");
    }
}

#[test]
fn instances_that_are_copied_to_their_calls() {
    let chain = |count: usize, calls: usize| {
        let links = rules(count, |n| {
            format!("rule r{n}<x: T> -> T = {} {{ v }};", format!("r{}<x> ", n + 1).repeat(calls))
        });
        format!("pub rule s = r0<(\"x\" {{ 1 }})>; {links} rule r{count}<x: T> -> T = x;")
    };
    let limits = "the limits are 128 levels and 10000 items";
    assert_refused_with(&chain(3_000, 1), limits);
    assert_refused_with(&chain(60, 2), limits);
    assert!(!check_rules(&chain(20, 1)).has_errors());
}

#[test]
fn too_many_rules() {
    assert_refused_with(
        &format!("pub rule s = {};", "(\"a\") ".repeat(30_001)),
        "the limit is 30000",
    );
    // Nor is each of its conflicts worked out.
    assert_refused_with(
        &format!("pub rule s = {};", "\"a\"? ".repeat(30_001)),
        "the limit is 30000",
    );
}

#[test]
fn too_many_cells() {
    let chain = |count: usize| {
        let links = rules(count, |n| format!("rule r{n} = \"k{n}\" | r{};", n + 1));
        format!("pub rule s = r0; {links} rule r{count} = \"z\";")
    };
    assert_refused_with(&chain(2_000), "the limit is 2000000 tokens");
    assert!(!check_rules(&chain(1_990)).has_errors());
}

#[test]
fn a_common_start_that_parts_too_often() {
    let alternatives: Vec<_> = (1..70).map(|count| "\"a\" ".repeat(count)).collect();
    assert_refused_with(
        &format!("#[left_factor] pub rule s = {};", alternatives.join("|")),
        "the limit is 64",
    );
}

#[test]
#[ignore = "explains thousands of conflicts"]
fn a_large_grammar_has_all_its_conflicts_reported_and_the_first_ones_fixed() {
    const COUNT: usize = 1_000;
    let links =
        rules(COUNT, |n| format!("rule r{n} = \"a\" \"b\" | \"a\" \"c\" r{} \"d\"? \"d\";", n + 1));
    let checked = check_rules(&format!("pub rule s = r0; {links} rule r{COUNT} = \"z\";"));
    assert_eq!(checked.diagnostics.len(), 2 * COUNT);
    assert!(checked.diagnostics[..3].iter().all(|error| !error.fixes.is_empty()));
    assert!(checked.diagnostics.iter().all(|error| note(error, "help").is_some()));
    assert!(checked.diagnostics.iter().all(|error| error.to_string().len() < 1_000));
}

#[test]
fn a_choice_of_thousands_makes_one_short_error() {
    let alternatives: Vec<_> = (0..2_000).map(|n| format!("\"a\" \"k{n}\"")).collect();
    let checked = check_rules(&format!("pub rule s = {};", alternatives.join("|")));
    let [error] = &checked.diagnostics[..] else { panic!("{}", printed(&checked)) };
    assert!(error.to_string().len() < 1_000 && error.related.len() < 10, "{error}");
    assert_eq!(note(error, "help"), Some("put #[left_factor] on the rule"));
}

#[test]
fn long_chains_of_rules_make_short_errors() {
    let links = rules(5_000, |n| format!("rule r{n} = r{};", n + 1));
    for (first, last) in
        [("r0 \"a\"", "\"a\"?"), ("r0 | \"a\"", "\"a\" \"b\""), ("r0 \"a\" | \"b\"", "s")]
    {
        let checked = check_rules(&format!("pub rule s = {first}; {links} rule r5000 = {last};"));
        let [error] = &checked.diagnostics[..] else { panic!("{}", printed(&checked)) };
        assert!(error.to_string().len() < 1_000, "{error}");
    }
}

#[test]
fn a_conflict_on_the_last_token_is_found_at_every_word_size() {
    for count in [63, 64, 65, 127, 128, 129, 255, 256, 257] {
        let others = rules(count - 1, |n| format!("\"k{n}\" | "));
        assert!(!check_rules(&format!(r#"pub rule s = {others} "last";"#)).has_errors());
        assert_refused_with(
            &format!(r#"pub rule s = {others} "last" | "last" "k0";"#),
            "start with \"last\"",
        );
        assert_refused_with(
            &format!(r#"pub rule s = {others} "last"? "last";"#),
            "\"last\" can start",
        );
    }
}

#[test]
fn a_long_list_of_fixes_is_cut() {
    let operators = rules(100, |n| format!("s \"k{n}\" | "));
    let text = printed(&check_rules(&format!("pub rule s = {operators} \"z\";")));
    assert!(text.contains("and so on, for 68 more") && text.lines().count() < 40, "{text}");
}

#[test]
fn thousands_of_overlapping_classes() {
    let regex = rules(4_000, |n| format!("[^\\u{:X}]", 0x4E00 + 2 * n));
    assert_refused_with(&format!("token T = r\"{regex}\"; pub rule s = T;"), "too large a lexer");
}

#[test]
fn a_unicode_class_does_not_make_other_tokens_larger() {
    let quoted = rules(40, |n| format!("skip r\"<{n}:[^>]*>\";"));
    let checked = check_rules(&format!(
        "{quoted} token NAME = r\"%\\p{{ID_Continue}}+\"; pub rule s = NAME;"
    ));
    assert!(!checked.has_errors(), "{}", printed(&checked));
}
