use crate::program::{Outcome, run};

fn pl0(program: &str) -> Outcome {
    run("pl0", &["-"], program.as_bytes())
}

fn prints(numbers: &str) -> Outcome {
    Outcome::success(&numbers.replace(' ', "\n"))
}

#[test]
fn the_sample_prints_primes() {
    assert_eq!(run("pl0", &["examples/pl0/primes.pl0"], b""), prints("2 3 5 7 11 13 17 19 23 29"));
}

#[test]
fn keywords_and_names_match_in_any_case() {
    assert_eq!(pl0("Const Two = 2; vAR x; (* } *) BEGIN X := tWO; Write x; end."), prints("2"));
}

#[test]
fn operators_compute_and_compare() {
    assert_eq!(
        pl0("begin !2 + 3 * 4; !10 - 3 - 2; !8 / -2 / 2; !-(+7) / 2 end."),
        prints("14 5 -2 -3")
    );
    for (condition, holds_for) in [
        ("n = 0", "0"),
        ("n # 0", "-1 1"),
        ("n <> 0", "-1 1"),
        ("n < 0", "-1"),
        ("n <= 0", "-1 0"),
        ("n > 0", "1"),
        ("n >= 0", "0 1"),
        ("odd n", "-1 1"),
    ] {
        let program = format!(
            "var n; begin n := -2; while n < 1 do begin n := n + 1; if {condition} then !n end end."
        );
        assert_eq!(pl0(&program), prints(holds_for), "{condition}");
    }
}

#[test]
fn scope_is_static_and_each_call_has_its_own_variables() {
    let program = "
        var n;
        procedure global; !n;
        procedure count;
            var mine;
            procedure show; var n; begin n := 99; call global; !mine end;
            begin mine := n; n := n - 1; if n > 0 then call count; call show end;
        begin n := 3; call count end.";
    assert_eq!(pl0(program), prints("0 1 0 2 0 3"));
}

#[test]
fn numbers_are_read_from_standard_input() {
    let path = format!("{}/difference.pl0", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, "var a, b; begin ? a; read b; ! a - b end.").unwrap();
    assert_eq!(run("pl0", &[&path], b"7 -2"), prints("9"));
    assert_eq!(run("pl0", &[&path], b"\r\n7\r\n2\r\n"), prints("5"));
    for (input, cause) in [
        ("7", "the input has no more numbers"),
        ("7 2.5", r#"the input "2.5" is no 64-bit integer"#),
    ] {
        assert_eq!(
            run("pl0", &[&path], input.as_bytes()),
            Outcome::failure(&format!("{path}:1:22: {cause}"))
        );
    }
}

#[test]
fn errors_say_where_and_why() {
    for (program, message) in [
        ("var x; x := 1 1.", "1:15: expected `.`, `+`, `-`, `*` or `/`, found `1`"),
        ("{ open", "1:1: expected `}` to close this `{`, found end of input"),
        ("var x, X;.", "1:8: `X` is already declared in this block"),
        ("procedure p; var x;; ! x.", "1:24: `x` is not declared"),
        ("const c = 1; c := 2.", "1:14: `c` is not a variable"),
        ("var x; call x.", "1:8: `x` is not a procedure"),
        ("procedure p;; ! p.", "1:17: `p` is a procedure, so it has no value"),
        ("! 9223372036854775808.", "1:3: this number does not fit in 64 bits"),
        ("var x;\r\n! 1 + 2 / x.", "2:7: division by zero"),
        ("procedure p; call p; call p.", "1:14: too many calls have not returned"),
        ("procedure p; var a, b; call p; call p.", "1:24: too many calls have not returned"),
    ] {
        assert_eq!(
            pl0(program).without_snippets(),
            Outcome::failure(&format!("<stdin>:{message}"))
        );
    }
}

#[test]
fn overflow_is_an_error() {
    for expr in ["max + 1", "-max - 2", "max * 2", "(-max - 1) / -1", "-(-max - 1)"] {
        let outcome = pl0(&format!("const max = {};\n! {expr}.", i64::MAX));
        assert_eq!(outcome, Outcome::failure("<stdin>:2:3: the result does not fit in 64 bits"));
    }
}

#[test]
fn nesting_is_limited_and_length_is_not() {
    for opener in ["begin ", "procedure p; ", "if 1 = 1 then begin "] {
        let outcome = pl0(&opener.repeat(10_000));
        assert!(outcome.errors.contains("nested too deeply"), "{outcome:?}");
    }
    assert_eq!(pl0(&format!("! 0{}.", "+1".repeat(100_000))), prints("100000"));
    // A tail-recursive statement runs as a loop, and its actions still run in order.
    let guards = "while n < 2 do if 1 = 1 then ".repeat(5_000);
    assert_eq!(pl0(&format!("var n; begin {guards} n := n + 1; ! n end.")), prints("2"));
}
