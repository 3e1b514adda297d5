//! What a tree makes of broken input.

use ll1::ErrorKind;

use crate::brief;
use crate::languages::{json, lua};
use crate::shape::tiny::{Rule, Token, tree};

fn starts(errors: &[ll1::Error]) -> Vec<usize> {
    errors.iter().map(|error| error.span().start).collect()
}

#[test]
fn one_token_is_inserted_dropped_or_replaced() {
    for (input, expected) in [
        ("use [a b];", "file(stmt(use list([ a +Comma b ]) ;))"),
        ("use [a]];", "file(stmt(use list([ a ]) -] ;))"),
        ("use [a = b];", "file(stmt(use list([ a -= +Comma b ]) ;))"),
        ("use [a]; ) use [];", "file(stmt(use list([ a ]) ;) -) stmt(use list([ ]) ;))"),
    ] {
        let tree = tree::file(input);
        assert_eq!((brief(tree.root()).as_str(), tree.errors().len()), (expected, 1));
    }
}

#[test]
fn the_repair_may_lie_before_the_error() {
    let tree = json::tree::value(r#"{"a": "b": 1}, "c": 2}"#);
    let missing: Vec<_> = tree.tokens().filter(|leaf| leaf.is_missing()).collect();
    assert_eq!(
        (format!("{missing:?}"), starts(tree.errors())),
        ("[LBrace 5..5 (missing)]".into(), vec![9])
    );
    assert_eq!(lua::tree::chunk(b"x = 1; a.b == c + 1 then f() else g() end").errors().len(), 1);
}

#[test]
fn what_is_unfinished_is_filled_in() {
    let tree = tree::file("{ { let a = (");
    assert_eq!(
        brief(tree.root()),
        "file(stmt({ stmt({ stmt(let flags(public()) a = e(( +e() +RParen) +Semi) +RBrace) +RBrace))"
    );
    assert_eq!(starts(tree.errors()), [13]);
    assert_eq!(brief(tree::e(" ").root()), "+e()");
}

#[test]
fn repaired_parts_are_known_and_passed_over() {
    let tree = tree::file("let a; let = 1; let c;");
    let statements: Vec<_> = tree.root().children().collect();
    assert_eq!(
        statements.iter().map(|node| node.is_repaired()).collect::<Vec<_>>(),
        [false, true, false]
    );
    assert_eq!(statements[1].token(Token::ID), None);
    assert_eq!(statements[1].child(Rule::e).unwrap().text(), "1");
}

#[test]
fn each_mistake_is_one_error() {
    for (input, expected) in [
        (r#"{"a": 1 "b": 2, "c": , "d": [1,,2], "e" 3}"#, &[8, 21, 31, 40][..]),
        ("[1 2, 3 4, 5 6]", &[3, 8, 13]),
        ("[1, @, 2, #, 3]", &[4, 10]),
        ("[1, @#$% ^& : : }, 2, 3, 4 5]", &[4, 27]),
        (r#"["a\q b", "c", "d" "e"]"#, &[1, 19]),
        ("[\"a, 1,\n 2, 3, 4 5]", &[1, 17]),
        ("[1]]]]]]", &[3]),
    ] {
        assert_eq!(starts(json::tree::value(input).errors()), expected, "{input}");
    }
    assert_eq!(starts(tree::e("a < b < c + d + e < f").errors())[0], 6);
}

#[test]
fn an_unclosed_token_takes_the_rest_of_its_line() {
    let tree = tree::file("let a /* ; let b;\n;");
    let last = tree.tokens().rfind(|leaf| leaf.is_stray()).unwrap();
    assert_eq!((last.kind(), last.text()), (Token::Invalid, "/* ; let b;"));
    let [error] = tree.errors() else { panic!("{tree:?}") };
    assert!(matches!(error.kind(), ErrorKind::Unclosed) && error.span() == (6..8));
}

#[test]
fn past_a_thousand_errors_it_says_so_and_goes_on() {
    let broken = |count| "let a = 1 2;\n".repeat(count) + "let last;";
    assert_eq!(tree::file(&broken(1000)).errors().len(), 1000);
    let input = broken(1500);
    let tree = tree::file(&input);
    let last = &tree.errors()[1000..];
    assert!(matches!(last, [only] if matches!(only.kind(), ErrorKind::TooManyErrors)));
    assert_eq!(last[0].to_string(), "1001:11: too many errors: only the first 1000 are reported");
    assert_eq!(tree.tokens().map(|leaf| leaf.text()).collect::<String>(), input);
    assert_eq!(tree.root().children().count(), 1501);
}

ll1::grammar! {
    mod external;
    extern char { A = 'a'; "," = ','; }
    pub rule list = item ++ ",";
    rule item = A;
}

#[test]
fn an_extern_lexers_errors_are_among_the_trees() {
    let tokens = |text: &'static str| {
        let token = |character| if character == '!' { Err("bang") } else { Ok(character) };
        text.char_indices().map(move |(at, character)| (token(character), 2 * at..2 * at + 1))
    };
    let tree = external::tree::list(tokens("a,!,a,a,?,a,aa,a,a,!"));
    let messages: Vec<_> = tree.errors().iter().map(|error| error.to_string()).collect();
    assert_eq!(
        messages,
        [
            "byte 4: bang",
            "byte 16: expected A, found a token that the grammar does not have",
            "byte 26: expected `,` or end of input, found A",
            "byte 38: bang"
        ]
    );
    assert_eq!((tree.token_at(8).unwrap().kind(), tree.token_at(9)), (external::Token::A, None));
    let outline = "list 0..5\n  item 0..1\n    A 0..1\n  Comma 2..3\n  item 4..5\n    A 4..5\n";
    assert_eq!(external::tree::list(tokens("a,a")).to_string(), outline);
    assert_eq!(external::expected::list(tokens("a,")).unwrap(), ["A"]);
    assert_eq!(external::expected::list(tokens("a!")).unwrap_err().to_string(), "byte 2: bang");
}

macro_rules! with_lexer {
    ($module:ident, $($lexer:tt)*) => {
        ll1::grammar! {
            mod $module;
            $($lexer)*
            pub rule file = statement*;
            rule statement = #[lookahead(list "=")] list "=" list ";" | list ";" | "{" statement+ "}" "=";
            rule list = "a"+ | "(" list ")";
        }
    };
}

with_lexer!(of_text,);
with_lexer!(of_tokens, extern char { "a" = 'a'; "=" = '='; ";" = ';'; "{" = '{'; "}" = '}'; "(" = '('; ")" = ')'; });

/// A repair before the refused token has later ones read again, and a trial may fail at one of those.
#[test]
fn an_extern_lexer_gets_the_errors_that_a_text_gets() {
    let mut random = fastrand::Rng::with_seed(1);
    let pieces = ["a;", "aa=a;", "(a);", "a;", "{a;}=", "{", "}=", "(", ")", "a"];
    for _ in 0..300 {
        let text: String = (0..12).map(|_| *random.choice(&pieces).unwrap()).collect();
        let tokens = text.char_indices().map(|(at, token)| (Ok::<_, ()>(token), at..at + 1));
        let (ours, theirs) = (of_tokens::tree::file(tokens), of_text::tree::file(&text));
        assert_eq!(starts(ours.errors()), starts(theirs.errors()), "{text}");
    }
}

/// A text has an allowance for repairs by its length, which a list does not tell.
#[test]
fn an_extern_lexer_earns_repairs_as_it_goes() {
    // Only the far end of each block shows that its first `}` is stray, and that no `=` is missing.
    let text = format!("{{a;a;}}{}}}=", "a;".repeat(1000)).repeat(400);
    let tokens = text.char_indices().map(|(at, token)| (Ok::<_, ()>(token), at..at + 1));
    assert_eq!(of_text::tree::file(&text).errors().len(), 400);
    assert_eq!(of_tokens::tree::file(tokens).errors().len(), 400);
}
