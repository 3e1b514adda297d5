mod against_luac;
mod limits;
mod literals;
#[path = "../../examples/lua/parser.rs"]
mod parser;
#[path = "../../examples/lua/print.rs"]
mod print;

use parser::ast::{ExprKind, Statement};
use parser::lua;

use crate::program::{Outcome, run};

/// The printed tree of `source` on one line, without the brackets of the outermost block.
fn tree(source: &str) -> String {
    let tree = print::Tree(&lua::chunk(source.as_bytes()).unwrap()).to_string();
    tree[1..tree.len() - 1].lines().map(str::trim_start).collect()
}

fn message(source: &str) -> String {
    lua::chunk(source.as_bytes()).unwrap_err().to_string()
}

#[test]
fn every_statement_has_its_tree() {
    for (source, expected) in [
        ("", ""),
        ("; break goto a ::a:: return;", "(empty)(break)(goto a)(label a)(return [])"),
        ("a, b.c = nil, ...", "(assign [a (suffixed b [(field c)])] [nil ...])"),
        ("local a <const>, b, c <close>", "(local [(const a) b (close c)] [])"),
        ("do local a = true end", "(do [(local [a] [true])])"),
        ("while a do end repeat ; until false", "(while a [])(repeat [(empty)] false)"),
        ("if a then elseif b then ; else end", "(if [(when a []) (when b [(empty)])] [])"),
        ("for i = 1, 2 do end for i = 1, 2, 3 do end", "(for i 1 2 - [])(for i 1 2 3 [])"),
        ("for a, b, c in d, e do end", "(for-in [a b c] [d e] [])"),
        ("function a.b:c(d, e, ...) end", "(define [a b] c (function [d e ...] []))"),
        ("local function a() end", "(define-local a (function [] []))"),
        (
            "a:b'c'{}[1]()",
            r#"(suffixed a [(method b ["c"]) (call [(table [])]) (index 1) (call [])])"#,
        ),
        ("return {a, b = 1; [c] = 2,}", "(return [(table [a (named b 1) (keyed c 2)])])"),
        ("a = b\n(c)()", "(assign [a] [(suffixed b [(call [c]) (call [])])])"),
        ("a = 1\n(c)()", "(assign [a] [1])(suffixed (parenthesized c) [(call [])])"),
    ] {
        assert_eq!(tree(source), expected, "{source}");
    }
}

#[test]
fn operators_bind_as_the_manual_says() {
    for (source, expected) in [
        (
            "a or b and c < d | e ~ f & g << h .. i + j * -k ^ l",
            "(Or a (And b (Less c (BitOr d (BitXor e (BitAnd f (ShiftLeft g (Concat h (Add i (Multiply j (Negate (Power k l))))))))))))",
        ),
        (
            "#a ^ b % c - d .. e >> f & g ~ h | i ~= j and k or l",
            "(Or (And (NotEqual (BitOr (BitXor (BitAnd (ShiftRight (Concat (Subtract (Modulo (Length (Power a b)) c) d) e) f) g) h) i) j) k) l)",
        ),
        ("a / b // c", "(FloorDivide (Divide a b) c)"),
        ("a <= b >= c > d == e", "(Equal (Greater (GreaterOrEqual (LessOrEqual a b) c) d) e)"),
        ("a .. b .. c", "(Concat a (Concat b c))"),
        ("a ^ b ^ ~c * d", "(Multiply (Power a (Power b (BitNot c))) d)"),
        ("not a == b", "(Equal (Not a) b)"),
    ] {
        assert_eq!(tree(&format!("return {source}")), format!("(return [{expected}])"));
    }
}

#[test]
fn spans_cover_the_text_of_their_nodes() {
    let mut source = b"\xEF\xBB\xBF#!lua\n return (a) + -b.c - 1 , 'd' ; --".to_vec();
    parser::blank_script_line(&mut source);
    let text = |span: &std::ops::Range<usize>| str::from_utf8(&source[span.clone()]).unwrap();
    let chunk = lua::chunk(&source).unwrap();
    assert_eq!(text(&chunk[0].span), "return (a) + -b.c - 1 , 'd' ;");
    let Statement::Return(values) = &chunk[0].value else { panic!("{chunk:?}") };
    let ExprKind::Binary { first, rest } = &values[0].value else { panic!("{chunk:?}") };
    let texts =
        [&values[0], first, &rest[0].1, &rest[1].1, &values[1]].map(|expr| text(&expr.span));
    assert_eq!(texts, ["(a) + -b.c - 1", "(a)", "-b.c", "1", "'d'"]);
}

#[test]
fn errors_say_where_and_why() {
    let no_variable = "1:1: only a name, a field or an index can be assigned to";
    let no_name = "1:4: a key that is not a name must stand in `[` and `]`";
    for (source, expected) in [
        ("f()\n  a.b", "2:3: this is no statement: it must be called or assigned to"),
        ("(f())", "1:1: this is no statement: it must be called or assigned to"),
        ("f() = 1", no_variable),
        ("a, (b) = 1", no_variable),
        ("f{ a.b = 1 }", no_name),
        ("f{ (a) = 1 }", no_name),
        ("local a <static>", "1:9: expected `<const>` or `<close>`, found `<static>`"),
        ("local a <close>, b <close>", "1:1: only one variable of a `local` can be `<close>`"),
        ("function f(..., a) end", "1:15: expected `)`, found `,`"),
        ("function f(a,) end", "1:14: expected a name or `...`, found `)`"),
        ("for a do end", "1:7: expected `,`, `=` or `in`, found `do`"),
        ("return; f()", "1:9: expected end of input, found `f`"),
    ] {
        assert_eq!(message(source), expected, "{source}");
    }
}

#[test]
fn only_the_first_line_of_a_file_may_start_with_a_hash() {
    let check = |source| run("lua", &["--ast", "-"], source);
    for source in [&b"#!/usr/bin/lua\r\n;"[..], b"\xEF\xBB\xBF#!lua\n;", b"# caf\xE9 [[\n;"] {
        assert_eq!(check(source), Outcome::success("[\n  (empty)]"));
    }
    assert_eq!(check(b"#!lua\r;\r"), Outcome::success("[\n  (empty)]"));
    assert_eq!(check(b"#!lua\r;\n"), Outcome::success("[]"));
    assert_eq!(check(b"#"), Outcome::success("[]"));
    assert_eq!(
        check(b"#!lua\ngoto 1").without_snippets(),
        Outcome::failure("<stdin>:2:6: expected a name, found `1`")
    );
    for (source, place) in [(&b" #!lua"[..], "<stdin>:1:2: "), (b"#\n#!lua", "<stdin>:2:1: ")] {
        assert!(check(source).errors.starts_with(place), "{:?}", check(source));
    }
}

#[test]
fn a_flag_lists_every_error() {
    let source = b"a() = 1\nif x == 1 f() end\nlocal t = {1, 2 3}\nreturn t + + 1\n";
    let places = |flags: &[&str]| {
        let errors = run("lua", flags, source).without_snippets().errors;
        errors.lines().map(|line| line.split(' ').next().unwrap()).collect::<String>()
    };
    assert_eq!(places(&["-"]), "<stdin>:1:1:");
    assert_eq!(
        places(&["--all-errors", "-"]),
        "<stdin>:1:1:<stdin>:2:11:<stdin>:3:17:<stdin>:4:12:"
    );
}

#[test]
fn the_command_checks_every_file() {
    let sample = "examples/lua/sample.lua";
    let silence = Outcome { status: Some(0), output: String::new(), errors: String::new() };
    assert_eq!(run("lua", &[sample, sample], b""), silence);

    let outcome = run("lua", &["no/such.lua", sample, "-"], b"\xFF\xFE;\0");
    let errors: Vec<_> = outcome.errors.lines().collect();
    assert_eq!((outcome.status, errors.len()), (Some(1), 2));
    assert!(errors[0].starts_with("no/such.lua: cannot read it: "), "{errors:?}");
    assert_eq!(errors[1], "<stdin>:1:1: not UTF-8: it looks like UTF-16; save it as UTF-8");

    assert!(run("lua", &["--tree", sample], b"").errors.starts_with("usage: lua "));
}
