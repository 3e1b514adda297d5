use crate::program::{Outcome, run};

fn format(input: &str) -> Outcome {
    run("jsonc", &[] as &[&str], input.as_bytes())
}

#[test]
fn comments_stay_where_they_were() {
    let formatted = r#"// Settings of an editor.
{
  "font": {
    "family": "monospace",
    "size": 13
  }, // in points
  "rulers": [80, 100],

  /* Paths that a search
     leaves out. */
  "exclude": [
    "target", // build output
    ".git",
  ],
  "plugins": {}
}"#;
    assert_eq!(run("jsonc", &["examples/jsonc/sample.jsonc"], b""), Outcome::success(formatted));
}

#[test]
fn formatting_changes_only_blanks_and_does_so_once() {
    let tokens: Vec<_> = r#"{ "a" : [ 1 , [ ] , { } , ] , "b" : [ null ] }"#.split(' ').collect();
    let gaps = ["", "", " ", "\n", "\r\n\r\n", "/*x*/", "//y\n", "\n//z\r", "\n/*w*/ "];
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..60 {
        let mut gap = || [(); 2].map(|()| rng.choice(gaps).unwrap()).concat();
        let input = tokens.iter().map(|token| gap() + token).collect::<String>() + &gap();
        let output = format(&input).output;
        let solid = |text: &str| text.split_whitespace().collect::<String>();
        assert_eq!(solid(&output), solid(&input));
        assert_eq!(format(&output).output, output, "{input:?}");
    }
}

#[test]
fn a_broken_file_gets_all_its_errors_with_snippets() {
    let errors = r#"<stdin>:1:9: expected `,` or `}`, found `"b"`
  |
1 | {"a": 1 "b": [2,
  |         ^^^ unexpected token

<stdin>:2:6: expected `*/` to close this `/*`, found end of input
  |
2 |  3]} /* x
  |      ^^ never closed"#;
    assert_eq!(format("{\"a\": 1 \"b\": [2,\n 3]} /* x"), Outcome::failure(errors));
}

#[test]
fn nesting_has_no_limit() {
    let outcome = format(&("[".repeat(20_000) + &"]".repeat(20_000)));
    assert_eq!((outcome.status, outcome.output.lines().count()), (Some(0), 39_999));
}

#[test]
fn a_program_holds_the_machine_and_the_table_only_if_it_uses_them() {
    let holds = |example, texts: [&str; 3]| {
        let program = std::fs::read(crate::program::executable(example)).unwrap();
        let program = String::from_utf8_lossy(&program);
        texts.map(|text| program.contains(text))
    };
    // The last of each is the name of a helper rule.
    let (machine, notice) = ("ll1_machine7machine", "too many errors");
    assert_eq!(holds("jsonc", [machine, notice, r#"member **? ",""#]), [true; 3]);
    assert_eq!(holds("calc", [machine, notice, "expr operators"]), [false; 3]);
}

#[test]
fn a_program_records_its_trees_and_builds_each_once() {
    let program = std::fs::read(crate::program::executable("jsonc")).unwrap();
    let program = String::from_utf8_lossy(&program);
    assert!(program.contains("ll1_tree8recorder") && !program.contains("the recorder gave up"));
}

/// `script` runs a command on a terminal of its own.
#[test]
#[ignore = "needs script, from util-linux"]
fn colour_is_for_terminals_without_no_color() {
    let has_colour = |no_color: &str| {
        let command = format!("echo '[1 2]' | '{}'", crate::program::executable("jsonc").display());
        let mut script = std::process::Command::new("script");
        script.args(["--quiet", "--command", &command, "/dev/null"]);
        let output = script.env("NO_COLOR", no_color).env("TERM", "xterm").output().unwrap().stdout;
        assert!(output.starts_with(b"<stdin>:1:4: "), "{}", output.escape_ascii());
        output.contains(&0x1B)
    };
    assert_eq!([has_colour(""), has_colour("1")], [true, false]);
}
