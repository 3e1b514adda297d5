mod against_cpython;
#[path = "../../examples/python/check.rs"]
mod check;
#[path = "../../examples/common/mod.rs"]
mod common;
#[path = "../../examples/python/encoding.rs"]
mod encoding;
#[path = "../../examples/python/parser.rs"]
mod parser;

use parser::python::Rule;

use crate::program::{Outcome, run};

/// The headings of the errors of `source`, without the name of the file.
fn errors(flags: &[&str], source: impl AsRef<[u8]>) -> String {
    let outcome = run("python", &[flags, &["-"]].concat(), source.as_ref()).without_snippets();
    assert_eq!(outcome.status, Some(i32::from(!outcome.errors.is_empty())), "{outcome:?}");
    outcome.errors.replace("<stdin>:", "").trim_end().into()
}

#[test]
fn what_one_token_cannot_decide_is_accepted() {
    for source in [
        "match (a, b):\n  case [c, *_] | {1: d, **e} | F(g, h=-1 + 2j) if case: match(type)",
        "match[a]: int = match * b\ntype type[T: int = a, *U, **V] = type(a)",
        "with (a as b, c,): pass\nwith (a, b) as c, (d): pass\nasync with (yield): pass",
        "try: pass\nexcept* A as b: pass",
        "f(a, b := 1, *c, d=1, *e, **f)[g := 1, ::, *h]; {a := 1}; {a: 1, **b}; f(a for a in b)",
        r#"f"{a:#x} {b:=9} {c = !r:{d}} {{ {f"{e}"} \N{EM DASH}" rf'\N{a}' f'''{a # it's
            }' '' '''"#,
        "(a), [b.c, *d[0]], () = e = 1if f else 2; (a) += 1; del (a), [b]",
        "def f(a, b=1, /, c=2, *d: *D, e, f=3, **g,): lambda *, a: 1",
        "if a:\n\\\n  b\n  c\nif d:\n        e\n\t\\\n f",
        r"b'\N \u'; r'\x'; '\\x \d'",
    ] {
        assert_eq!(errors(&[], source), "", "{source}");
    }
}

#[test]
fn errors_say_where_and_why() {
    for (source, expected) in [
        ("a + not b", "1:5: expected an expression, found `not`"),
        ("if a:\nb", "2:1: expected an indented block, found `b`"),
        ("if a:\n\tb\n\t\\\nc", "4:1: the depth of this line depends on the width of a tab"),
        ("a, f(), 1 = b", "1:4: this cannot be assigned to"),
        ("a = [b for b in c] = d", "1:5: this cannot be assigned to"),
        ("for a, (b + c) in d: pass", "1:9: this cannot be assigned to"),
        ("del (a, *b)", "1:9: this cannot be deleted"),
        ("(a,) += 1", "1:1: this must be one name, attribute or subscript"),
        ("[a]: b", "1:1: this must be one name, attribute or subscript"),
        ("def f(a=1, b): pass", "1:12: this parameter needs a default, as one before it has"),
        ("lambda **a, b: 1", "1:13: no parameter can follow the one with `**`"),
        ("lambda *a, /: 1", "1:12: `/` can come once, after a parameter and before `*`"),
        ("lambda *a, *b: 1", "1:12: `*` can come only once"),
        ("lambda *, **a: 1", "1:8: a named parameter must follow a bare `*`"),
        ("f(a=1, b)", "1:8: a positional argument cannot follow a keyword argument"),
        ("f(**a, *b)", "1:8: a positional argument cannot follow `**`"),
        ("f(a for a in b,)", "1:3: this generator needs parentheses of its own"),
        ("class A(a for a in b): pass", "1:9: this generator needs parentheses of its own"),
        ("match a:\n case b as _: pass", "2:12: `_` cannot capture a value"),
        ("match a:\n case _.b: pass", "2:7: the wildcard `_` is no class and has no attributes"),
        ("match a:\n case B(c=1, d): pass", "2:14: a positional pattern cannot follow a keyword"),
        ("match a:\n case {**b, 1: c}: pass", "2:13: nothing can follow `**` here"),
        ("f'a' b'b'", "1:6: bytes and text cannot be joined"),
        ("b'é'", "1:3: bytes can hold only ASCII characters"),
        (r"b'\\\x4'", r"1:5: `\x` needs 2 hexadecimal digits"),
        (r"f'\u12{a}'", r"1:3: `\u` needs 4 hexadecimal digits"),
        (r"'\U00110000'", r"1:2: `\U` needs 8 hexadecimal digits, up to 0010FFFF"),
        (r"'\N{}'", r"1:2: `\N` needs a character's name in braces"),
        ("f'{a!x}'", "1:6: a conversion is `!s`, `!r` or `!a`"),
        ("f'{a, lambda: b}'", "1:7: a lambda in an f-string needs parentheses"),
        ("f'{a:{b:{c:{d}}}}'", "1:12: formats can nest only two deep"),
        ("a = 1 \\\n", "1:7: no line follows this `\\`"),
        (
            "a 1",
            "1:3: expected an operator, end of line, `:`, `;`, `=`, `,`, `.`, `(`, `if` or `[`, found `1`",
        ),
        ("raise 1from a", "1:7: a blank must follow this number"),
        ("a\n#\0", "2:2: a null byte cannot stand in source code"),
    ] {
        assert_eq!(errors(&[], source), expected, "{source}");
    }
}

#[test]
fn a_file_is_read_in_the_encoding_that_it_declares() {
    for (source, expected) in [
        (&b"#!python\r# -*- coding: Latin_1 -*-\rcaf\xE9 = 1"[..], ""),
        (b"# coding: latin-1-unix\ncaf\xE9 = 1", ""),
        (b"# coding: latin-11", "1:1: the encoding `latin-11` is unknown"),
        (b"# coding: latin1\n\x8A", "2:1: expected a statement or end of input, found `\\u{8a}`"),
        (b"# coding=koi8-r\n\xF0 = $", "2:5: expected an expression or `yield`, found `$`"),
        (b"\xEF\xBB\xBF# coding: utf-8\n", ""),
        (b"a\n# coding: none", ""),
        (b"\n# coding: none", "2:1: the encoding `none` is unknown"),
        (b"# coding: ascii\n'\xC3\xA9'", "2:2: not ascii, as declared"),
        (b"# coding: euc-jp\n'\xFF'", "2:2: not euc-jp, as declared"),
        (b"'\xE9'", "1:2: not UTF-8: byte 0xE9 is no character"),
        (
            b"\xEF\xBB\xBF# coding: latin-1",
            "1:1: the encoding `latin-1` must be written `utf-8` after a byte-order mark",
        ),
    ] {
        assert_eq!(errors(&[], source), expected, "{}", source.escape_ascii());
    }
}

#[test]
fn a_flag_lists_every_error_in_source_order() {
    let source = "f() = 1\nif a\n  b = [1, 2 3]\nf(a=1, b)\nc + = 1\n";
    let places = |flags| {
        errors(flags, source)
            .lines()
            .map(|line| line.split(' ').next().unwrap())
            .collect::<String>()
    };
    assert_eq!(places(&[]), "1:1:");
    assert_eq!(places(&["--all-errors"]), "1:1:2:5:3:13:4:8:5:5:");
    assert!(
        errors(&["--all-errors"], "1 = 1\n".repeat(2000)).ends_with("\n1001:1: too many errors")
    );
}

#[test]
fn the_outline_nests_and_survives_errors() {
    let source =
        "@a\r\nclass B:\r\n  if c:\r\n    async def d():\r\n      def e(): pass\r\ndef f(): pass";
    let outline =
        "<stdin>\n    2  class B\n    4      async def d\n    5          def e\n    6  def f";
    assert_eq!(run("python", &["--outline", "-"], source.as_bytes()), Outcome::success(outline));

    let broken = run("python", &["--outline", "-"], source.replace("d():", "d(:").as_bytes());
    assert_eq!((broken.status, broken.output.trim_end()), (Some(1), outline));
}

#[test]
fn a_match_without_its_colon_has_one_error_and_keeps_its_cases() {
    let source = "match x\n  case 1: a\n  case [b]: c\n  case _: d\ne\n";
    let tree = parser::python::tree::file(source);
    assert!(tree.errors().iter().map(|error| error.span().start).eq([7]));
    let cases = tree.root().descendants().filter(|node| node.rule() == Rule::case_clause);
    assert_eq!(cases.count(), 3);
}

#[test]
fn depth_has_the_limits_of_python_and_overflows_no_stack() {
    let nest = |depth| format!("{}a{} = 1", "[".repeat(depth), "]".repeat(depth));
    assert_eq!(errors(&[], nest(200)), "");
    assert_eq!(errors(&[], nest(30_000)), "1:201: brackets can nest only 200 deep");

    let blocks =
        |depth| (0..depth).map(|n| format!("if a:\n {}", " ".repeat(n))).collect::<String>() + "b";
    assert_eq!(errors(&[], blocks(99)), "");
    assert_eq!(errors(&[], blocks(100)), "101:101: blocks can nest only 99 deep");

    assert_eq!(errors(&[], "1".repeat(4300)), "");
    assert_eq!(errors(&[], "1".repeat(4301)), "1:1: a decimal integer can have only 4300 digits");
}
