use crate::program::{Outcome, run};

fn indent(program: &str) -> Outcome {
    run("indent", &["-"], program.as_bytes())
}

#[test]
fn the_sample_counts_steps() {
    let output = "1 is already there\n2 → 1 in one step\n3 → 1 in 7 steps\n4 → 1 in 2 steps";
    assert_eq!(run("indent", &["examples/indent/collatz.txt"], b""), Outcome::success(output));
}

#[test]
fn indentation_says_whose_else_it_is() {
    let program =
        |margin| format!("if 1:\n  if 0:\n    print 1\n{margin}else:\n{margin}  print 2\nprint 3");
    assert_eq!(indent(&program("  ")), Outcome::success("2\n3"));
    assert_eq!(indent(&program("")), Outcome::success("3"));
}

#[test]
fn only_lines_with_tokens_count() {
    let program = "\u{FEFF}if 1: # a\n\n      # b\n\tif (1 +\n2):\n \n\t  print 1\n\t  print 2";
    for line_break in ["\n", "\r\n", "\r"] {
        for end in ["", "\n", "\n\n  ", " # c"] {
            let program = format!("{program}{end}").replace('\n', line_break);
            assert_eq!(indent(&program), Outcome::success("1\n2"), "{program:?}");
        }
    }
}

#[test]
fn values_are_printed() {
    let program = r##"print 2 + 3 * -4, 10 - 3 - 2, 7 / 2, 7 % 4, "a ""#"" b", 1 < 1, 1 <= 1, 2 > 1, 1 >= 2"##;
    assert_eq!(indent(program), Outcome::success(r##"-10 5 3 3 a "#" b 0 1 1 0"##));
}

#[test]
fn errors_of_lexer_parser_and_program_say_where_and_why() {
    for (program, place, cause) in [
        ("if 1:\n    a = 1\n  a = 2", "3:3", "this line is indented to the level of no open block"),
        (
            "if 1:\n\ta = 1\n        a = 2",
            "3:9",
            "the depth of this line depends on the width of a tab",
        ),
        ("print \"é\", é", "1:12", "expected an expression or text in quotes, found `é`"),
        ("a =\u{A0}1", "1:4", r"expected an expression, found `\u{a0}`"),
        (
            "print \"a\nprint",
            "1:7",
            "expected an expression, text in quotes or end of line, found `\"a`",
        ),
        ("a = 9223372036854775808", "1:5", "this number does not fit in 64 bits"),
        ("if 1:\na = 1", "2:1", "expected an indented block, found `a`"),
        (
            " a = 1",
            "1:2",
            "expected a name, `print`, `while`, `if` or end of input, found an indented block",
        ),
        ("if 1 < 2 < 3:", "1:10", "expected `:`, `-`, `+`, `*`, `/` or `%`, found `<`"),
        ("a = 1\r\nprint a + b", "2:11", "`b` has no value yet"),
        ("a = 1 % 0", "1:7", "division by zero"),
        ("a = 9223372036854775807 + 1", "1:25", "the result does not fit in 64 bits"),
    ] {
        assert_eq!(
            indent(program).without_snippets(),
            Outcome::failure(&format!("<stdin>:{place}: {cause}"))
        );
    }
}

#[test]
fn nesting_is_limited_and_length_is_not() {
    let nest = |levels| {
        let headers: String = (0..levels).map(|level| " ".repeat(level) + "if 1:\n").collect();
        indent(&(headers + &" ".repeat(levels) + "print 1"))
    };
    assert_eq!(nest(100), Outcome::success("1"));
    assert!(nest(1000).errors.contains("nested too deeply"));
    assert_eq!(indent(&format!("print 0{}", "+1".repeat(100_000))), Outcome::success("100000"));
}
