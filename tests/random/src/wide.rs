//! Grammars work with token counts on both sides of each word and byte boundary.

pub struct Case {
    tokens: usize,
    parse: fn(&str) -> Result<Vec<usize>, ll1::Error>,
    /// What the check says when a second alternative starts with the last token.
    errors_with_last_twice: &'static [&'static str],
}

include!(concat!(env!("OUT_DIR"), "/wide.rs"));

#[test]
fn every_token_parses_and_is_expected() {
    for case in CASES {
        let words: Vec<_> = (0..case.tokens).map(|number| format!("k{number}")).collect();
        assert_eq!((case.parse)(&words.join(" ")).unwrap(), (0..case.tokens).collect::<Vec<_>>());
        let names = words.iter().map(|word| format!("`{word}`")).chain(["end of input".into()]);
        assert_eq!((case.parse)("k0 ?").unwrap_err().expected(), names.collect::<Vec<_>>());
    }
}

#[test]
fn a_conflict_on_the_last_token_is_found() {
    for case in CASES {
        let last = format!("\"k{}\"", case.tokens - 1);
        let errors = case.errors_with_last_twice;
        assert!(
            matches!(errors, [only] if only.contains("conflict") && only.contains(&last)),
            "{errors:?}"
        );
    }
}
