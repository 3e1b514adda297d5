//! Typed parsers, trees and the lexer, where `usize` may have 32 bits and the scan is not that of x86-64.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

ll1::grammar! {
    mod calc;

    skip r"[ \n]+";
    token NUM as "a number" = "[0-9]+";
    token WORD = "[a-z_]+";
    token STR = r#""[^"]*""#;

    pub rule sum -> u64
        = #[left(1)] a:sum "+" b:sum { a.wrapping_add(b) }
        | #[left(2)] a:sum "*" b:sum { a.wrapping_mul(b) }
        | "(" a:sum ")" { a }
        | n:NUM { n.parse().unwrap_or(0) };
    pub rule lengths -> Vec<usize> = v:(w:WORD { w.len() } | s:STR { s.len() })* { v };
}

pub fn a_typed_parser_gives_values_and_errors() {
    assert_eq!(calc::sum("2 + 3 * (4 + 5000000000)").unwrap(), 15_000_000_014);
    let error = calc::sum("1 +\n * 2").unwrap_err();
    assert_eq!(error.to_string(), "2:2: expected a number or `(`, found `*`");
}

pub fn a_tree_keeps_broken_input() {
    let input = "(1 + ) * (2 ? + 3)";
    let tree = calc::tree::sum(input);
    assert_eq!(tree.tokens().map(|leaf| leaf.text()).collect::<String>(), input);
    let places: Vec<_> = tree.errors().iter().map(|error| error.span()).collect();
    assert_eq!(places, [5..6, 12..13]);

    let deep = format!("{}1{}", "(".repeat(20_000), ")".repeat(20_000));
    assert!(calc::tree::sum(&deep).errors().is_empty());
}

pub fn a_run_ends_at_any_offset() {
    for length in 1..70 {
        for gap in [1, 15, 16, 17, 33] {
            let (word, text, gap) = ("a".repeat(length), "é".repeat(length), " ".repeat(gap));
            let input = format!("{word}{gap}\"{text}\"\n{gap}{word}");
            assert_eq!(calc::lengths(&input).unwrap(), [length, 2 * length + 2, length]);
        }
    }
}

pub fn generated_inputs_parse() {
    for seed in 0..10 {
        let input = calc::generate::sum(seed, 40);
        assert!(input.len() > 20 && calc::sum(&input).is_ok(), "{input}");
    }
}
