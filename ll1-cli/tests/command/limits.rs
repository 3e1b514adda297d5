//! The command rejects inputs over its limits, and handles those just under them.

use crate::support::ll1;

fn chain(len: usize, link: impl Fn(usize) -> String) -> String {
    (0..len).map(|i| format!("A{i} -> {}\n", link(i))).collect::<String>() + &format!("A{len} -> z")
}

#[test]
#[ignore = "reads megabytes"]
fn too_much_text_or_too_many_rules() {
    ll1(&["check"], vec![b' '; (16 << 20) + 1]).refused(&["limit of 16 MB"]);
    ll1(&["check"], (0..=200_000).map(|i| format!("A{i}->\n")).collect::<String>())
        .refused(&["limit of 200000 rules"]);
}

#[test]
fn nesting() {
    let nested = |depth: usize| format!("S -> {}x{}", "[ a ".repeat(depth), " b ]".repeat(depth));
    for action in ["check", "report", "rust", "fix", "generate"] {
        ll1(&[action, "--ebnf"], nested(256)).ok();
    }
    ll1(&["check", "--ebnf"], nested(257)).refused(&["limit of 256 levels"]);
    ll1(&["check", "--ebnf"], format!("S -> x{}", "?".repeat(300)))
        .refused(&["limit of 256 levels"]);
    ll1(
        &["check"],
        format!("grammar! {{ mod m; pub rule s = {}{}; }}", "(".repeat(9999), ")".repeat(9999)),
    )
    .refused(&["limit of 256 levels"]);
}

#[test]
#[ignore = "writes megabytes"]
fn outputs_that_would_be_huge() {
    let long_name = "t".repeat(2000);
    let growing = chain(300, |i| format!("{long_name}{i} | A{}", i + 1));
    ll1(&["check"], &growing).ok();
    for action in ["sets", "table", "report"] {
        ll1(&[action], &growing).refused(&["limit of 64 MB"]);
    }
    ll1(&["sets", "--steps"], chain(1, |_| "A1 ".repeat(2000))).refused(&["leave out --steps"]);
    ll1(&["generate"], chain(80, |i| format!("A{0} A{0}", i + 1))).refused(&["limit of 64 MB"]);
    let doubling = (1..40)
        .map(|i| format!("A{i} -> A{0} x | A{0} {1}\n", i - 1, "y ".repeat(200)))
        .collect::<String>();
    ll1(&["fix"], format!("A0 -> A39 z | z\n{doubling}")).refused(&["limit of 2000000 symbols"]);
}

#[test]
fn a_huge_line_is_named_but_not_drawn() {
    let run = ll1(&["check"], format!("S -> {} | b | b", "a ".repeat(60_000)));
    assert!(run.out.contains("<stdin>:1:120009") && run.out.len() < 1000, "{}", run.out);
}

#[test]
fn a_flood_of_conflicts_is_counted() {
    let run = ll1(&["check"], chain(500, |i| format!("t A{} | t", i + 1)));
    assert!(run.out.matches("error:").count() == 50 && run.out.contains("450 more conflicts"));
}

#[test]
#[ignore = "reads millions of symbols"]
fn too_many_lines_symbols_or_terminals() {
    ll1(&["check"], "S:\n".repeat(1_000_001)).refused(&["limit of 1000000 lines", ":1000001:"]);
    ll1(&["check"], format!("S -> {}", "a ".repeat(2_000_001)))
        .refused(&["limit of 2000000 symbols"]);
    let unspaced = format!("S->S{}", format!("|{}", "a".repeat(5000)).repeat(401));
    ll1(&["check"], unspaced).refused(&["limit of 2000000 symbols"]);
    let terminals: String = (0..=500_000).map(|i| format!(" t{i}")).collect();
    ll1(&["check"], format!("S ->{terminals}")).refused(&["limit of 500000 terminals"]);
}

#[test]
fn too_long_a_word_or_too_many_rust_tokens() {
    for word in ["S -> @", "@ -> a"] {
        ll1(&["check"], word.replace('@', &"x".repeat(10_000))).ok();
        ll1(&["check"], word.replace('@', &"x".repeat(10_001))).refused(&["10000 bytes in a word"]);
    }
    let call = |body: String| format!("grammar! {{ mod m; pub rule s = {body}; }}");
    ll1(&["check"], call("s ".repeat(250_000))).refused(&["limit of 250000 Rust tokens"]);
}

#[test]
fn generate_ends_where_the_empty_input_has_a_huge_tree() {
    let rules: String = (0..60).map(|i| format!("rule a{i} = a{0} a{0};", i + 1)).collect();
    let doubling = format!("grammar! {{ mod m; pub {rules} rule a60 = (); }}");
    assert_eq!(ll1(&["generate", "-n", "1"], doubling).ok(), "\n");
    let wide = format!("S -> {}| ε", "S ".repeat(50_000));
    assert_eq!(ll1(&["generate", "-n", "1"], wide).ok(), "\n");
}
