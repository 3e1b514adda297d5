//! Every fix that is offered is the one printed, removes its fault, and keeps the language.

use std::collections::{BTreeMap, BTreeSet};

use ll1_core::Symbol;
use ll1_syntax::{Checked, Fix};

use crate::model::Model;
use crate::{check, check_rules, note, printed};

/// Languages are compared on their strings of up to this many tokens.
const LENGTH: usize = 4;

#[test]
fn fixes_cure_random_grammars_and_keep_their_language() {
    let mut cures = BTreeMap::new();
    for seed in 0..3_000 {
        let model = Model::random(seed, true);
        // Most random grammars are left-recursive, so only a part of those is taken.
        if !model.is_sound() && seed % 8 != 0 {
            continue;
        }
        let source = model.source;
        let before = check(&source);
        for error in &before.diagnostics {
            let text = error.to_string();
            for fix in &error.fixes {
                let fixed = apply(fix, &source);
                let after = check(&fixed);
                let context = format!("seed {seed}\n{source}{text}\n{fixed}{}", printed(&after));
                assert!(after.well_formed, "{context}");
                if before.diagnostics.len() == 1 {
                    assert!(!after.has_errors(), "{context}");
                }
                let (old, new) = (language(&before), language(&after));
                assert!(
                    old == new || text.contains("is then refused") && new.is_subset(&old),
                    "{context}"
                );
            }
            let Some((help, fix)) = note(error, "help").zip(error.fixes.first()) else { continue };
            let (lead, shown) = help.split_once(": ").unwrap_or((help, ""));
            let shown = shown.split('…').next().unwrap();
            assert!(fix.rules.iter().any(|(_, rule)| rule.contains(shown)), "{text}\n{fix:?}");
            let words = lead
                .split(' ')
                .filter(|word| word.chars().all(|letter| letter.is_ascii_lowercase()));
            let cure: Vec<_> = words.filter(|word| !["in", "or"].contains(word)).take(2).collect();
            *cures.entry(cure.join(" ")).or_insert(0) += 1;
        }
    }
    println!("{cures:?}");
    for cure in [
        "parse the",
        "let only",
        "let run",
        "let the",
        "if always",
        "make it",
        "decide after",
        "say the",
    ] {
        assert!(cures.contains_key(cure), "no `{cure}` in {cures:?}");
    }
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

/// The short strings of the first rule, with one letter for each token.
fn language(checked: &Checked) -> BTreeSet<String> {
    let grammar = &checked.program.grammar;
    let mut sets = vec![BTreeSet::new(); grammar.rule_count()];
    let mut grown = true;
    while std::mem::take(&mut grown) {
        for production in grammar.productions() {
            let mut strings = BTreeSet::from([String::new()]);
            for &symbol in grammar.symbols(production) {
                let ends: Vec<&str> = match symbol {
                    Symbol::Token(token) => vec![&grammar.token_name(token)[1..2]],
                    Symbol::Rule(rule) => sets[rule.index()].iter().map(String::as_str).collect(),
                };
                let mut longer = BTreeSet::new();
                for start in &strings {
                    let fitting = ends.iter().filter(|end| start.len() + end.len() <= LENGTH);
                    longer.extend(fitting.map(|end| start.clone() + end));
                }
                strings = longer;
            }
            let set = &mut sets[grammar.rule_of(production).index()];
            strings.into_iter().for_each(|string| grown |= set.insert(string));
        }
    }
    sets.swap_remove(0)
}

#[test]
fn each_way_of_spelling_out_a_list_gets_its_suffix() {
    for (list, cure) in [
        (r#""x" ("," "x")* ","?"#, r#""x" ++? ",""#),
        (r#""x" ++ "," ","?"#, r#""x" ++? ",""#),
        (r#""x" ** "," ","?"#, r#""x" **? ",""#),
        (r#"("x" ("," "x")*)? ","?"#, r#""x" **? ",""#),
        (r#""k" "v" (("," | ";") "k" "v")* ("," | ";")?"#, r#"("k" "v") ++? ("," | ";")"#),
        (r#"("x" ",")* "x"?"#, r#""x" **? ",""#),
        (r#"("x" ",")* "x""#, r#""x" ++ ",""#),
        (r#"("x" ",")* "x" ","?"#, r#""x" ++? ",""#),
        (r#""x"* "x""#, r#""x"+"#),
    ] {
        let checked = check_rules(&format!("pub rule list = {list};"));
        let [error] = &checked.diagnostics[..] else { panic!("{}", printed(&checked)) };
        assert_eq!(error.fixes[0].rules[0].1, format!("pub rule list = {cure};"), "{error}");
    }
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
        assert_eq!(error.fixes[0].keeps_values, !is_lost);
        assert_eq!(
            note(error, "note"),
            is_lost.then_some("bindings and actions are left out above")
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
