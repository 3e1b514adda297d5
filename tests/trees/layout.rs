//! Recovery that reads line starts and indentation.

#[path = "survival/hostile.rs"]
mod hostile;

use hostile::{LAYOUTS, blocks};

use crate::languages::{json, lua};
use crate::survival::{KINDS, Parser, edits, files, outline, survival};
use crate::{brief, real};

ll1::grammar! {
    mod query;

    skip r"\s+";
    token NAME = "[A-Za-z]+";
    token STRING = r#""[^"\n]*""#;
    #[contextual] token "query", "type", "enum";

    pub rule file = definition*;
    rule definition = "query" NAME fields | fields | "type" NAME #[greedy] fields? | "enum" NAME "{" NAME* "}";
    rule fields = "{" field+ "}";
    rule field = NAME ("(" (NAME ":" value)+ ")")? fields?;
    rule value = STRING | NAME | "[" value* "]";
}

ll1::grammar! {
    mod offside;

    skip " +";
    indent NEWLINE, INDENT, DEDENT except "(" ")";
    token NAME = "[a-z]+";
    token TEXT = "'''" until "'''";

    pub rule file = statement*;
    rule statement = "def" call ":" NEWLINE INDENT statement+ DEDENT | call NEWLINE | TEXT NEWLINE;
    rule call = NAME ("(" call ** "," ")")?;
}

ll1::grammar! {
    mod schema;

    skip r"\s+";
    token NAME = "[A-Za-z]+";
    token DOC = r#""[^"\n]*""#;
    #[contextual] token "type";

    pub rule file = definition*;
    rule definition = DOC? "type" NAME ("{" field+ "}")?;
    rule field = DOC? NAME ":" NAME;
}

ll1::grammar! {
    mod tails;

    skip r"\s+";
    token NAME = "[a-z]+";

    pub rule file = statement*;
    rule statement
        = "if" NAME "then" statement* "end" "if" ";" | "<" NAME ">" statement* "</" NAME ">" | NAME ";";
}

/// The text of each top-level node, and how many errors there are.
fn items<R: ll1::Syntax<Text = str>>(tree: &ll1::Tree<'_, R>) -> (Vec<String>, usize) {
    let texts = tree.root().children().map(|node| node.text().trim_end().to_owned());
    (texts.collect(), tree.errors().len())
}

/// Checks that the top-level nodes of `expected`, one to a line, are just those.
macro_rules! assert_items {
    ($grammar:ident, $expected:expr, $errors:expr) => {
        let expected: Vec<String> = $expected.iter().map(|item| item.to_string()).collect();
        let input = expected.join("\n") + "\n";
        let tree = $grammar::tree::file(&input);
        assert_eq!(items(&tree), (expected, $errors), "{}", brief(tree.root()));
        assert_eq!(tree.errors()[0].to_string(), $grammar::file(&input).unwrap_err().to_string());
    };
}

#[test]
fn a_construct_that_is_left_open_ends_where_the_layout_says() {
    assert_items!(blocks, ["fn f {\n  let a = b;", "fn g {\n  let c = d;\n}", "let e = f;"], 1);
    assert_items!(blocks, ["fn f {", "fn g {", "fn h {\n}"], 1);
    assert_items!(query, ["query P {\n  a", "query Q { b }"], 1);

    let tree =
        blocks::tree::file("fn f {\n  if a {\n    let b = c;\n  let d = e;\n}\nlet x = y;\n");
    assert_eq!(
        brief(tree.root()),
        "file(statement(fn f block({ statement(if value(a) block({ statement(let b = value(c) ;) +RBrace)) \
         statement(let d = value(e) ;) })) statement(let x = value(y) ;))"
    );
}

#[test]
fn a_closer_is_found_missing_before_another_error() {
    assert_items!(blocks, ["fn f {\n  let a = b;", "let c = d;", "let e = f f;", "let g = h;"], 2);
}

#[test]
fn a_closer_that_is_too_deep_is_stray() {
    let tree = blocks::tree::file(
        "fn f {\n    let a = b;\n  }\n  let c = d;\n  let e = f;\n  let g = h;\n}\n",
    );
    let stray: Vec<_> = tree.tokens().filter(|leaf| leaf.is_stray() || leaf.is_missing()).collect();
    assert_eq!(format!("{stray:?}"), r#"[RBrace 24..25 "}" (stray)]"#);
}

#[test]
fn a_half_typed_line_borrows_nothing_from_the_next() {
    assert_items!(blocks, ["let", "let b = c;"], 1);
    assert_items!(blocks, ["let a = (b, (", "let b = c;"], 1);
    assert_items!(query, ["type", "enum Role { A }"], 1);
    assert_items!(offside, ["f(a,", "g(b)", "h"], 1);
    assert_items!(offside, ["def f():", "def g():\n  a", "def h():\n  b"], 1);
}

#[test]
fn a_half_typed_header_keeps_its_body() {
    assert_items!(blocks, ["fn\n  let a = b;\n}", "let c = d;"], 1);
    assert_items!(offside, ["def f(a\n  g(b)\n  h", "i"], 1);
}

#[test]
fn a_body_without_its_header_leaves_the_block_before_it_closed() {
    let before = "type A {\n  a: B\n}";
    for remnant in ["", "\nty"] {
        let input = format!("{before}{remnant}\n  b: C\n  c: D\n}}\ntype E\n");
        let tree = schema::tree::file(&input);
        let (texts, errors) = items(&tree);
        assert_eq!((&*texts[0], &*texts[2], errors), (before, "type E", 1), "{texts:?}");
        assert_eq!(tree.root().children().nth(1).unwrap().children().count(), 2);
    }
}

#[test]
fn an_optional_start_on_its_own_line_stays_with_its_item() {
    assert_items!(schema, ["type A {\n  a: B", "\"c\"\ntype C {\n  d: E\n}", "type F"], 1);
}

#[test]
fn a_closer_of_several_tokens_is_found_missing() {
    for (open, close) in [("if a then", "end if;"), ("<a>", "</a>")] {
        let input = format!("{open}\n  {open}\n    b;\n  {open}\n    c;\n  {close}\n{close}\nd;\n");
        let tree = tails::tree::file(&input);
        let counts: Vec<_> = tree.root().children().map(|node| node.children().count()).collect();
        assert_eq!(counts, [2, 0], "{}", brief(tree.root()));
        let second = open.len() + 3;
        let span = tree.errors()[0].opener().unwrap();
        assert!((second..second + open.len()).contains(&span.start), "{open}: {span:?}");
    }
}

#[test]
fn an_unclosed_string_spoils_its_own_line() {
    assert_items!(query, ["{\n a(x: \"ab) {\n b\n }\n}", "query Q { e }"], 1);
    assert_items!(query, ["{\n a(x: \"ab) {\n  b\n }\n}", "query Q { e }"], 1);
    assert_items!(blocks, ["let a = b;", "fn f {\n  /* a\n}", "let c = d;"], 1);
    // An unclosed string would otherwise run on to the next quote, and turn all that follows inside out.
    assert_items!(blocks, ["fn f {\n  let a = \"b;\n}", "let c = \"d e\";", "let f = \"g\";"], 1);
    assert_items!(offside, ["def f():\n  '''a b\n  c", "def g():\n  '''d e'''", "h"], 1);
}

#[test]
fn odd_layout_in_valid_parts_is_left_alone() {
    assert_items!(
        blocks,
        ["fn f {\nlet a = b;\nif c\n{\n}\n    }", "let = e;", "fn g {\nlet h =\ni;\n}"],
        1
    );
    assert_items!(blocks, ["fn all {\nlet a = b;\nlet c d;\nlet e = f;\n}"], 1);
}

#[test]
fn the_error_of_a_missing_closer_knows_its_opener() {
    let opener = |input| blocks::tree::file(input).errors()[0].opener();
    assert_eq!(opener("fn f {\n  if a {\n    let b = c;\n}\nlet x = y;\n"), Some(14..15));
    assert_eq!(opener("let a = (b, (c);"), Some(8..9));
    assert_eq!(opener("fn f { if a { }"), Some(5..6));
    assert_eq!(opener("fn f { let a b; }"), None);
    let input = "function f()\n  while a do\n    b()\n  c()\nend\nreturn f\n";
    assert_eq!(&input[lua::tree::chunk(input.as_bytes()).errors()[0].opener().unwrap()], "do");
}

#[test]
fn hostile_layouts_are_kept_whole() {
    for (name, input) in LAYOUTS {
        let input = input(3000);
        let tree = blocks::tree::file(&input);
        assert_eq!(tree.tokens().map(|leaf| leaf.text()).collect::<String>(), input, "{name}");
        let first = tree.errors().first().map(|error| error.to_string());
        assert_eq!(first, blocks::file(&input).err().map(|error| error.to_string()), "{name}");
    }
}

/// Measures as the suite `recovery` of `benches/` does. `claimed` has the percentages that
/// docs/performance.md gives for `KINDS`. The files can differ a little from those of the suite.
fn assert_survival(texts: Vec<String>, claimed: [f64; 4], parse: Parser<'_>) {
    let files = files(texts.into_iter().filter(|text| text.len() <= 60_000), parse);
    for (kind, claimed) in KINDS.into_iter().zip(claimed) {
        let percentage = survival(&edits(&files, kind, 500, 17, parse), parse);
        println!("{kind:?}: {percentage}% of the edits of {} files are survived", files.len());
        assert!(percentage >= claimed - 0.5, "{kind:?}: {percentage}%");
    }
}

#[test]
#[ignore = "needs the Debian packages lua-penlight and luarocks"]
fn real_lua_survives_typing() {
    assert_survival(real::lua_texts(), [100.0, 97.4, 99.6, 100.0], &|text| {
        let tree = lua::tree::chunk(text.as_bytes());
        outline(&tree, |node| matches!(node.rule(), lua::Rule::statement | lua::Rule::result))
    });
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn indented_json_survives_typing() {
    assert_survival(real::json_texts(), [100.0, 100.0, 99.0, 100.0], &|text| {
        let tree = json::tree::value(text);
        outline(&tree, |node| {
            node.rule() == json::Rule::member && node.parent() == Some(tree.root())
        })
    });
}
