//! Conflicts on which the obvious help is wrong, and the kind that each conflict is said to be.

use ll1_syntax::Diagnostic;

use crate::{check_rules, note, printed};

const TOKENS: &str = r#"token ID = "[a-z]+"; token NUM = "[0-9]+";"#;

fn errors(rules: &str) -> Vec<Diagnostic> {
    let mut diagnostics = check_rules(&format!("{TOKENS} {rules}")).diagnostics;
    diagnostics.retain(Diagnostic::is_error);
    diagnostics
}

/// The only error of `rules` must hold each of `parts`. Returns it.
#[track_caller]
fn says(rules: &str, parts: &[&str]) -> Diagnostic {
    let [error] = &errors(rules)[..] else {
        panic!("{}", printed(&check_rules(&format!("{TOKENS} {rules}"))))
    };
    let text = error.to_string();
    parts.iter().for_each(|part| assert!(text.contains(part), "no `{part}` in\n{text}"));
    error.clone()
}

/// The declarations of each fix that is offered.
fn fixes(error: &Diagnostic) -> Vec<String> {
    let joined = |fix: &ll1_syntax::Fix| fix.rules.iter().map(|rule| rule.1.as_str()).collect();
    error.fixes.iter().map(joined).collect()
}

#[test]
fn each_conflict_says_which_kind_it_is() {
    says(r#"pub rule s = ID "=" NUM | ID;"#, &["decided: by the next two tokens"]);
    says(
        r#"pub rule s = "if" s ("else" s)? | NUM;"#,
        &["ambiguous: `if if 1 else 1`", "if ⟨if 1 else 1⟩", "if ⟨if 1⟩ else 1"],
    );
    says(
        r#"pub rule s = a | b; rule a = ID NUM; rule b = ID NUM | "!";"#,
        &["⟨x 1⟩   where `s` takes a", "⟨x 1⟩   where `s` takes b"],
    );
    says(
        r#"pub rule e = "(" ID ** "," ")" "=>" e | "(" e ")" | ID;"#,
        &["part only after `( x )`", "• ( x ) => x", "• ( x )   needs"],
    );
    says(r#"pub rule s = "if" s | "if" s "else" s | NUM;"#, &["ambiguous: `if if 1 else 1`"]);
    let long = "NUM ".repeat(100);
    says(&format!(r#"pub rule s = {long} "!" | {long} "?";"#), &["was given up"]);
}

#[test]
fn operators_that_start_alike_get_only_helps_that_work() {
    let rule = r#"pub rule e = #[left] e "not"? "in" | #[left] e "not"? "like" e ("escape" e)?
        | #[left] e "not" "null" | "x";"#;
    let text = printed(&check_rules(rule));
    assert!(!text.contains("left_factor") && !text.contains("prefix"), "{text}");
    let second = errors(&fixes(&errors(rule)[0])[0]);
    assert_eq!(second.len(), 1);
    assert!(errors(&fixes(&second[0])[0]).is_empty());
}

#[test]
fn greedy_is_not_offered_where_it_loses_an_input() {
    let error = says(r#"pub rule c = (ID ".")? ID "." ID;"#, &[]);
    assert_eq!(fixes(&error), [r#"pub rule c = ID "." ID ("." ID)?;"#]);
    says(
        r#"pub rule s = (place "=")+ e; rule place = ID ++ "."; rule e = #[left] e "+" e | place | NUM;"#,
        &[r#"decide: #[lookahead(place "=")] (place "=")+"#, "would refuse `x = x`"],
    );
    // Only one of the two places where `else` can follow loses by it.
    let error = says(
        r#"pub rule s = "if" s ("else" s)? | "do" s "else" "!" | NUM;"#,
        &["would refuse `do if 1 else !`"],
    );
    assert!(!fixes(&error).concat().contains("greedy"));
}

#[test]
fn priority_is_offered_only_where_it_loses_no_input() {
    let error = says(r#"token REST = "[a-z ]+"; pub rule line = ID "=" REST;"#, &["#[contextual]"]);
    assert!(!error.to_string().contains("priority"));
    let hex = r#"token HEX = "[a-f]+";"#;
    says(&format!("{hex} pub rule s = HEX | ID;"), &["give HEX a higher `#[priority(N)]`"]);
    for (rule, lost) in [(r#"HEX ";" | ID ":""#, "`a :`"), (r#"HEX | ID | "@" ID"#, "`@ a`")] {
        let error = says(&format!("{hex} pub rule s = {rule};"), &["would refuse", lost]);
        assert!(!error.to_string().contains("give HEX"), "{error}");
    }
}

#[test]
fn a_rewrite_says_what_it_replaces() {
    says(
        r#"pub rule s = "a" | "b" "c" | "b" "d" | "e";"#,
        &[r#"once: "b" ("c" | "d")"#, r#"in place of "b" "c" | "b" "d""#],
    );
}

#[test]
fn two_rewrites_of_one_rule_do_not_overlap() {
    let errors = errors(r#"pub rule s = "a"? "a" "!" "b"? "b";"#);
    let rewrites = errors.iter().filter(|error| error.to_string().contains("common start once"));
    assert_eq!(rewrites.count(), 1);
    assert!(errors.len() == 2 && errors.iter().all(|error| !error.fixes.is_empty()));
}

#[test]
fn a_common_start_is_named_however_long_the_rules_are() {
    for count in [10, 60] {
        let names: Vec<_> = (0..count).map(|n| format!("r{n}")).collect();
        let rule = |name: &String| {
            let tokens: String = (0..10).map(|n| format!(" \"{name}_{n}\"")).collect();
            format!(r#"rule {name} = "extend" "the"{tokens};"#)
        };
        let rules: String = names.iter().map(rule).collect();
        let error = says(&format!("pub rule e = {}; {rules}", names.join("|")), &[]);
        let help = note(&error, "help").unwrap().replace('"', "");
        assert!(help.contains("common start") && help.contains("extend the"), "{error}");
        assert_eq!(error.related.len(), 1);
    }
}

#[test]
fn a_rewrite_of_long_alternatives_is_printed_whole() {
    let tail = |name: &str| (0..40).map(|n| format!(r#" "{name}{n}""#)).collect::<String>();
    let (one, other) = (tail("a"), tail("b"));
    let error = says(
        &format!(r#"pub rule s = "x"{one} | "x"{other} | "y";"#),
        &[&format!(r#"once: "x" ({} |{other})"#, one.trim_start())],
    );
    let help = error.to_string();
    let old = help.lines().find(|line| line.contains("in place of")).unwrap();
    assert!(old.contains(r#"of "x" "a0""#) && old.contains(" … ") && old.ends_with(r#""b39""#));
}

#[test]
fn an_operand_inside_an_operator_gets_a_tighter_rule() {
    let like = r#"pub rule e = #[left(1)] e "or" e | #[left(2)] e "like" e ("escape" e)? | "x";"#;
    let error = says(like, &[r#"the operator ends in `("escape" e)?`"#, "is then refused"]);
    let syntax = check_rules(&format!("{TOKENS} {like}")).syntax;
    assert_eq!(error.place, syntax.rules[0].alternatives[1].items[3].expr.place);
    assert!(errors(&fixes(&error)[0]).is_empty());

    let between = r#"pub rule e = #[left(1)] e "and" e | #[left(2)] e "between" e "and" e
        | #[left(3)] e "+" e | "(" e ")" | ID;"#;
    let fixed = concat!(
        r#"pub rule e = #[left(1)] e "and" e | #[left(2)] e "between" e_operand "and" e | e_operand;"#,
        r#"rule e_operand = #[left(3)] e_operand "+" e_operand | "(" e ")" | ID;"#
    );
    assert_eq!(fixes(&says(between, &[])), [fixed]);
}

#[test]
fn an_alternative_that_another_covers_can_go() {
    let join = r#"rule join = ID (("," | "join") ID)*;"#;
    let error = says(&format!(r#"pub rule from = ID ("," ID)* | join; {join}"#), &["ambiguous"]);
    assert_eq!(fixes(&error), ["pub rule from = join;"]);
}

#[test]
fn an_optional_inside_another_is_factored_with_it() {
    let error = says(r#"pub rule c = #[lookahead] ((ID ".")? ID ".")? ID;"#, &[]);
    assert_eq!(fixes(&error), [r#"pub rule c = ID ("." ID ("." ID)?)?;"#]);
}

#[test]
fn a_loop_whose_end_starts_like_its_item_looks_ahead() {
    let rule = r#"pub rule node = "{%" "if" "%}" node* "{%" "endif" "%}" | ID;"#;
    says(rule, &["help: let the second token decide: #[lookahead] node*"]);
}

#[test]
fn an_example_shows_a_name_and_starts_at_a_public_rule() {
    let names = r#"rule name = "case" | ID; rule e = name | NUM;"#;
    for (rule, example) in [
        (r#"pub rule arg = name "=" e | e;"#, "• x"),
        (r#"pub rule s = name e? e;"#, "x • x"),
        (r#"pub rule s = #[lookahead(t "!")] "k" t "!" | "k"; rule t = NUM? NUM;"#, "k • 1"),
    ] {
        assert_eq!(note(&says(&format!("{rule} {names}"), &[]), "example"), Some(example));
    }
}

#[test]
fn a_soft_keyword_gets_checked_helps() {
    let soft = r#"#[contextual] token "lazy";"#;
    for (rule, kind, fixed) in [
        (r#""lazy"? ID ";""#, "would refuse `lazy ;`", r#"#[lookahead] "lazy"? ID ";""#),
        (r#""lazy" | ID"#, "ambiguous: `lazy`", r#"#[greedy] "lazy" | ID"#),
        (
            r#"#[lookahead] "lazy" NUM ":" ID | ID NUM"#,
            "part only after `lazy 1`",
            r#"#[lookahead("lazy" NUM ":")] "lazy" NUM ":" ID | ID NUM"#,
        ),
        // Factoring would leave the keyword against the name.
        (
            r#""@" "lazy" ":" | "@" ID ";""#,
            "part only after `@ lazy`",
            r#"#[lookahead("@" "lazy" ":")] "@" "lazy" ":" | "@" ID ";""#,
        ),
    ] {
        let fixed = format!("pub rule s = {fixed};");
        assert_eq!(fixes(&says(&format!("{soft} pub rule s = {rule};"), &[kind])), [&*fixed]);
        assert!(errors(&format!("{soft} {fixed}")).is_empty());
    }
}

#[test]
fn each_soft_keyword_of_one_choice_is_shown_in_its_own_inputs() {
    for (rest, shown) in [
        ("| ID", "ambiguous: `WORD`"),
        (r#"NUM "!" | ID NUM"#, "after `WORD 1`"),
        (r#"NUM "!" | ID NUM"#, "would refuse `WORD 1`"),
    ] {
        let errors = errors(&format!(
            r#"#[contextual] token "yes", "no"; pub rule s = flag {rest}; rule flag = "yes" | "no";"#
        ));
        assert_eq!(errors.len(), 2);
        for (error, word) in errors.iter().zip(["yes", "no"]) {
            assert!(error.to_string().contains(&shown.replace("WORD", word)), "{error}");
        }
    }
}

#[test]
fn a_rewrite_moves_nothing_into_or_out_of_no_skip() {
    let error = says(r#"pub rule s = a | ID "!"; #[no_skip] rule a = ID "?";"#, &[]);
    assert_eq!(fixes(&error), [r#"pub rule s = #[lookahead] a | ID "!";"#]);
    let error = says(r#"#[no_skip] pub rule s = ID ("." ID)* "." "*";"#, &[]);
    assert!(error.fixes[0].rules.iter().all(|rule| rule.1.starts_with("#[no_skip]")), "{error}");
}

#[test]
fn no_trial_is_offered_that_fails_only_by_a_greedy_item_at_its_end() {
    let rules = r#"pub rule s = NUM t | NUM?; rule t = "b" s | #[left] #[greedy] t "b" t;"#;
    let error = says(rules, &["two alternatives can start with NUM"]);
    assert!(!error.to_string().contains("let a trial"), "{error}");
}
