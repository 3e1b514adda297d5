//! What `#[lookahead]` cannot decide.

use crate::{check_rules, note, printed};

#[test]
fn a_trial_does_not_choose_between_two_empty_alternatives() {
    let checked = check_rules(r#"pub rule top = #[lookahead("a" "b")] "a"* | "c"*;"#);
    assert!(
        checked.has_errors() && printed(&checked).contains("conflict"),
        "{}",
        printed(&checked)
    );
}

#[test]
fn two_regexes_that_can_come_second_may_not_tie() {
    let checked = check_rules(
        r#"token NUM = "[0-9]+"; #[contextual] token HEX = "[0-9a-f]+";
        pub rule top = "(" (#[lookahead] "=" NUM | "=" HEX);"#,
    );
    let [error] = &checked.diagnostics[..] else { panic!("{}", printed(&checked)) };
    assert!(error.headline.contains("both match"), "{error}");
    assert!(note(error, "example").unwrap().starts_with("( = • "), "{error}");
}
