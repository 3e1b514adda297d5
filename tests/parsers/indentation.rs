//! `indent`.

use ll1::ErrorKind;

use crate::message;

ll1::grammar! {
    mod blocks;

    skip r"[ \t]+";
    skip r"#[^\r\n]*";
    skip r"\\\r?\n";
    token NAME as "a name" = "[a-z]+";
    indent NEWLINE, INDENT, DEDENT except "(" ")";

    pub rule file -> String = all:statement* { all.join(" ") };
    rule statement -> String
        = c:call NEWLINE { c }
        | "if" c:call ":" NEWLINE INDENT body:statement+ DEDENT { format!("{c}[{}]", body.join(" ")) };
    rule call -> String = n:NAME a:("(" a:call ** "," ")" { a.concat() })? { format!("{n}{}", a.unwrap_or_default()) };
}

#[test]
fn blocks_follow_the_depth_of_lines() {
    for (input, value) in [
        ("", ""),
        ("\n  # nothing\n", ""),
        ("a", "a"),
        ("\u{FEFF}a\rb\r\nc\n", "a b c"),
        ("if a:\n  if b:\n     c\n\n # odd\n  d\ne # last", "a[b[c] d] e"),
        ("if a:\n if b:\n  c  ", "a[b[c]]"),
        ("if a:\n  f(b,\nc\n      )\n  g \\\n(h)", "a[fbc gh]"),
        ("if a:\n\tb\n\tc\n  \x0Cd", "a[b c] d"),
        // The first of some joined lines that is indented gives their depth.
        ("if a:\n\\\n  b\n\\\r\n\\\n  c\n\\\nd", "a[b c] d"),
        ("if a:\n  \\\nb\n\\\n  \\\n      c", "a[b c]"),
        ("if a:\n if b:\n  c\n\\\n d", "a[b[c] d]"),
    ] {
        assert_eq!(blocks::file(input).unwrap(), value, "{input:?}");
        let tree = blocks::tree::file(input);
        assert!(tree.errors().is_empty(), "{tree:?}");
        assert_eq!(tree.tokens().map(|leaf| leaf.text()).collect::<String>(), input);
    }
}

#[test]
fn errors_name_the_tokens_of_the_layout() {
    for (input, expected) in [
        ("if a:\nb", "2:1: expected an indented block, found `b`"),
        ("a\n  b", "2:3: expected a name, `if` or end of input, found an indented block"),
        ("\\\n  a", "2:3: expected a name, `if` or end of input, found an indented block"),
        ("if a\n  b", "1:5: expected `:` or `(`, found end of line"),
        ("if a:\n if b:\n\nc", "4:1: expected an indented block, found end of block"),
        ("f(a\n", "1:4: expected `(`, `,` or `)`, found end of input"),
        ("if a:\n    b\n  c", "3:3: this line is indented to the level of no open block"),
        ("if a:\n\tb\n        c", "3:9: the depth of this line depends on the width of a tab"),
    ] {
        assert_eq!(message(blocks::file(input)), expected, "{input:?}");
        let tree = blocks::tree::file(input);
        assert_eq!(tree.errors().iter().map(ToString::to_string).collect::<Vec<_>>(), [expected]);
        assert_eq!(tree.tokens().map(|leaf| leaf.text()).collect::<String>(), input);
    }
    assert!(matches!(blocks::file("if a:\n  b\n c").unwrap_err().kind(), ErrorKind::Indentation));
}

#[test]
fn a_block_ends_with_its_last_line() {
    let tree = blocks::tree::file("if a:\n  b\n\n# about c\nc");
    assert_eq!(
        tree.root().children().map(|node| node.text()).collect::<Vec<_>>(),
        ["if a:\n  b\n", "c"]
    );
}

#[test]
fn a_bracket_that_is_put_in_gives_the_lines_after_it_back() {
    let tree = blocks::tree::file("f(a\nif b:\n  c\nd\n");
    assert_eq!((tree.errors().len(), tree.root().children().count()), (1, 3), "{tree:?}");
}

#[test]
fn a_prefix_leaves_its_last_line_open() {
    assert_eq!(blocks::expected::file("if a").unwrap(), ["`:`", "`(`"]);
    assert_eq!(
        blocks::expected::file("if a:\n  b").unwrap(),
        ["end of line", "`(`", "end of input"]
    );
    assert_eq!(blocks::expected::file("if a:\n").unwrap(), ["an indented block"]);
}

#[test]
fn generated_inputs_are_valid() {
    let inputs: Vec<_> = (0..200).map(|seed| blocks::generate::file(seed, 40)).collect();
    for input in &inputs {
        assert!(!input.is_empty() && blocks::file(input).is_ok(), "{input:?}");
    }
    assert!(inputs.iter().any(|input| input.contains("\n    ")));
}

ll1::grammar! {
    mod marks;
    skip r"#[^\r\n]*";
    #[contextual] token "#";
    indent NEWLINE, INDENT, DEDENT;
    pub rule file = ("#"? "a" NEWLINE)*;
}

#[test]
fn a_comment_on_a_last_line_without_an_end_is_not_read_again() {
    for text in ["a#", "a#\n"] {
        assert!(marks::file(text).is_ok() && marks::tree::file(text).errors().is_empty(), "{text}");
    }
}
