mod against_cpython;

use crate::program::{Outcome, run};

#[test]
fn an_error_has_its_place() {
    let outcome = run("python", &["-"], b"match (a, b):\n  case [c]: f'{c:#x}'\nelse: pass\n");
    let expected = "<stdin>:3:1: expected a statement or end of input, found `else`";
    assert_eq!(outcome.without_snippets(), Outcome::failure(expected));
}
