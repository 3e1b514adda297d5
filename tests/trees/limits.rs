//! Inputs on which recursion would overflow the stack, or a quadratic step would not end.

use crate::shape::tiny::tree;

const MANY: usize = 50_000;

ll1::grammar! {
    mod traps;

    skip r" +";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    token WORD = r"[\w&&\D]+";
    token ANGLED = r"<\w[\w< ]*>";

    pub rule list = ("/" | "*" | "<" | WORD | ANGLED) list | ();
}

#[test]
fn no_depth_needs_a_stack() {
    let deep = || {
        for (before, after) in [("(", ")"), ("-", ""), ("a^", ""), ("", "+a"), ("[(", "")] {
            let input = before.repeat(MANY) + "a" + &after.repeat(MANY);
            let tree = tree::e(&input);
            assert_eq!(tree.errors().len(), usize::from(before == "[("));
            // The deepest is the first or the last.
            let mut names = tree.tokens().filter(|leaf| leaf.text() == "a");
            let ends = [names.next(), names.next_back()];
            assert!(ends.iter().flatten().any(|leaf| leaf.parent().ancestors().count() > MANY));
        }
        let input = "-".repeat(MANY / 10);
        assert!(tree::e(&input).to_string().len() < 300 * input.len());
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(deep).unwrap().join().unwrap();
}

#[test]
fn errors_on_top_of_a_deep_stack_do_not_walk_it() {
    let input = "a^".repeat(MANY) + &"a ^ a ^ a ) ^ ".repeat(999) + "a";
    assert_eq!(tree::e(&input).errors().len(), 999);
    let input = "x ".repeat(MANY) + &"x x x ? ".repeat(2000);
    assert_eq!(traps::tree::list(&input).errors().len(), 1001);
}

#[test]
fn a_match_that_fails_far_ahead_is_not_tried_again() {
    for (fragment, tokens) in [("/* ", 2), ("<é ", 2), ("/* */ ", 0), ("<a <b> ", 1)] {
        let input = fragment.repeat(MANY);
        let tree = traps::tree::list(&input);
        assert!(tree.errors().is_empty());
        assert_eq!(tree.tokens().filter(|leaf| !leaf.is_skipped()).count(), tokens * MANY);
    }
    assert_eq!(tree::file(&"/* ".repeat(MANY)).errors().len(), 1);
    let strings = r#""\q\"#.repeat(MANY);
    assert_eq!(crate::languages::json::tree::value(&strings).errors().len(), 1);
}
