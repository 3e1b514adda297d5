//! `#[lookahead]` and `#[lookahead(…)]`.

use ll1::ErrorKind;

use crate::{message, on_small_stack};

ll1::grammar! {
    mod two;
    skip " +";
    token NAME = "[a-z]+";

    pub rule argument -> String = #[lookahead] n:NAME "=" e:expr { format!("{n}:{e}") } | expr;
    pub rule expr as "an expression" -> String
        = #[lookahead] #[nonassoc(1)] a:expr "not" "in" b:expr { format!("({a} !in {b})") }
        | #[left(2)] a:expr "not" "null" { format!("({a} !null)") }
        | #[left(3)] a:expr "+" b:expr { format!("({a} + {b})") }
        | n:NAME { n.into() }
        | "(" e:expr ")" { e };
    pub rule node -> usize = "{%" "if" "%}" n:body "{%" "end" "%}" { 1 + n } | NAME { 0 };
    rule body -> usize = #[lookahead] all:node* { all.iter().sum() };
    pub rule path -> (Vec<&str>, bool) = #[lookahead] all:NAME ++ "." star:("." "*")? { (all, star.is_some()) };
}

#[test]
fn the_second_token_decides() {
    assert_eq!(two::argument("a = b + c").unwrap(), "a:(b + c)");
    assert_eq!(two::argument("a + b").unwrap(), "(a + b)");
    assert_eq!(
        two::expr("a + b not null not in c not null").unwrap(),
        "(((a + b) !null) !in (c !null))"
    );
    assert_eq!(two::node("{% if %} a {% if %} {% end %} {% end %}").unwrap(), 2);
    assert_eq!(two::path("a.b.*").unwrap(), (vec!["a", "b"], true));
    assert_eq!(two::prefix::argument("a ?").unwrap(), ("a".into(), 1));

    let tree = two::tree::node("{% if %} {% if %} {% end %} {% end %}");
    let bodies = tree.root().descendants().filter(|node| node.rule() == two::Rule::body);
    assert_eq!(bodies.map(|body| body.span()).collect::<Vec<_>>(), [9..27, 17..17]);
}

#[test]
fn errors_list_what_could_come_either_way() {
    let cases = [
        (message(two::argument("a b")), "1:3: expected `=`, `not`, `+` or end of input, found `b`"),
        (message(two::argument(")")), "1:1: expected an expression or NAME, found `)`"),
        (message(two::expr("a not b")), "1:7: expected `in` or `null`, found `b`"),
        (message(two::expr("a not in b not in c")), "1:16: expected `null`, found `in`"),
        (message(two::node("{% if %} {% a")), "1:13: expected `if` or `end`, found `a`"),
    ];
    cases.iter().for_each(|(found, wanted)| assert_eq!(found, wanted));
    assert_eq!(two::tree::argument("a b").errors()[0].to_string(), cases[0].1);
    assert_eq!(two::expected::argument("a").unwrap(), ["`=`", "`not`", "`+`", "end of input"]);
}

ll1::grammar! {
    mod contexts;
    pub rule top -> bool = "a" x:maybe "a" "a" { x } | "b" x:maybe "b" "a" { x };
    rule maybe -> bool = #[lookahead] b:"b"? { b.is_some() };
}

#[test]
fn two_tokens_may_decide_differently_in_different_places() {
    for (input, has_b) in [("aaa", false), ("abaa", true), ("bba", false), ("bbba", true)] {
        assert_eq!(contexts::top(input).unwrap(), has_b, "{input}");
        assert!(contexts::tree::top(input).errors().is_empty());
    }
}

ll1::grammar! {
    mod soft(runs: &mut usize);
    skip " +";
    token NAME = "[a-z]+";
    #[contextual] token "match", "type";

    pub rule statement -> &str
        = #[lookahead("match" expr ":")] "match" expr ":" "_" { "match" }
        | #[lookahead] "type" NAME "=" expr { "type" }
        | expr ("=" expr)? { "plain" };
    rule expr = atom ("(" expr ** "," ")")*;
    rule atom = NAME { *runs += 1 } | "(" expr ++ "," ")";
}

#[test]
fn lookahead_tells_a_soft_keyword_from_a_name() {
    for (input, kind, names) in [
        ("match (a, b): _", "match", 2),
        ("match (a, b)", "plain", 3),
        ("match match: _", "match", 1),
        ("match = type", "plain", 2),
        ("type type = a", "type", 1),
        ("type(a)", "plain", 2),
        ("type", "plain", 1),
    ] {
        let mut runs = 0;
        assert_eq!((soft::statement(input, &mut runs).unwrap(), runs), (kind, names), "{input}");
        let tree = soft::tree::statement(input);
        assert!(tree.errors().is_empty());
        assert_eq!(tree.token_at(0).unwrap().kind() == soft::Token::NAME, kind == "plain");
    }
}

#[test]
fn an_input_that_fails_before_the_trial_did_has_the_error_of_the_trial() {
    let expected = "1:11: expected `:` or `(`, found `=`";
    assert_eq!(message(soft::statement("match a() = b", &mut 0)), expected);
    assert_eq!(soft::tree::statement("match a() = b").errors()[0].to_string(), expected);
    assert_eq!(
        soft::expected::statement("match (a)").unwrap(),
        ["`:`", "`=`", "`(`", "end of input"]
    );
}

#[test]
fn generated_inputs_are_valid() {
    for seed in 0..200 {
        let (statement, node) =
            (soft::generate::statement(seed, 20), two::generate::node(seed, 30));
        assert!(soft::statement(&statement, &mut 0).is_ok(), "{statement:?}");
        assert!(two::node(&node).is_ok(), "{node:?}");
    }
}

ll1::grammar! {
    mod nested;
    pub rule item = #[lookahead(group "!")] group "!" | group | "x";
    rule group = "(" item* ")";
    pub rule run = (#[lookahead("a"+ "!")] "a"+ "!" | "a")*;
}

#[test]
fn trials_are_bounded() {
    on_small_stack(|| {
        let nest = |depth| format!("{}x{}", "(".repeat(depth), ")!".repeat(depth));
        assert!(nested::item(&nest(50)).is_ok());
        let long = "a".repeat(5000);
        assert!(nested::run(&format!("{long}!")).is_ok());
        for (error, in_tree) in [
            (nested::item(&nest(600)).unwrap_err(), nested::tree::item(&nest(600)).into_errors()),
            (nested::run(&long).unwrap_err(), nested::tree::run(&long).into_errors()),
        ] {
            assert!(matches!(error.kind(), ErrorKind::TooDeep));
            assert_eq!(in_tree[0].to_string(), error.to_string());
        }
    });
}

ll1::grammar! {
    mod external;
    extern char { NAME -> char = c @ 'a'..='z' => c; "=" = '='; "," = ','; }
    pub rule line as "a line" -> String
        = #[lookahead(NAME ++ "," "=")] all:NAME ++ "," "=" line { all.into_iter().collect() }
        | n:NAME { n.to_uppercase().collect() };
}

#[test]
fn an_extern_lexer_is_read_ahead_and_keeps_its_values() {
    let tokens = |text: &str| {
        text.char_indices().map(|(at, c)| (Ok::<_, ()>(c), at..at + 1)).collect::<Vec<_>>()
    };
    assert_eq!(external::line(tokens("a,b=c")).unwrap(), "ab");
    assert_eq!(external::line(tokens("a")).unwrap(), "A");
    for (input, expected) in [
        ("a,b", "byte 3: expected `=` or `,`, found end of input"),
        ("a=,", "byte 2: expected a line, found `,`"),
    ] {
        assert_eq!(message(external::line(tokens(input))), expected);
        assert_eq!(external::tree::line(tokens(input)).errors()[0].to_string(), expected);
    }
}

ll1::grammar! {
    mod rivals;
    skip " +";
    token NAME = "[a-z]+";
    #[contextual] token "::";
    #[contextual] token REST = ":[^;]*";

    pub rule top -> String = "<" e:entry ">" { e } | "#" e:entry rest:REST ";" { e + rest };
    rule entry -> String = #[lookahead] NAME "::" n:NAME { format!("path {n}") } | n:NAME { n.into() };
}

#[test]
fn the_second_token_is_read_in_the_context_of_the_call() {
    // Where `REST` can follow, it is the longer match.
    for (input, value) in [("< a::b >", "path b"), ("# a::b;", "a::b"), ("# a:;", "a:")] {
        assert_eq!(rivals::top(input).unwrap(), value);
        assert!(rivals::tree::top(input).errors().is_empty());
    }
    assert_eq!(
        message(rivals::top("< a:b >")),
        rivals::tree::top("< a:b >").errors()[0].to_string()
    );
}
