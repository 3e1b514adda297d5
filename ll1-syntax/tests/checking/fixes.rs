//! Every fix that is offered is the one printed, and removes its fault. Every help keeps the language.

use std::collections::BTreeMap;

use ll1_syntax::{Checked, Diagnostic, Fix};

use crate::language::inputs;
use crate::model::Model;
use crate::{check, check_rules, note, printed};

/// Languages are compared on their inputs of up to this many tokens.
const LENGTH: usize = 5;
/// How many fixes are applied on top of one another, so that later ones meet attributes.
const ROUNDS: usize = 2;
/// Longer grammars have many conflicts each, and would leave time for few grammars.
const MAX_SOURCE: usize = 125;

/// Each kind of help, by its words.
const KINDS: [&str; 15] = [
    "parse the common start once",
    "let only one of them",
    "let #[left] run it",
    "let the rule start with itself",
    "write it as a loop",
    "always belongs here",
    "make it a prefix",
    "in a rule that calls itself",
    "say the same with",
    "put #[left_factor]",
    "let the second token decide",
    "let a trial",
    "remove this alternative",
    "to the other alternative",
    "only what binds tighter",
];

#[test]
fn every_fix_removes_its_fault_and_keeps_the_language() {
    check_fixes(3_200);
}

#[test]
#[ignore = "checks thousands of grammars"]
fn fixes_of_every_kind_remove_their_fault_and_keep_the_language() {
    let kinds = check_fixes(32_000);
    assert_eq!(kinds.len(), KINDS.len(), "{kinds:?}");
}

/// Checks the fixes for the random grammars of so many `seeds`, and counts each kind of help.
fn check_fixes(seeds: u64) -> BTreeMap<&'static str, usize> {
    let (mut grammars, mut applied, mut kinds) = (0, 0, BTreeMap::new());
    for seed in 0..seeds {
        let model = Model::random(seed, true);
        // Most random grammars are left-recursive, so only a part of those is taken.
        if model.source.len() > MAX_SOURCE || !model.is_sound() && seed % 8 != 0 {
            continue;
        }
        let mut next = Some((check(&model.source), model.source));
        for round in 0..ROUNDS {
            let Some((before, source)) = next.take() else { break };
            if before.diagnostics.iter().all(|error| error.fixes.is_empty()) {
                break;
            }
            grammars += u64::from(round == 0);
            let old = inputs(&before.syntax, LENGTH);
            for error in &before.diagnostics {
                let text = error.to_string();
                for fix in &error.fixes {
                    let fixed = apply(fix, &source);
                    let after = check(&fixed);
                    let context =
                        format!("seed {seed}\n{source}{text}\n{fixed}{}", printed(&after));
                    let new = inputs(&after.syntax, LENGTH);
                    let changed = match fix.keeps_language {
                        true => new.symmetric_difference(&old).next(),
                        false => new.difference(&old).next(),
                    };
                    assert!(is_gone(error, &before, &after), "{context}");
                    assert_eq!(changed, None, "{context}");
                    assert!(is_printed(fix, &text), "{context}");
                    next.get_or_insert((after, fixed));
                    applied += 1;
                }
                for kind in KINDS.iter().filter(|&kind| text.contains(kind)) {
                    *kinds.entry(*kind).or_insert(0) += 1;
                }
            }
        }
    }
    println!("{applied} fixes of {grammars} grammars: {kinds:?}");
    assert!(grammars >= seeds / 16, "{grammars} grammars: {kinds:?}");
    kinds
}

fn is_gone(error: &Diagnostic, before: &Checked, after: &Checked) -> bool {
    let is_same = |other: &&Diagnostic| {
        other.headline == error.headline && note(other, "could be") == note(error, "could be")
    };
    let count = |checked: &Checked| checked.diagnostics.iter().filter(is_same).count();
    let was_only =
        before.diagnostics.len() == 1 && !error.to_string().contains("another cause is left");
    after.well_formed && count(after) < count(before) && !(was_only && after.has_errors())
}

/// Whether the error shows some of the new text, or names the attribute on the rule.
fn is_printed(fix: &Fix, error: &str) -> bool {
    let (helps, narrowing) = error.split_once("narrow: ").unwrap_or((error, ""));
    assert!(fix.keeps_language || narrowing.contains("is then refused"), "{error}");
    let helps = if fix.keeps_language { helps.split_once("help: ").unwrap().1 } else { narrowing };
    helps.lines().any(|line| {
        let shown = line.rsplit_once(": ").map_or(line, |(_, shown)| shown).trim();
        let shown = if line.contains("put #[left_factor]") { "#[left_factor]" } else { shown };
        line.contains("remove this")
            || fix.rules.iter().any(|(_, rule)| rule.contains(shown.split('…').next().unwrap()))
    })
}

/// `source` has one declaration a line.
fn apply(fix: &Fix, source: &str) -> String {
    let mut lines: Vec<&str> = source.lines().collect();
    for (name, rule) in &fix.rules {
        match lines.iter_mut().find(|line| line.contains(&format!("rule {name} "))) {
            Some(line) => *line = rule,
            None => lines.push(rule),
        }
    }
    lines.join("\n") + "\n"
}

#[test]
fn each_way_of_spelling_out_a_list_gets_its_suffix() {
    for (list, fixed) in [
        (r#""x" ("," "x")* ","?"#, r#""x" ++? ",""#),
        (r#""x" ++ "," ","?"#, r#""x" ++? ",""#),
        (r#""x" ** "," ","?"#, r#"("x" ++? "," | ",")?"#),
        (r#"("x" ("," "x")*)? ","?"#, r#"("x" ++? "," | ",")?"#),
        (r#""k" "v" (("," | ";") "k" "v")* ("," | ";")?"#, r#"("k" "v") ++? ("," | ";")"#),
        (r#"("x" ",")* "x"?"#, r#""x" **? ",""#),
        (r#"("x" ",")* "x""#, r#""x" ++ ",""#),
        (r#"("x" ",")* "x" ","?"#, r#""x" ++? ",""#),
        (r#""x"* "x""#, r#""x"+"#),
    ] {
        let checked = check_rules(&format!("pub rule list = {list};"));
        let [error] = &checked.diagnostics[..] else { panic!("{}", printed(&checked)) };
        assert_eq!(error.fixes[0].rules[0].1, format!("pub rule list = {fixed};"), "{error}");
    }
}

#[test]
fn a_list_without_its_lone_separator_is_no_help() {
    let checked = check_rules(r#"pub rule list = "[" "x" ** "," ","? "]";"#);
    let error = &checked.diagnostics[0];
    let narrowing: Vec<_> = error.fixes.iter().filter(|fix| !fix.keeps_language).collect();
    assert_eq!(narrowing.len(), 1, "{error}");
    assert_eq!(narrowing[0].rules[0].1, r#"pub rule list = "[" "x" **? "," "]";"#);
    assert!(note(error, "narrow").is_some_and(|text| text.contains("**?")), "{error}");
    assert!(note(error, "help").is_some_and(|text| !text.contains("**?")), "{error}");
}

#[test]
fn a_fix_reaches_into_an_argument() {
    let checked =
        check_rules(r#"pub rule s = "(" pass<s?> | "x"; rule pass<x> = x;  pub rule all = s*;"#);
    let fixed = &checked.diagnostics[0].fixes[0].rules[0].1;
    assert_eq!(fixed, r#"pub rule s = "(" pass<(#[greedy] s?)> | "x";"#);
}

#[test]
fn a_rewrite_says_so_if_it_drops_the_action_of_a_rule_that_it_writes_out() {
    for (action, is_lost) in [("{ count() }", true), ("", false)] {
        let checked = check_rules(&format!(
            r#"pub rule s = a | b; rule a = "x" "y" {action}; rule b = "x" "z";"#
        ));
        let error = &checked.diagnostics[0];
        assert_eq!(error.fixes[1].keeps_values, !is_lost);
        assert_eq!(
            note(error, "note"),
            is_lost.then_some("bindings and actions are left out above; with the attribute, yours stay as they are")
        );
    }
}

#[test]
fn a_rewritten_rule_is_shown_with_its_parameters() {
    let checked = check_rules(r#"pub rule s = list<"a">; rule list<x> = list<x> "," x | x;"#);
    assert!(
        printed(&checked).contains(r#"as a loop: list<x> = x ("," x)*"#),
        "{}",
        printed(&checked)
    );
}
