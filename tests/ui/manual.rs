//! A doctest passes for any compile error, so these check the errors in the manual.

use ll1_syntax::Diagnostic;

const PAGES: [&str; 2] = [include_str!("../../README.md"), include_str!("../../docs/conflicts.md")];

/// The errors of each grammar that the page shows as refused.
fn refusals(page: &str) -> Vec<Vec<Diagnostic>> {
    let errors = |block: &str| {
        let grammar = block.split_once('{').unwrap().1.split_once("\n}").unwrap().0;
        ll1_syntax::check(grammar.parse().unwrap()).diagnostics
    };
    page.split("```rust,compile_fail").skip(1).map(errors).collect()
}

#[test]
fn grammars_are_refused_only_for_not_being_ll1() {
    for errors in PAGES.into_iter().flat_map(refusals) {
        assert!(!errors.is_empty());
        for error in errors {
            let kinds = ["LL(1) conflict", "left recursion"];
            assert!(kinds.iter().any(|kind| error.headline.starts_with(kind)), "{error}");
        }
    }
}

#[test]
fn each_error_that_is_shown_is_the_one_printed() {
    for page in PAGES {
        let blocks = page.split("```rust,compile_fail").skip(1);
        let mut shown = 0;
        for (block, errors) in blocks.zip(refusals(page)) {
            if let Some((_, text)) = block.split_once("```text\nerror: ") {
                let printed = errors[0].to_string().replace('\n', "\n       ");
                assert_eq!(text.split_once("\n```").unwrap().0, printed);
                shown += 1;
            }
        }
        assert!(shown > 0 && shown == page.matches("```text\nerror: ").count());
    }
}
