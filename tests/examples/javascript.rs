mod against_acorn;
#[path = "../../examples/javascript/check.rs"]
mod check;
#[path = "../../examples/javascript/parser.rs"]
mod parser;

use parser::javascript::{self, Rule};

use crate::program::run;

/// The heading of the error of `source`, without the name of the file.
fn error(flags: &[&str], source: &str) -> String {
    let outcome =
        run("javascript", &[flags, &["-"]].concat(), source.as_bytes()).without_snippets();
    assert_eq!(outcome.status, Some(i32::from(!outcome.errors.is_empty())), "{outcome:?}");
    outcome.errors.replace("<stdin>:", "").trim_end().into()
}

#[test]
fn a_line_end_parts_statements_only_where_it_must() {
    for (source, expected) in [
        ("a\n(b)\n[c]\n`d`\n/e/g\n+f", 1),
        ("a\n++\nb", 2),
        ("a++\n(b)", 2),
        ("a /*\n*/ b\u{2028}c", 3),
        ("a => {}\n(b)", 2),
        ("a => {}\n/b/g", 2),
        ("var a\n/b/g", 2),
        ("{}/a/g", 2),
        ("async\nfunction f() {}", 2),
        ("async\na => b", 2),
        ("let\na", 1),
        ("if (a) let\nb", 2),
        ("do ; while (a) b", 2),
        ("a\n--> b\nc <!-- d\n/*\n*/ /**/ --> e", 2),
    ] {
        let tree = javascript::tree::script(source);
        assert_eq!(
            (tree.errors().len(), tree.root().children().count()),
            (0, expected),
            "{source}"
        );
    }
}

#[test]
fn a_slash_divides_after_an_operand() {
    let source = "a / b / c; if (a) /d/; (a) /e/ f; a++ /g/ h; `${/i/}${{} /j/ k}`; a /= /=/";
    let tree = javascript::tree::script(source);
    let regexes = tree.tokens().filter(|leaf| leaf.kind() == javascript::Token::REGEX);
    assert_eq!(Vec::from_iter(regexes.map(|leaf| leaf.text())), ["/d/", "/i/", "/=/"]);
}

#[test]
fn new_takes_the_first_arguments() {
    let tree = javascript::tree::script("new new a.b(c)(d).e?.(f)");
    let operands = tree.root().descendants().filter(|node| node.rule() == Rule::operand);
    assert_eq!(
        Vec::from_iter(operands.skip(1).map(|node| node.text())),
        ["new new a.b(c)(d).e", "new new a.b(c)(d)", "new a.b(c)", "a.b"]
    );
}

#[test]
fn what_looks_wrong_and_is_not_is_accepted() {
    for source in [
        "#!node\n--> a",
        " /**/ --> a\nwhile (a --> 0);",
        "let: async: yield: await: of: for (let in of) continue let",
        "let\nlet_; let = async, await(yield), get, set, static; let\n/a/g",
        "for (let of of of); for (of of of); for (async of => a;;); for ((async) of a); for (async.a of b);",
        "async function f() { for await (async of a); await /a/; (await a) ** b }",
        "for (var a = (b in c) in d); for (a ? b in c : d;;); for ([a = b in c] of d); for (a => { b in c };;);",
        "function* f() { yield\n/a/g; yield /a/; yield* of; yield of; `${yield}`; a ? yield : yield; () => yield }",
        "function* yield() { (function yield() {}) } async function await() {}",
        "async(a, ...b); async (a, ...[b]) => await a; async => async; async async => async; new async()",
        "({ get, set: a, async, get get() {}, set set(a) {}, async async() {}, async *if() {}, get() {}, await })",
        "class A { static; get; set\n*a() {} async\nb() {} static static() {} static async *#c() {} 'd' = 1\nstatic {} }",
        "class A extends (B, C) { #a; constructor() { () => super(#a in b, b?.#a, new.target) } b = super.c }",
        "[a, [b] = c, { d = 1, e: (f.g), ...h.i }, , ...[j]] = k; (a) = (b.c) += (d?.e).f = 1",
        "({ __proto__: a, __proto__: b } = { __proto__: c, __proto__, ['__proto__']: d })",
        "(a, [b, ...c] = d, { e = 1, f: { g }, ...h },) => {}; (...{ a }) => b; () => ({})",
        "a?.5:b; a?.b?.[c]?.(d).e; new a()?.b; (a?.b)`c`; (a || b) ?? c | d; (-a) ** -b; ++a ** b--",
        "if (a) function f() {} else function g() {} b: c: function h() {}",
        r"a`\u ${b} \1`; `$ $$ \${ $${a}$\0`; '\8\01\u{10FFFF}'; a.\u0069f; \u{61}\u0030; l\u0065t",
        "1..a; 010.a; 09.5; 0XaFn; 1_0.0_1e+1_0; .5e1",
        r"/[/]{(?=a)*\k\c[\d-a]]/; /(?<é>.)\k<\u00e9>\1[\u{1F600}-😁]\p{sc=Greek}{1,02}?/dgimsuy",
    ] {
        assert_eq!(error(&[], source), "", "{source}");
    }
    for source in [
        "import from, * as as from 'a'; import { as as b, if as c, 'd' as e, f, } from 'g'; import 'h'",
        "import('a'); import.meta.a; new import.meta.B(); await c; for await (d of e);",
        "export * as if from 'a'; export { default, 'b' as 'c' }\nfrom 'd'; export let e; export { e as f }",
        "export default async function () {} /a/",
        "export default async\nfunction f() {} // <!-- -->\n/* <!-- --> */",
    ] {
        assert_eq!(error(&["--module"], source), "", "{source}");
    }
}

#[test]
fn errors_say_where_and_why() {
    for (source, expected) in [
        (
            "a b",
            "1:3: expected an operator, a template, `(`, `.`, `,`, `[`, `:`, `;`, `?`, `=>`, `++`, `--`, end of input or a line end, found `b`",
        ),
        ("throw\na", "2:1: unexpected line end before `a`"),
        ("a\n=> b", "2:1: unexpected line end before `=>`"),
        ("async (a)\n=> b", "2:1: unexpected line end before `=>`"),
        (
            "for (a\n;b\n);",
            "3:1: expected an operator, a template, `(`, `.`, `,`, `[`, `;` or `?`, found `)`",
        ),
        ("function* f() { var yield }", "1:21: expected a name or a pattern, found `yield`"),
        ("async (a = await) => b", "1:1: only a name or parameters can precede `=>`"),
        (" #!node", "1:2: `#!` must be the very start of the file"),
        ("if (a) let\n[b] = c", "1:8: this declaration needs a block around it"),
        ("while (a) function f() {}", "1:11: this declaration needs a block around it"),
        ("if (a) b: function f() {}", "1:11: this declaration needs a block around it"),
        ("a: function* f() {}", "1:4: this declaration needs a block around it"),
        ("switch (a) { default: default: }", "1:23: a `switch` can have only one `default`"),
        ("const a", "1:7: this needs `=` and a value"),
        ("for (let [a];;);", "1:10: this needs `=` and a value"),
        ("let { a: [let] } = b", "1:11: only `var` can declare the name `let`"),
        ("for (var a, b of c);", "1:13: this loop can declare only one name or pattern"),
        ("for (let a = b in c);", "1:10: this cannot have a value, since the loop gives it one"),
        ("for (let.a of b);", "1:6: this needs parentheses before `of`"),
        ("for (async of a);", "1:6: this needs parentheses before `of`"),
        ("async () => { for await (a in b); }", "1:26: `for await` needs `of`"),
        ("return", "1:1: `return` needs a function around it"),
        ("a: { break }", "1:6: `break` needs a loop or a `switch` around it"),
        ("for (;;) () => { continue }", "1:18: `continue` needs a loop around it"),
        ("a: { for (;;) continue a }", "1:15: no loop around this `continue` has its label"),
        ("a: () => { break a }", "1:12: no statement around this `break` has its label"),
        ("a: a: ;", "1:4: a statement around this one has the same label"),
        ("a + b = c", "1:1: this cannot be assigned to"),
        ("a?.b.c++", "1:1: this cannot be assigned to"),
        ("([a]) = b", "1:1: this cannot be assigned to"),
        ("[a] += b", "1:1: this cannot be assigned to"),
        ("[...a,] = b", "1:2: in a pattern, nothing can follow this"),
        ("({ ...{ a } } = b)", "1:7: this cannot be assigned to"),
        ("({ a = 1 }).b = c", "1:4: only a pattern can have a default"),
        (r"({ __proto__: a, '__pr\x6fto__': b })", "1:18: an object can have only one `__proto__`"),
        ("({ #a: b })", "1:4: only a class has private names"),
        ("({ get a(b) {} })", "1:9: a getter takes no parameters"),
        ("({ set a(...b) {} })", "1:9: a setter takes one parameter, with no `...` or `,`"),
        ("(a,)", "1:1: these are parameters, so `=>` must follow them"),
        ("a + b => c", "1:1: only a name or parameters can precede `=>`"),
        ("([a.b]) => c", "1:3: this cannot be a parameter"),
        ("((a)) => b", "1:2: this cannot be a parameter"),
        ("function* f() { (a = yield) => b }", "1:22: parameters cannot use `yield`"),
        (
            "async function f(a = await b) {}",
            "1:22: parameters and static blocks cannot use `await`",
        ),
        ("a ?? b && c", "1:6: next to `??`, this needs parentheses"),
        ("-a ** b", "1:1: before `**`, this needs parentheses"),
        ("a? .b", "1:4: nothing can stand between `?` and `.`"),
        ("a?.b`c`", "1:5: a template cannot follow `?.`"),
        ("new a?.b()", "1:6: `new` needs its arguments before `?.`"),
        ("new.target", "1:1: `new.target` needs a function around it"),
        ("import.meta", "1:1: only a module has `import.meta`"),
        ("function f() { super.a }", "1:16: `super` needs a method around it"),
        (
            "class A { constructor() { super() } }",
            "1:27: only the constructor of a derived class can call `super`",
        ),
        (
            "class A { constructor() {} 'constructor'() {} }",
            "1:28: a class can have only one constructor",
        ),
        ("class A { get constructor() {} }", "1:15: a constructor must be a plain method"),
        ("class A { constructor }", "1:11: a field cannot be called `constructor`"),
        ("class A { #constructor }", "1:11: a private name cannot be `#constructor`"),
        ("class A { static prototype() {} }", "1:18: a static member cannot be called `prototype`"),
        ("class A { a = () => arguments }", "1:21: a field or a static block has no `arguments`"),
        ("class A { static { await a } }", "1:20: parameters and static blocks cannot use `await`"),
        ("class A { #a = 1 + #a in b }", "1:20: a private name must be all that is left of `in`"),
        ("class A { #a = delete (b.#a) }", "1:16: a private member cannot be deleted"),
        ("class A { #a = super.#a }", "1:16: `super` has no private members"),
        ("3in a", "1:2: a word cannot touch a number"),
        (r"\u0069f", "1:1: this word is reserved"),
        (r"function* f() { yi\u0065ld }", "1:17: this word is reserved"),
        (r"a\u0020", "1:1: this name has an escape of a character that it cannot hold"),
        (r"\uD835\uDC00", "1:1: this name has an escape of a character that it cannot hold"),
        (r"'\x4'", r"1:2: `\x` needs 2 hexadecimal digits"),
        (r"'\u{110000}'", r"1:2: `\u` needs 4 hexadecimal digits, or up to 10FFFF in braces"),
        (r"`${a}\1`", "1:6: a template cannot escape a digit"),
        ("/a/gg", "1:1: the flags of a regular expression are `dgimsuy`, each at most once"),
        ("/(a/", "1:1: this regular expression lacks a `)`"),
        ("/a)/", "1:1: this regular expression lacks a `(`"),
        ("/^*/", "1:1: this regular expression repeats nothing"),
        ("/a{2,1}/", "1:1: this regular expression has bounds in the wrong order"),
        ("/[b-a]/", "1:1: this regular expression has an invalid range"),
        ("/[😀-😁]/", "1:1: this regular expression has an invalid range"),
        ("/a{/u", "1:1: with the flag `u`, a lone bracket needs a backslash"),
        (r"/\-/u", "1:1: this regular expression has an invalid escape"),
        (r"/(?<a>.)\k<b>/", "1:1: this regular expression refers to a group that it does not have"),
        ("/(?<a>.)(?<a>.)/", "1:1: this regular expression has two groups of one name"),
        ("/(?<1>.)/", "1:1: this regular expression has an invalid name of a group"),
        ("/(?i)/", r"1:1: in a regular expression, this `(?` or `\k` needs a `<name>`"),
    ] {
        assert_eq!(error(&[], source), expected, "{source}");
    }
}

#[test]
fn a_module_has_errors_of_its_own() {
    for (source, expected) in [
        ("a <!-- b", "1:3: a module cannot have HTML comments"),
        ("a\n/**/ --> b", "2:6: a module cannot have HTML comments"),
        ("() => await", "1:7: this word is reserved"),
        ("export { if }", "1:10: only `export … from` can export this"),
        ("export { 'a' }", "1:10: only `export … from` can export this"),
        (r"export * as '\uD800' from 'a'", "1:13: this name holds half of a surrogate pair"),
        ("{ import a from 'b' }", "1:10: expected `(` or `.`, found `a`"),
    ] {
        assert_eq!(error(&["--module"], source), expected, "{source}");
    }
}

#[test]
fn deep_and_long_input_overflows_no_stack() {
    let nest = |open: &str, inner, close: &str| open.repeat(10_000) + inner + &close.repeat(10_000);
    let labels: String = (0..10_000).map(|n| format!("a{n}: ")).collect();
    let source = [
        nest("[", "a", "]") + " = b",
        format!("let {} = b", nest("{a: ", "a", "}")),
        format!("({}) => b", nest("[", "a", " = b]")),
        nest("(", "a", ")") + "++",
        nest("a => ", "a", ".b`c`"),
        nest("(a = ", "a", ")"),
        format!("/{}/", nest("(", "a", ")")),
        labels + "for (;;) continue a0",
    ];
    assert_eq!(error(&[], &source.join(";\n")), "");
}
