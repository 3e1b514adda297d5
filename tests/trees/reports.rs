//! The features `report` and `miette`.

use ll1::ReportStyle;

ll1::grammar! {
    mod statement;
    skip r"\s+";
    token STR = r#""[^"]*""#;
    token NUM = "[0-9]+";
    pub rule top = STR ";" | "(" NUM ")";
}

fn report(input: &str) -> String {
    statement::top(input).unwrap_err().report("a.txt", input)
}

#[test]
fn the_caret_stands_under_the_token() {
    let expected = "\
error: expected `;`, found `7`
 --> a.txt:3:7
  |
3 |     \"é日\" 7
  |           ^ unexpected token";
    for start in ["\r\n\r\n", "\r\r", "\u{FEFF}\n\n"] {
        assert_eq!(report(&format!("{start}\t\"é日\" 7\r\n")), expected);
    }
}

#[test]
fn the_heading_lines_up_with_any_line_number() {
    let report = report(&("\n".repeat(99) + "7"));
    assert!(report.contains("\n   --> a.txt:100:1\n    |\n100 | 7\n"), "{report}");
}

#[test]
fn the_end_of_the_input_has_a_place() {
    assert!(report("(1\n\n").ends_with("a.txt:1:3\n  |\n1 | (1\n  |   ^ the input ends here"));
    for input in ["", " \n ", "\u{FEFF}"] {
        assert!(report(input).ends_with("\n  | ^ the input ends here"), "{}", report(input));
    }
}

#[test]
fn a_long_line_or_token_is_cut() {
    let long = format!("\"{0}\" \"{0}\n{0}\"", "é".repeat(100_000));
    let report = report(&long);
    assert!(report.len() < 1000 && report.contains("a.txt:1:100004"), "{report}");
}

#[test]
fn colour_is_asked_for_and_never_comes_from_the_input() {
    let input = "\"\u{1B}[31m\" \u{1B}";
    let error = statement::top(input).unwrap_err();
    assert!(!error.report("a.txt", input).contains('\u{1B}'));
    assert!(
        error.report_with("a.txt", input, ReportStyle::default().color(true)).contains('\u{1B}')
    );
}

ll1::grammar! {
    mod external;
    extern char { A = 'a'; }
    pub rule all = A;
}

#[test]
fn no_span_and_no_source_makes_a_report_panic() {
    let mut rng = fastrand::Rng::with_seed(1);
    let fragments =
        ["a", " ", "\t", "\n", "\r", "é", "日", "😀", "\u{301}", "\u{200D}", "\u{FEFF}", "\0"];
    for _ in 0..3000 {
        let chosen = rng.choose_multiple(fragments.iter(), 3);
        let length = if rng.bool() { rng.usize(..8) } else { rng.usize(..400) };
        let mut source: Vec<u8> =
            (0..length).flat_map(|_| rng.choice(&chosen).unwrap().bytes()).collect();
        source.retain(|_| rng.u8(..50) != 0);
        let mut offset =
            || if rng.u8(..20) == 0 { usize::MAX } else { rng.usize(..source.len() + 3) };
        let error = external::all([(Ok::<_, ()>('b'), offset()..offset())]).unwrap_err();
        assert!(error.report("a.txt", &source).contains(" invalid token"));
    }
}

#[test]
fn an_error_is_a_diagnostic_of_miette() {
    let input = "(1 23";
    let report = miette::Report::new(statement::top(input).unwrap_err()).with_source_code(input);
    let labels: Vec<_> = report.labels().unwrap().collect();
    let [label] = &labels[..] else { panic!("{labels:?}") };
    assert_eq!((label.offset(), label.len(), label.label()), (3, 2, Some("unexpected token")));
}

ll1::grammar! {
    mod bracketed;
    skip r"\s+";
    pub rule top = "(" ("a" | "é") ")";
}

fn drawn_by_miette(error: ll1::Error, input: &str) -> String {
    let report = miette::Report::new(error).with_source_code(input.to_owned());
    let handler = miette::GraphicalReportHandler::new_themed(miette::GraphicalTheme::none());
    let mut drawn = String::new();
    handler.render_report(&mut drawn, report.as_ref()).unwrap();
    drawn
}

#[test]
fn miette_points_at_the_end_of_the_input() {
    for (input, snippet) in [
        ("(a", " 1 | (a\n   :  |\n   :  `-- the input ends here\n"),
        ("(é", " 1 | (é\n   :  |\n   :  `-- the input ends here\n"),
        ("(\na", " 2 | a\n   : |\n   : `-- the input ends here\n"),
        ("(a\n", " 1 | (a\n   :   ^\n   :   `-- the input ends here\n"),
    ] {
        let drawn = drawn_by_miette(bracketed::top(input).unwrap_err(), input);
        assert!(drawn.contains(snippet), "{drawn}");
        let drawn = drawn_by_miette(bracketed::tree::top(input).into_errors().remove(0), input);
        assert!(
            drawn.contains("- the input ends here")
                && drawn.contains("- this is likely not closed"),
            "{drawn}"
        );
    }
    let error = external::all([(Ok::<_, ()>('a'), 0..1), (Ok('a'), 1..1)]).unwrap_err();
    assert!(drawn_by_miette(error, "a").contains("`-- unexpected token"));
    assert!(drawn_by_miette(bracketed::top("").unwrap_err(), "").contains("1:1: expected `(`"));
}

#[test]
fn miette_gets_no_label_that_is_too_far_right_for_it() {
    for blank in [" ", "\t", "\u{3000}"] {
        for (column, has_pointer) in [(16_384, true), (16_385, false), (70_001, false)] {
            let input = blank.repeat(column - 1) + ")";
            let drawn = drawn_by_miette(bracketed::top(&input).unwrap_err(), &input);
            assert!(drawn.contains(&format!("1:{column}: expected `(`, found `)`")));
            assert_eq!(drawn.contains("`-- unexpected token"), has_pointer, "{blank:?} {column}");
        }
    }
}

#[test]
fn the_opener_of_a_missing_closer_is_shown() {
    let report = |input| statement::tree::top(input).errors()[0].report("a.txt", input);
    let apart = "\
error: expected `)`, found end of input
 --> a.txt:5:4
  |
1 | (
  | - this is likely not closed
...
5 |   7
  |    ^ the input ends here";
    assert_eq!(report("(\n\n\n\n  7"), apart);
    assert!(
        report("(7")
            .ends_with("1 | (7\n  | - ^ the input ends here\n  | |\n  | this is likely not closed")
    );

    let tree = statement::tree::top("(7");
    let labels = miette::Diagnostic::labels(&tree.errors()[0]).unwrap();
    let labels: Vec<_> = labels.map(|label| (label.offset(), label.primary())).collect();
    assert_eq!(labels, [(1, true), (0, false)]);
}
