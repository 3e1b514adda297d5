use crate::program::{Outcome, run};

#[test]
fn operators_bind_and_group_as_in_school() {
    for (input, value) in [
        ("2 * (3 + 4)", "14"),
        ("2 + 3 * 4", "14"),
        ("10 - 3 - 2", "5"),
        ("24 / 4 / 2", "3"),
        ("2 ^ 3 ^ 2", "512"),
        ("-2 ^ 2", "-4"),
        ("2 * -3 + 1", "-5"),
    ] {
        assert_eq!(run("calc", &[input], b""), Outcome::success(value), "{input}");
    }
}

#[test]
fn errors_say_where_and_why() {
    for (input, message) in [
        ("2 * )", "1:5: expected a number, `-` or `(`, found `)`"),
        ("1 + 4 / (2 - 2)", "1:5: division by zero"),
        ("2 ^ 63", "1:1: the result does not fit in 64 bits"),
        ("2 ^ -1", "1:1: the exponent is negative or too large"),
    ] {
        assert_eq!(run("calc", &[input], b""), Outcome::failure(message));
    }
}

#[test]
fn the_textbook_form_computes_the_same() {
    assert_eq!(run("textbook", &["2 * (3 + 4) + 0.5"], b""), Outcome::success("14.5"));
    let error = "1:3: expected `+`, `*` or end of input, found `)`";
    assert_eq!(run("textbook", &["2 )"], b""), Outcome::failure(error));
}
