//! Tokens that depend on their place and choices that look past one token, in each subcommand.

use serde_json::{Value, json};

use crate::support::{assert_has, ll1};

include!("fixtures/blocks.rs");

const BLOCKS: &str = include_str!("fixtures/blocks.rs");
const TRIAL: &str = r#"⟨("match" expr ":")⟩"#;

fn grammar(body: &str) -> String {
    format!(r#"grammar! {{ mod m; skip " "; token NAME = "[a-z]+"; {body} }}"#)
}

fn table(file: &str) -> Value {
    ll1(&["table", "--format", "json"], file).json()
}

#[test]
fn check_names_each_choice_that_looks_further() {
    let run = ll1(&["check"], BLOCKS);
    assert_eq!(run.err, "");
    let out = run.ok();
    let trial = format!("on `\"match\"`, `statement` chooses by a trial of `{TRIAL}`");
    let two = "on `NAME`, `argument` chooses by two tokens";
    assert_has(&out, &[&trial, "<stdin>:14:", two, "<stdin>:24:", "looks past one token: 8 rules"]);
    assert!(!out.contains("LL(1)"), "{out}");
}

#[test]
fn a_grammar_whose_tokens_depend_on_their_place_is_still_ll1() {
    let file = grammar(r#"#[contextual] token "as"; pub rule s = NAME ("as" NAME)?;"#);
    assert_has(&ll1(&["check"], &file).ok(), &["is LL(1)"]);
    let json = table(&file);
    assert_eq!([&json["ll1"], &json["lookahead"]], [&json!(true), &json!([])]);
}

#[test]
fn the_json_has_the_cells_that_lookahead_decides() {
    let json = table(BLOCKS);
    assert_eq!(
        ["start", "ll1", "accepted", "conflicts", "unreachable"].map(|key| json[key].clone()),
        [json!(["file"]), json!(false), json!(true), json!([]), json!([])]
    );
    let cells = json["lookahead"].as_array().unwrap();
    let cell = |rule: &str| &cells.iter().find(|cell| cell["rule"] == rule).unwrap()["candidates"];
    let (statement, argument) = (cell("statement"), cell("argument"));
    assert_eq!([&statement[0]["trial"], &statement[1]["token"]], [TRIAL, "NAME"]);
    assert_eq!(argument[0]["second"], json!(["\"=\""]));
    assert_eq!(
        json["table"]["statement"]["\"match\""],
        json!([statement[0]["production"], statement[1]["production"]])
    );
}

#[test]
fn each_format_of_the_table_gives_the_conditions_and_no_conflict() {
    for format in ["text", "markdown", "latex", "csv"] {
        let out = ll1(&["table", "--format", format, "--width", "200"], BLOCKS).ok();
        assert_has(&out, &["second token: ", " matches", "as NAME, otherwise"]);
        assert!(!out.contains('!'), "{out}");
    }
    assert_has(&ll1(&["table"], BLOCKS).ok(), &["#[lookahead] decides 2 cells"]);
}

#[test]
fn a_decided_cell_is_no_conflict_beside_a_real_one() {
    let file =
        grammar(r#"pub rule s = #[lookahead] NAME "=" | NAME ":" | t; rule t = "(" | "(" ")";"#);
    let json = table(&file);
    let rules =
        |key: &str| Vec::from_iter(json[key].as_array().unwrap().iter().map(|x| &x["rule"]));
    assert_eq!([rules("conflicts"), rules("lookahead")], [["t"], ["s"]]);
    assert_has(&ll1(&["table"], &file).ok(), &["! marks 1 conflicting cell."]);

    let undecided = table(&grammar(r#"pub rule s = #[lookahead] NAME "=" "1" | NAME "=" "2";"#));
    assert_eq!(undecided["conflicts"][0]["tokens"], json!(["NAME"]));
    assert_eq!([&undecided["accepted"], &undecided["lookahead"]], [&json!(false), &json!([])]);
}

#[test]
fn soft_keywords_and_ties_are_conflicts() {
    let cases = [
        (r#"#[contextual] token "as"; pub rule s = "as" "!" | NAME;"#, ["\"as\"", "NAME"], "as !"),
        (r#"#[contextual] token HEX = "[a-f]+"; pub rule s = NAME | HEX;"#, ["HEX", "NAME"], "ab"),
    ];
    for (body, tokens, input) in cases {
        let (file, json) = (grammar(body), table(&grammar(body)));
        let mut same_text = json["conflicts"][0]["same_text"].as_array().unwrap().clone();
        same_text.sort_by_key(|name| name.as_str().map(str::to_owned));
        assert_eq!(same_text, tokens);
        assert_eq!(ll1(&["check"], &file).status, 1);
        assert_has(&ll1(&["table"], &file).ok(), &["! s → NAME", "not LL(1)"]);
        assert_has(&ll1(&["trace", input], &file).out, &["1:1: the grammar is not LL(1)"]);
    }
}

#[test]
fn a_trial_is_no_start_symbol() {
    ll1(&["sets", "--start", "expr"], BLOCKS).refused(&["those are `file`\n"]);
    let json = ll1(&["sets", "--format", "json", "--start", "file"], BLOCKS).json();
    assert_eq!(json, ll1(&["sets", "--format", "json"], BLOCKS).json());
    assert_eq!(ll1(&["sets", "--steps"], BLOCKS).ok().matches("the start symbol").count(), 1);
    assert_eq!(ll1(&["trace", "a"], BLOCKS).err, "");

    let fixed = ll1(&["fix"], BLOCKS).ok();
    let json = ll1(&["sets", "--format", "json"], &fixed).json();
    assert_eq!([&json["start"], &json["unreachable"]], [&json!(["file"]), &json!([])], "{fixed}");
}

#[test]
fn another_start_leaves_out_the_choices_that_it_does_not_reach() {
    let file = grammar(r#"pub rule s = #[lookahead(NAME "=")] NAME "=" | t; pub rule t = NAME;"#);
    assert_has(&ll1(&["check", "--start", "t"], &file).ok(), &["is LL(1)"]);
    assert_has(&ll1(&["check", "--start", "s"], &file).ok(), &["a trial"]);
}

#[test]
fn first_knows_contextual_and_layout_tokens() {
    assert_eq!(ll1(&["first", "INDENT file"], BLOCKS).ok(), "FIRST(INDENT file) = { INDENT }\n");
    assert_has(&ll1(&["first", "statement"], BLOCKS).ok(), &["\"match\"", "NAME"]);
}

#[test]
fn trace_shows_how_each_token_was_taken() {
    let input = "match match(a = 1px):\n  \"b {c}\"\nmatch";
    let out = ll1(&["trace", input, "--width", "400"], BLOCKS).ok();
    let trial = format!("[if {TRIAL} matches]");
    assert_has(&out, &[&trial, "[as NAME, otherwise]", "[second token: \"=\"]"]);
    assert_has(
        &out,
        &["─ \"match\"\n", "─ NAME match\n", "─ UNIT px\n", "─ TEXT b \n", "─ DEDENT\n"],
    );
    ll1(&["trace", "--tokens", "match NUM : NEWLINE INDENT NAME NEWLINE DEDENT"], BLOCKS).ok();
}

#[test]
fn trace_agrees_with_the_generated_parser() {
    let pieces =
        ["match ", "a", " ", "1", "px", "(", ")", "=", ":", "\n", "\n ", "\"", "{", "<", "?"];
    let (mut rng, mut accepted, mut named) = (fastrand::Rng::with_seed(5), 0, 0);
    for seed in 0..150 {
        let mut input = blocks::generate::file(seed, 14);
        let at = rng.usize(..=input.len());
        if seed % 4 > 0 && input.is_char_boundary(at) {
            input.insert_str(at, pieces[rng.usize(..pieces.len())]);
        }
        let run = ll1(&["trace", "--", &input], BLOCKS);
        match blocks::file(&input) {
            Ok(()) => accepted += usize::from(run.ok().contains("accept")),
            Err(error) => {
                assert_eq!(run.status, 1, "{input:?}: {run:?}");
                assert_has(&run.out, &[&format!("rejected at {error}")]);
                named += usize::from(error.expected().contains(&"an expression"));
            }
        }
    }
    assert!((30..120).contains(&accepted) && named > 0, "{accepted} accepted, {named} named");
}

#[test]
fn the_generated_parser_accepts_generated_text() {
    let mut all = String::new();
    for seed in 0..60 {
        let input =
            ll1(&["generate", "-n", "1", "--size", "40", "--seed", &seed.to_string()], BLOCKS).ok();
        assert!(blocks::file(&input).is_ok(), "{input:?}");
        all += &input;
    }
    assert_has(&all, &["match ", "\n  ", "=", "{"]);
}

#[test]
fn an_extern_lexer_looks_ahead_by_names() {
    let file = r#"grammar! {
        mod m; extern T { "=" = T::Is; ";" = T::End; ID = T::Id; }
        pub rule s = (#[lookahead] ID "=" ID ";" | ID ";")+;
    }"#;
    let inputs = ll1(&["generate"], file).ok();
    assert_has(&inputs, &["ID = ID ;", "; ID ;"]);
    inputs.lines().for_each(|input| _ = ll1(&["trace", input], file).ok());
    assert_has(&ll1(&["trace", "ID ID"], file).out, &["1:4: expected `=` or `;`, found `ID`"]);
}

#[test]
fn a_grammar_with_conflicts_runs_on_its_bnf() {
    let body =
        r#"#[contextual] token TEXT = "[^']+"; pub rule s = "'" TEXT "'" | NAME | NAME "!";"#;
    let run = ll1(&["trace", "'a b'"], grammar(body));
    assert_has(&run.err, &["plain BNF"]);
    assert_has(&run.ok(), &["TEXT a b"]);
    assert_has(&ll1(&["generate"], grammar(body)).err, &["names of tokens"]);
    let plain = grammar(r#"pub rule s = NAME "!" | NAME "!";"#);
    assert_eq!(ll1(&["generate", "-n", "1"], plain).ok(), "x !\n");
}

#[test]
fn the_report_shows_the_choices_and_the_tokens() {
    let page = ll1(&["report"], BLOCKS).ok();
    let sections = ["Choices that look past one token", "chooses by two tokens", "Soft keywords"];
    assert_has(&page, &sections);
    assert_has(&page, &["class=\"comment\"", ">no_skip<", "as “an expression”", "[second token: "]);
    assert!(!page.contains("LL(1)") && !page.contains("class=\"clash\""));
    assert_eq!(page.matches(">start</span>").count(), 1);
}
