//! `&x` and `!x`.

use crate::message;

ll1::grammar! {
    #[ast]
    mod script;

    skip r"\s+";
    skip r"/\*" until "*/";
    token NAME as "a name" = r"[a-z]+";

    pub rule program -> Vec<String> = (s:statement end { s })*;
    rule end = #[variant(Written)] ";" | #[variant(Closer)] &("}" | <end>) | #[variant(Line)] #[fallback] &<newline>;
    #[recover("?".to_owned())]
    rule statement -> String
        = "{" all:program "}" { format!("{{{}}}", all.join("; ")) }
        | "return" value:(!<newline> e:expr { e })? { format!("return {value:?}") }
        | "throw" !<newline> e:expr { format!("throw {e}") }
        | !"{" e:expr { e };
    rule expr -> String
        = #[left(1)] a:expr "-" b:expr { format!("({a} - {b})") }
        | #[prefix(2)] "-" a:expr { format!("(-{a})") }
        | #[prefix(2)] "++" a:expr { format!("(++{a})") }
        | #[left(3)] a:expr !<newline> "++" { format!("({a}++)") }
        | "{" "}" { "object".to_owned() }
        | name:NAME { name.to_owned() };
}

fn statements(text: &str) -> Vec<String> {
    let statements = script::program(text).unwrap();
    assert!(script::tree::program(text).errors().is_empty());
    let (recovered, errors) = script::recover::program(text);
    assert_eq!((recovered.as_ref(), errors.len()), (Some(&statements), 0));
    statements
}

#[test]
fn an_assertion_narrows_what_an_alternative_starts_with() {
    assert_eq!(statements("{}; a - {}"), ["{}", "(a - object)"]);
}

#[test]
fn a_line_end_counts_wherever_it_lies_in_the_skipped_text() {
    for gap in ["\n", "\r", " \r\n ", "\u{2028}", "\u{2029}", " /* \n */ ", "/**/\n/**/"] {
        assert_eq!(statements(&format!("return{gap}a")), ["return None", "a"], "{gap:?}");
        assert_eq!(statements(&format!("a{gap}++b")), ["a", "(++b)"], "{gap:?}");
    }
    for gap in [" ", "\u{85}", "\x0B\x0C", " /* é */ "] {
        assert_eq!(statements(&format!("return{gap}a")), [r#"return Some("a")"#], "{gap:?}");
    }
}

#[test]
fn an_operator_takes_its_token_before_a_fallback_does() {
    assert_eq!(statements("a\n-b"), ["(a - b)"]);
    assert_eq!(statements("a;\n-b"), ["a", "(-b)"]);
    assert_eq!(statements("{}\n-b"), ["{}", "(-b)"]);
}

#[test]
fn an_error_is_at_the_token_that_fails_and_says_when_a_line_end_is_to_blame() {
    for (text, wanted) in [
        ("a b", "1:3: expected `;`, `-`, `++`, end of input or a line end, found `b`"),
        ("{ a ?", "1:5: expected `;`, `}`, `-` or `++`, found `?`"),
        ("throw\n a", "2:2: unexpected line end before `a`"),
        ("throw\n", "1:6: unexpected line end before end of input"),
    ] {
        assert_eq!(message(script::program(text)), wanted);
        assert_eq!(script::tree::program(text).errors()[0].to_string(), wanted);
    }
}

#[test]
fn what_can_come_depends_on_the_line() {
    let same_line = ["`;`", "`-`", "`++`", "end of input"];
    assert_eq!(script::expected::program("a ").unwrap(), same_line);
    assert!(script::expected::program("a\n").unwrap().contains(&"a name"));
    let completed = |text: &str| {
        let completion = script::complete::program(text, text.len());
        Vec::from_iter(completion.candidates().map(|each| each.token().name()))
    };
    assert_eq!(completed("a "), same_line[..3]);
    assert!(completed("a\n").contains(&"`return`"));
    assert!(completed("throw\n").is_empty());
}

#[test]
fn an_assertion_has_no_leaf_and_a_view_tells_which_held() {
    let tree = script::tree::program("a; b \n{ c }");
    let ends =
        tree.root().descendants().filter_map(|node| Some((script::ast::End::cast(node)?, node)));
    let ends = ends.map(|(end, node)| match end {
        script::ast::End::Written(_) => ("written", node.span()),
        script::ast::End::Closer(_) => ("closer", node.span()),
        script::ast::End::Line(_) => ("line", node.span()),
    });
    let wanted = [("written", 1..2), ("line", 4..4), ("closer", 9..9), ("closer", 11..11)];
    assert_eq!(Vec::from_iter(ends), wanted);
}

#[test]
fn recovery_keeps_the_statements_of_other_lines() {
    let (values, errors) = script::recover::program("a\n? b\nc - c - c d\ne - e - e\nf");
    assert_eq!(values.unwrap(), ["a", "b", "((c - c) - c)", "d", "((e - e) - e)", "f"]);
    assert_eq!(Vec::from_iter(errors.iter().map(|error| error.span().start)), [2, 16]);
}

#[test]
fn generated_inputs_are_valid_and_use_line_ends() {
    let texts = Vec::from_iter((0..200).map(|seed| script::generate::program(seed, 30)));
    texts.iter().for_each(|text| _ = statements(text));
    let needs_line = |text: &&String| {
        script::program(&text.replace(['\n', '\r', '\u{2028}', '\u{2029}'], " ")).is_err()
    };
    assert!(texts.iter().filter(needs_line).count() > 50);
}

ll1::grammar! {
    mod lines;

    skip r"\s+";
    token NUM = r"[0-9]+";

    pub rule all -> Vec<Vec<&'input str>> = (first:NUM rest:(!<newline> n:NUM { n })* &<newline> { [vec![first], rest].concat() })*;
}

#[test]
fn the_end_of_the_input_may_come_after_a_line_end() {
    assert_eq!(lines::all("1 2\n3\n").unwrap(), [vec!["1", "2"], vec!["3"]]);
    assert_eq!(message(lines::all("1 2")), "1:4: expected NUM or a line end, found end of input");
    for seed in 0..20 {
        assert!(!lines::all(&lines::generate::all(seed, 5)).unwrap().is_empty());
    }
}

ll1::grammar! {
    #[bytes]
    mod bytes;

    skip r"[ \n\xE2\x80\xA8]+";

    pub rule pair -> bool = "a" broken:(&<newline> { true } | !<newline> { false }) "b" { broken };
}

#[test]
fn only_lf_and_cr_end_a_line_of_bytes() {
    assert!(bytes::pair(b"a\nb").unwrap());
    assert!(!bytes::pair("a\u{2028}b".as_bytes()).unwrap());
}

ll1::grammar! {
    mod words;

    skip " +";
    token NAME as "a name" = r"[a-z]+";
    #[contextual] token "let", "to";

    pub rule statement -> &'static str = "let" NAME { "declaration" } | !"let" NAME "=" NAME { "assignment" };
    pub rule range -> Vec<&'input str> = a:(!"to" n:NAME { n })* &"to" b:NAME+ { [a, b].concat() };
}

#[test]
fn a_soft_keyword_in_an_assertion_stands_for_its_word() {
    assert_eq!(words::statement("let let").unwrap(), "declaration");
    assert_eq!(words::statement("letter = let").unwrap(), "assignment");
    assert_eq!(message(words::statement("let = a")), "1:5: expected a name, found `=`");
    assert_eq!(words::range("a let to to b").unwrap(), ["a", "let", "to", "to", "b"]);
    assert_eq!(message(words::range("a tool")), "1:7: expected a name, found end of input");
    let tree = words::tree::range("a to");
    assert!(tree.tokens().all(|leaf| leaf.is_skipped() || leaf.kind() == words::Token::NAME));
    assert_eq!(words::GRAMMAR.tokens(), ["a name", "`let`", "`=`", "`to`"]);
    assert!((0..20).all(|seed| words::range(&words::generate::range(seed, 4)).is_ok()));
}

ll1::grammar! {
    mod plain;

    skip " +";
    token NAME = r"[a-z]+";

    rule before<x> = NAME &x;
    pub rule label = before<(":" | <end>)>;
    pub rule last = before<<end>>;
    pub rule call -> bool = #[lookahead(NAME !"(")] NAME "."? { false } | NAME "(" ")" { true };
    pub rule long -> bool = #[lookahead(NAME "." NAME &<end>)] NAME "." NAME { true } | NAME ++ "." { false };
}

#[test]
fn a_prefix_may_end_at_an_assertion() {
    assert_eq!(plain::prefix::label("ab : c").unwrap().1, 2);
    assert_eq!(plain::prefix::last("ab ").unwrap().1, 2);
    assert_eq!(message(plain::prefix::last("ab ?")), "1:4: expected end of input, found `?`");
}

#[test]
fn a_trial_may_end_in_an_assertion() {
    assert_eq!(["f", "f.", "f()"].map(|text| plain::call(text).unwrap()), [false, false, true]);
    assert_eq!(plain::prefix::call("f ?").unwrap(), (false, 1));
    assert_eq!(["a.b", "a.b.c", "a"].map(|text| plain::long(text).unwrap()), [true, false, false]);
    assert_eq!(plain::prefix::long("a.b ?").unwrap(), (false, 3));
}

ll1::grammar! {
    mod touching;

    skip r"\s+";
    token NUM = r"[0-9]+";
    token UNIT = r"[a-z]+";

    pub rule sizes -> Vec<&'input str> = size ++ ",";
    #[no_skip] rule size -> &'input str = $(NUM (UNIT | &("," | <end>)));
}

#[test]
fn an_assertion_sees_a_token_that_does_not_touch() {
    assert_eq!(touching::sizes("1px, 2 , 3 ").unwrap(), ["1px", "2", "3"]);
    assert_eq!(message(touching::sizes("1 px")), "1:3: expected `,` or end of input, found `px`");
    assert!(touching::tree::sizes("1px, 2 , 3 ").errors().is_empty());
}

ll1::grammar! {
    mod listed;

    extern char { "a" = 'a'; "b" = 'b'; }

    pub rule all -> usize = pairs:("a" !"a" "b"?)* { pairs.len() };
}

#[test]
fn assertions_work_with_an_extern_lexer() {
    let tokens =
        |text: &'static str| text.char_indices().map(|(at, each)| (Ok::<_, ()>(each), at..at + 1));
    assert_eq!(listed::all(tokens("aba")).unwrap(), 2);
    assert_eq!(
        message(listed::all(tokens("aa"))),
        "byte 1: expected `b` or end of input, found `a`"
    );
}
