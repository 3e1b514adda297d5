//! The same grammar gives the same errors in the same order, whatever the hash seeds.

use std::process::Command;

use crate::model::Model;
use crate::{check, check_rules, printed};

const CHILD: &str = "LL1_TEST_PRINTS_ERRORS";

#[test]
fn every_process_prints_the_same_errors() {
    let mut all: String =
        (0..60).map(|seed| printed(&check(&Model::random(seed, true).source))).collect();
    // The unknown name is as near to one declared name as to the others.
    all += &printed(&check_rules(
        r#"pub rule s = abx; rule abc = "1"; rule abd = "2"; rule abe = "3";"#,
    ));
    if std::env::var_os(CHILD).is_some() {
        return println!("{all}");
    }
    for _ in 0..3 {
        let mut child = Command::new(std::env::current_exe().unwrap());
        child.args(["--exact", "order::every_process_prints_the_same_errors", "--nocapture"]);
        let output = child.env(CHILD, "1").output().unwrap();
        assert!(String::from_utf8(output.stdout).unwrap().contains(&all));
    }
}

#[test]
fn left_recursion_hides_no_conflict_of_other_rules() {
    let checked = check_rules(
        r#"pub rule s = "x" "=" e | e; rule e = name | "(" e ")" | "(" ")"; rule name = "x" | e "." "x";"#,
    );
    let headlines: Vec<_> = checked.diagnostics.iter().map(|error| &error.headline).collect();
    let expected = [
        r#"LL(1) conflict in `s`: two alternatives can start with "x" (FIRST/FIRST)"#,
        "left recursion in `e`: e → name → e",
        r#"LL(1) conflict in `e`: two alternatives can start with "(" (FIRST/FIRST)"#,
    ];
    assert_eq!(headlines, expected);
}

#[test]
fn errors_come_in_source_order() {
    let checked = check_rules(
        r#"pub rule s = a b c d; rule a = "a" | "a" "!"; rule b = nope; rule c = c "c" | "k";
           token T = "("; rule d = ("d"?)*;"#,
    );
    let expected = ["conflict", "`nope`", "left recursion", "invalid regex", "can match nothing"];
    assert_eq!(checked.diagnostics.len(), expected.len(), "{}", printed(&checked));
    for (error, words) in checked.diagnostics.iter().zip(expected) {
        assert!(error.headline.contains(words), "{}", printed(&checked));
    }
}
