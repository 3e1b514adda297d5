use std::collections::BTreeMap;

use crate::program::{Outcome, corpus, run};

fn from_stdin(input: &[u8]) -> Outcome {
    run("json", &[] as &[&str], input)
}

#[test]
fn escapes_are_decoded() {
    let input =
        br#" {"\u00e9\ud83d\ude00": ["\/\b\n\u0041\u0042", -0, 1e2, 18446744073709551615]} "#;
    let output = r#"{"é😀":["/\u0008\nAB",-0.0,100.0,18446744073709551615]}"#;
    assert_eq!(from_stdin(input), Outcome::success(output));
}

#[test]
fn errors_have_a_path_a_line_and_a_column() {
    for (input, message) in [
        (&b"[1,\r\n 2 3]"[..], "<stdin>:2:4: expected `,` or `]`, found `3`"),
        (b"{", "<stdin>:1:2: expected a string or `}`, found end of input"),
        (br#"[1, "\ud83d!"]"#, "<stdin>:1:5: this string has half of a surrogate pair"),
        (b"[1e999]", "<stdin>:1:2: this number is too large"),
        (b"[\n\"caf\xE9\"]", "<stdin>:2:5: not UTF-8: byte 0xE9 is no character"),
        (b"\xFF\xFE[\0]\0", "<stdin>:1:1: not UTF-8: it looks like UTF-16; save it as UTF-8"),
        (b"[\0]\0", "<stdin>:1:1: not UTF-8: it looks like UTF-16; save it as UTF-8"),
    ] {
        assert_eq!(from_stdin(input).without_snippets(), Outcome::failure(message));
    }
}

#[test]
fn a_missing_file_is_named() {
    let outcome = run("json", &["no/such.json"], b"");
    assert_eq!(outcome.status, Some(1));
    assert!(outcome.errors.starts_with("no/such.json: cannot read it: "), "{outcome:?}");
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn the_test_suite_gets_its_verdicts() {
    let mut counts = BTreeMap::new();
    for path in corpus("json-test-suite") {
        let name = path.file_name().unwrap().to_string_lossy();
        let allowed: &[_] = match name.get(..2) {
            Some("y_") => &[Some(0)],
            Some("n_") => &[Some(1)],
            Some("i_") => &[Some(0), Some(1)],
            _ => continue,
        };
        let outcome = run("json", &[&path], b"");
        assert!(allowed.contains(&outcome.status), "{name}: {outcome:?}");
        *counts.entry(name[..1].to_owned()).or_insert(0) += 1;
    }
    assert_eq!(counts, BTreeMap::from([("y".into(), 95), ("n".into(), 188), ("i".into(), 35)]));
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn values_equal_those_of_serde_json() {
    let valid =
        corpus("json-test-suite").into_iter().filter(|path| path.to_string_lossy().contains("/y_"));
    let paths: Vec<_> = corpus("json-bench").into_iter().chain(valid).collect();
    assert_eq!(paths.len(), 3 + 95);
    for path in paths {
        let theirs: serde_json::Value =
            serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
        let ours: serde_json::Value =
            serde_json::from_str(&run("json", &[&path], b"").output).unwrap();
        assert!(ours == theirs, "{}", path.display());
    }
}
