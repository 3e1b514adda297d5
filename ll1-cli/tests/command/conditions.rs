//! A `grammar!` with assertions, fallbacks and flags.

use serde_json::json;

use crate::support::{assert_has, ll1};

const SCRIPT: &str = include_str!("fixtures/script.rs");

fn grammar(rules: &str) -> String {
    format!(r#"ll1::grammar! {{ mod m; skip r"\s+"; token NAME = r"[a-z]+"; {rules} }}"#)
}

/// The script with a conflict in a rule of its own, so that it has no parser.
fn refused_script() -> String {
    SCRIPT.replace("flag In;", r#"flag In; pub rule other = "?" | "?" "?";"#)
}

/// The moves of a trace that accepts its input.
fn moves(grammar: &str, options: &[&str]) -> Vec<String> {
    let trace = ll1(&[&["trace", "--width", "999"], options].concat(), grammar).ok();
    let rows = trace.lines().skip(2).take_while(|line| !line.is_empty());
    rows.map(|row| row.rsplit("│ ").next().unwrap().to_owned()).collect()
}

#[test]
fn the_grammar_is_ll1_and_is_counted_as_it_is_written() {
    assert_has(&ll1(&["check"], SCRIPT).ok(), &["is LL(1): 4 rules, 11 tokens"]);
    let json = ll1(&["table", "--format", "json"], SCRIPT).json();
    assert_eq!((&json["ll1"], &json["conflicts"]), (&json!(true), &json!([])));
}

#[test]
fn no_output_has_the_tokens_that_only_the_parser_needs() {
    for grammar in [SCRIPT, &refused_script()] {
        let mut outputs = vec![ll1(&["report"], grammar).ok(), ll1(&["first", "@"], grammar).err];
        for format in ["text", "json", "markdown", "latex", "csv"] {
            outputs.extend(["sets", "table"].map(|c| ll1(&[c, "--format", format], grammar).ok()));
        }
        for output in outputs {
            assert!(
                ["invalid", "unread", "⏎"].iter().all(|word| !output.contains(word)),
                "{output}"
            );
        }
    }
}

#[test]
fn a_set_splits_a_token_only_where_its_cases_differ() {
    let first = |symbols| ll1(&["first", symbols], SCRIPT).ok();
    assert_has(&first("expr[+In]"), &["= { NAME, REGEX }"]);
    assert_has(&first("⟨expr operators⟩"), &[r#"{ "/", ε; on the same line: "++" }"#]);
    assert_has(&first("end statement[+In]"), &[r#"{ ";"; after a line end: NAME≠"let", REGEX,"#]);
    assert_has(&first("⟨&<end>⟩ NAME"), &["= ∅"]);
    assert_has(&ll1(&["sets"], SCRIPT).ok(), &["if assertions hold"]);
}

#[test]
fn a_table_splits_a_column_only_where_its_cells_differ() {
    let lines = grammar(r#"pub rule s = (NAME end)*; rule end = ";" | #[fallback] &<newline>;"#);
    let json = ll1(&["table", "--format", "json"], &lines).json();
    let [name, end] = ["NAME", "$"].map(|token| format!("{token} after a line end"));
    let columns = json!(["NAME on the same line", name, "\";\"", "$ on the same line", end]);
    assert_eq!(json["tokens"], columns);
    let row = json["table"]["end"].as_object().unwrap();
    assert!(row.len() == 3 && [&name, "\";\"", &end].iter().all(|&key| row.contains_key(key)));
    let fallback = &json["productions"][row[&name][0].as_u64().unwrap() as usize];
    assert_eq!((&fallback["fallback"], &fallback["select"]), (&json!(true), &json!([name, end])));
}

#[test]
fn a_conflict_names_the_line_and_the_flags_that_it_needs() {
    let rules = "flag A; pub rule s = t t[+A]; rule t = NAME | #[if(A)] &<newline> NAME NAME;";
    assert_eq!(ll1(&["check"], grammar(rules)).status, 1);
    let json = ll1(&["sets", "--format", "json"], grammar(rules)).json();
    let [conflict] = &json["conflicts"].as_array().unwrap()[..] else { panic!("{json}") };
    assert_eq!(conflict["rule"], "t[+A]");
    assert_eq!(conflict["tokens"], json!(["NAME after a line end"]));
    assert_has(&ll1(&["table"], grammar(rules)).ok(), &["! marks 1 conflicting cell"]);
}

#[test]
fn a_greedy_operator_settles_its_cell() {
    let terms = grammar(r#"pub rule s = e*; rule e = #[left] #[greedy] e "-" e | "-"? NAME;"#);
    assert_has(&ll1(&["table"], &terms).ok(), &["#[greedy] settles 1 cell"]);
    assert_eq!(ll1(&["sets", "--format", "json"], &terms).json()["conflicts"], json!([]));
}

#[test]
fn a_choice_that_looks_further_is_named_once_for_all_flags() {
    let calls = grammar(
        r#"flag A; pub rule s = t ";" t[+A];
        rule t = #[lookahead] NAME !<newline> "(" | NAME (#[if(A)] "!")?;"#,
    );
    assert_eq!(ll1(&["check"], &calls).ok().matches("`t` chooses by two tokens").count(), 1);
    let forks = &ll1(&["sets", "--format", "json"], &calls).json()["lookahead"];
    assert_eq!([&forks[0]["rule"], &forks[1]["rule"], &forks[1]["token"]], ["t", "t[+A]", "NAME"]);
    assert_eq!(forks[0]["candidates"][0]["second"], json!(["\"(\" on the same line"]));
}

#[test]
fn an_empty_match_goes_through_the_production_that_holds() {
    let names = ["--tokens", "NAME\nlet NAME=\"let\"; NAME / NAME\n"];
    for (grammar, input) in [SCRIPT, &refused_script()]
        .iter()
        .flat_map(|g| [(g, &["a\nlet let; b\n/c/d\n"][..]), (g, &names)])
    {
        let mut moves = moves(grammar, &[&["--start", "program"], input].concat());
        moves.retain(|each| each.starts_with("end →"));
        assert_eq!(moves, ["end → #[fallback] ⟨&<newline>⟩", "end → \";\"", "end → ⟨&<end>⟩"]);
    }
}

#[test]
fn a_token_behind_a_fallback_comes_last_with_or_without_a_parser() {
    for grammar in [SCRIPT, &refused_script()] {
        let has_regex = |text| {
            moves(grammar, &["--start", "program", text]).contains(&"match REGEX".to_owned())
        };
        assert_eq!(["a\n/b/c", "a;\n/b/"].map(has_regex), [false, true]);
    }
}

#[test]
fn a_trace_shows_line_ends_and_fails_at_an_assertion() {
    let run = ll1(&["trace", "a\n++"], SCRIPT);
    assert_eq!(run.status, 1);
    assert_has(&run.out, &["a ⏎ ++ $", "at 2:1: unexpected line end before `++`"]);
    let run = ll1(&["trace", "--start", "program", "a b"], refused_script());
    assert_has(&run.out, &["`++` on the same line, a name after a line end", "found `b`"]);
    assert_has(&ll1(&["trace", "a in b"], SCRIPT).ok(), &["├─ statement\n│  └─ expr\n"]);
}

#[test]
fn generated_inputs_have_the_line_ends_that_they_need() {
    let lines = grammar("pub rule s = (NAME !<newline> NAME &<newline>)+;");
    let in_comments = lines.replace(r#"r"\s+""#, r#"" +"; skip r"//\n""#);
    for grammar in [SCRIPT, &lines, &in_comments] {
        for seed in ["0", "1", "2"] {
            let text = ll1(&["generate", "-n", "1", "--seed", seed], grammar).ok();
            ll1(&["trace", text.strip_suffix('\n').unwrap()], grammar).ok();
        }
    }
}

#[test]
fn what_needs_plain_bnf_refuses_assertions() {
    ll1(&["fix"], SCRIPT).refused(&["plain BNF has no assertions"]);
    ll1(&["sets", "--steps"], SCRIPT).refused(&["do not cover assertions"]);
    ll1(&["generate"], refused_script()).refused(&["would ignore its assertions"]);
}

#[test]
fn flags_and_fallbacks_alone_have_plain_bnf() {
    let flags = grammar(r#"flag A; pub rule s = t t[+A]; rule t = #[if(A)] "!" | NAME;"#);
    let fixed = ll1(&["fix"], &flags).ok();
    assert_has(&fixed, &["s   -> t t_A\n", r#"t_A -> "!" | "NAME""#, "is LL(1)"]);
    assert_has(&ll1(&["sets", "--steps"], &flags).ok(), &["FIRST(t[+A])"]);
    let fallback = grammar(r#"pub rule s = NAME (";" | #[fallback] ()) ";"?;"#);
    assert_has(&ll1(&["fix"], &fallback).ok(), &["still not LL(1)"]);
    assert_has(&ll1(&["sets", "--steps"], &fallback).ok(), &["#[fallback] ε"]);
}

#[test]
fn the_report_draws_each_rule_once_as_it_is_written() {
    let page = ll1(&["report"], SCRIPT).ok();
    assert_eq!(page.matches("<svg").count(), 4);
    let labels = ["#[if(In)]", "#[fallback]", "!&lt;newline&gt;", "[+In]", ")[-In]"];
    labels.iter().for_each(|label| assert_has(&page, &[&format!("\n{label}</text>")]));
    assert_has(&page, &["<h4>expr</h4>", "<h4>expr[+In]</h4>"]);
}

#[test]
fn the_report_draws_a_rule_that_no_flags_let_match() {
    let rules = r#"flag A; pub rule s = NAME never?; rule never = "?"* (#[if(A)] "!");"#;
    let page = ll1(&["report"], grammar(rules)).ok();
    assert_has(&page, &["<h3>never <span class=\"tag\">unused</span></h3>", "\n#[if(A)]</text>"]);
}
