//! What each command prints for a textbook grammar.

use serde_json::json;
use unicode_width::UnicodeWidthStr;

use crate::support::{DANGLING_ELSE, EXPRESSION, assert_has, call, ll1, start};

#[test]
fn sets_as_json() {
    let json = ll1(&["sets", "--format", "json"], EXPRESSION).json();
    assert_eq!(
        (&json["start"], &json["end"], &json["ll1"]),
        (&json!(["E"]), &json!("$"), &json!(true))
    );
    assert_eq!(
        json["rules"]["T'"],
        json!({ "nullable": true, "first": ["*"], "follow": ["+", ")", "$"] })
    );
    assert_eq!(
        json["productions"][2],
        json!({ "rule": "E'", "symbols": [], "select": [")", "$"] })
    );

    let json = ll1(&["table", "--format", "json"], DANGLING_ELSE).json();
    assert_eq!(
        json["conflicts"],
        json!([{ "rule": "Tail", "tokens": ["else"], "kind": "FIRST/FOLLOW", "productions": [2, 3] }])
    );
    assert_eq!(json["table"]["Tail"], json!({ "else": [2, 3], "$": [3] }));
}

#[test]
fn every_key_and_word_of_the_json() {
    let grammar = "S -> A x | x | N\nA -> x | ε | ε\nN -> N y\nU -> y";
    let keys = |json: &serde_json::Value| {
        json.as_object().unwrap().keys().cloned().collect::<Vec<_>>().join(" ")
    };
    let details = "productions conflicts left_recursive unproductive unreachable";
    let table = ll1(&["table", "--format", "json"], grammar).json();
    assert_eq!(keys(&table), format!("start end ll1 tokens table {details}"));
    assert_eq!(table["tokens"], json!(["x", "y", "$"]));
    let sets = ll1(&["sets", "--steps", "--format", "json"], grammar).json();
    assert_eq!(keys(&sets), format!("start end ll1 rules steps {details}"));
    assert_eq!(keys(&sets["steps"]), "nullable first follow");
    assert_eq!(sets["steps"]["nullable"], json!([[{ "rule": "A", "production": 4 }]]));
    let faults = ["left_recursive", "unproductive", "unreachable"].map(|key| &sets[key]);
    assert_eq!(faults, [&json!(["N"]), &json!(["N"]), &json!(["U"])]);
    let mut kinds: Vec<_> =
        sets["conflicts"].as_array().unwrap().iter().map(|c| &c["kind"]).collect();
    kinds.dedup();
    assert_eq!(kinds, ["FIRST/FIRST", "FIRST/FOLLOW", "EMPTY/EMPTY"]);
    let helper = ll1(&["sets", "--ebnf", "--format", "json"], "S -> a?").json();
    assert_eq!(helper["rules"]["⟨a?⟩"]["part_of"], "S");
}

#[test]
fn trace_fills_the_width_that_is_asked() {
    let input = ["id"; 40].join(" + ");
    let shows_all =
        |width| ll1(&["trace", &input, "--width", width], EXPRESSION).ok().contains(&input);
    assert!(shows_all("900") && !shows_all("80"));
}

#[test]
fn sets_with_their_rounds() {
    let expected = "\
Round │ Set       │ Gains         │ Because of
──────┼───────────┼───────────────┼─────────────────
1     │ nullable  │ A             │ A → ε
2     │ nullable  │ nothing: done │
1     │ FIRST(S)  │ { b }         │ S → A b
1     │ FIRST(A)  │ { a }         │ A → a
2     │ FIRST(S)  │ { a }         │ S → A b
3     │ FIRST     │ nothing: done │
0     │ FOLLOW(S) │ { $ }         │ the start symbol
1     │ FOLLOW(A) │ { b }         │ S → A b
2     │ FOLLOW    │ nothing: done │

Rule │ Nullable │ FIRST    │ FOLLOW
─────┼──────────┼──────────┼───────
S    │ no       │ { b, a } │ { $ }
A    │ yes      │ { a, ε } │ { b }

Production │ SELECT
───────────┼─────────
S → A b    │ { b, a }
A → a      │ { a }
A → ε      │ { b }
";
    let grammar = "S -> A b\nA -> a | ε";
    assert_eq!(ll1(&["sets", "--steps"], grammar).ok(), expected);
    let json = ll1(&["sets", "--steps", "--format", "json"], grammar).json();
    assert_eq!(
        json["steps"]["first"][1],
        json!([{ "rule": "S", "tokens": ["a"], "production": 0 }])
    );
}

#[test]
fn first_of_any_string() {
    assert_eq!(ll1(&["first", "T'", "E′", ")"], EXPRESSION).ok(), "FIRST(T' E' )) = { +, *, ) }\n");
    assert_eq!(ll1(&["first", "T'E'"], EXPRESSION).ok(), "FIRST(T' E') = { +, *, ε }\n");
    assert_eq!(ll1(&["first", "ε"], EXPRESSION).ok(), "FIRST(ε) = { ε }\n");
    assert_eq!(ll1(&["first", "- E", "E", "--bnf"], "E -> - E | x").ok(), "FIRST(- E E) = { - }\n");
    ll1(&["first", "T Term"], EXPRESSION).refused(&["`Term` is not a symbol"]);
}

#[test]
fn the_table_marks_conflicts_in_every_format() {
    let marks = [
        ("text", "! Tail → else Stmt"),
        ("markdown", "| **! Tail → else Stmt**<br>**! Tail → ε** |"),
        ("latex", r"\shortstack[l]{\textbf{! Tail \ensuremath{\rightarrow} else Stmt} \\ "),
        ("csv", "\"! Tail → else Stmt\n! Tail → ε\""),
    ];
    for (format, mark) in marks {
        assert_has(&ll1(&["table", "--format", format], DANGLING_ELSE).ok(), &[mark]);
        assert!(!ll1(&["table", "--format", format], EXPRESSION).ok().contains('!'));
    }
}

#[test]
fn tables_line_up_and_fit_at_any_size() {
    let many: Vec<_> = (0..100).map(|i| format!("词{i}")).collect();
    for grammar in [
        "表达式 -> α 项 | ε\n项 -> 数 | βγ 项".to_owned(),
        format!("句 -> Ω 句 | ε\nΩ -> {}", many.join(" | ")),
    ] {
        for action in ["table", "sets"] {
            for table in ll1(&[action, "--width", "80"], &grammar).ok().split("\n\n") {
                let bars = |line: &str| {
                    line.match_indices(['│', '┼'])
                        .map(|(at, _)| line[..at].width())
                        .collect::<Vec<_>>()
                };
                let header = bars(table.lines().next().unwrap());
                assert!(
                    table.lines().all(|line| bars(line) == header && line.width() <= 80),
                    "{table}"
                );
            }
        }
    }
}

#[test]
fn check_explains_a_conflict() {
    let expected = "\
error: LL(1) conflict in `Tail`: `else` can start one alternative, and can follow another that is empty (FIRST/FOLLOW)
 --> <stdin>:2:9
  |
2 | Tail -> else Stmt | ε
  |         ^^^^^^^^^   - this can be empty
  |         |
  |         this can start that way
  |
  = example: if cond if cond go • else
    could be: Tail → else Stmt, as in `if cond if cond go else go`
          or: Tail → ε, as in `if cond if cond go else go`
     because: `Tail` can end Stmt → if cond Stmt Tail
          and `else` can follow `Stmt` in Stmt → if cond Stmt Tail
    note: that one input has two parse trees, so the grammar is ambiguous
";
    let run = ll1(&["check"], DANGLING_ELSE);
    assert!(
        run.status == 1
            && run.out.starts_with(expected)
            && run.out.ends_with("<stdin> is not LL(1)\n"),
        "{}",
        run.out
    );
    assert_eq!(ll1(&["check"], EXPRESSION).ok(), "<stdin> is LL(1): 5 rules, 5 tokens\n");
}

#[test]
fn check_reports_each_fault_once() {
    let cases = [
        ("S -> T\nT -> P S ! | n\nP -> _ P | ε", "left recursion in `S`: S → T → S"),
        ("S -> a N\nN -> ( N )", "`N` never ends"),
        ("S -> P end\nP -> L | R\nL -> l | ε\nR -> r | ε", "two empty alternatives"),
        ("S -> A | x\nA -> x | ε", "can start with `x` (FIRST/FIRST)"),
    ];
    for (grammar, message) in cases {
        let run = ll1(&["check"], grammar);
        assert!(
            run.status == 1 && run.out.contains(message) && run.out.matches("error:").count() == 1,
            "{}",
            run.out
        );
    }
}

#[test]
fn trace_shows_each_move_and_the_tree() {
    let expected = "\
Stack (top first) │ Input │ Move
──────────────────┼───────┼──────────
S $               │ a b $ │ S → a S b
a S b $           │ a b $ │ match a
S b $             │ b $   │ S → ε
b $               │ b $   │ match b
$                 │ $     │ accept

S
├─ a
├─ S
│  └─ ε
└─ b
";
    for input in ["a b", "ab", "a b $"] {
        assert_eq!(ll1(&["trace", input], "S -> a S b | ε").ok(), expected);
    }
}

#[test]
fn trace_rejects_with_the_exact_expected_tokens() {
    let cases = [
        (EXPRESSION, "( id id", "1:6: expected `+`, `*` or `)`, found `id`"),
        (EXPRESSION, "id )", "1:4: expected `+`, `*` or end of input, found `)`"),
        (EXPRESSION, "id +", "1:5: expected `(` or `id`, found end of input"),
        (EXPRESSION, "id % id", "found `%`, which is no token"),
        (DANGLING_ELSE, "if cond go else go", "1:12: the grammar is not LL(1)"),
    ];
    for (grammar, input, message) in cases {
        let run = ll1(&["trace", input], grammar);
        assert!(run.status == 1 && run.out.contains(message), "{}", run.out);
    }
}

#[test]
fn generated_inputs_are_valid_varied_and_of_about_the_size() {
    let generate = |seed| ll1(&["generate", "--size", "30", "--seed", seed], EXPRESSION).ok();
    let inputs = generate("1");
    assert!(inputs == generate("1") && inputs != generate("2"));
    assert_eq!(inputs.lines().count(), 10);
    for input in inputs.lines() {
        assert!((20..=30).contains(&input.split(' ').count()), "{input}");
        ll1(&["trace", input], EXPRESSION).ok();
    }
    assert_eq!(ll1(&["generate", "-n", "1"], "A -> B\nB -> A | x").ok(), "x\n");
    ll1(&["generate"], "A -> a A").refused(&["never ends"]);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let mut child = start(&["generate", "-n", "5000"], EXPRESSION);
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn help_has_examples_and_shells_have_completions() {
    assert_has(&call(&["--help"]).ok(), &["Examples:", "ll1 trace"]);
    for shell in ["bash", "zsh", "fish"] {
        assert_has(&call(&["completions", shell]).ok(), &["trace", "epsilon"]);
    }
    ll1(&["sets", "--format", "pdf"], EXPRESSION).refused(&["markdown"]);
}
