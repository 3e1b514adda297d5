use crate::program::{Outcome, run};

fn search(query: &str) -> Outcome {
    run("search", &[query], b"red fox\nred hen\ngrey fox\n\"or\" else\n")
}

/// A bad query stops the program before it reads its input.
fn refusal(query: &str) -> Outcome {
    run("search", &[query], b"").without_snippets()
}

#[test]
fn tokens_bring_their_values_and_guards_pick_the_operators() {
    for (query, lines) in [
        ("fox red", "red fox"),
        ("red fox OR grey", "red fox\ngrey fox"),
        ("red (fox or grey)", "red fox"),
        ("Not red not else", "grey fox"),
        (r#""d h""#, "red hen"),
        (r#""""or""""#, r#""or" else"#),
    ] {
        assert_eq!(search(query), Outcome::success(lines), "{query}");
    }
}

#[test]
fn errors_of_lexer_and_parser_say_where_and_why() {
    for (query, message) in [
        (r#"é "a""b"#, "1:3: this phrase has no closing quote"),
        ("a\n \"\"", "2:2: this phrase is empty"),
        ("a or or", "1:6: expected `(`, `not`, a word or a phrase, found `or`"),
        ("not", "1:4: expected `(`, `not`, a word or a phrase, found end of input"),
    ] {
        assert_eq!(refusal(query), Outcome::failure(&format!("<query>:{message}")));
    }
}

#[test]
fn nesting_is_limited_and_length_is_not() {
    for opener in ["(", "not "] {
        let outcome = refusal(&(opener.repeat(20_000) + "a"));
        assert!(outcome.status == Some(1) && outcome.errors.contains("too "), "{outcome:?}");
    }
    assert_eq!(search(&("z or ".repeat(20_000) + "hen")), Outcome::success("red hen"));
}
