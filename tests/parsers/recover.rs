//! `#[recover]` and `recover::`.

use ll1::ErrorKind;

use crate::on_small_stack;

ll1::grammar! {
    mod lang(log: &mut Vec<&'input str>);
    skip " +";
    token NAME = "[a-z]+";
    token NUM = "[0-9]+";

    pub rule file -> String = all:statement* { all.join(" ") };
    #[recover(format!("<{:?}>", span!()))]
    rule statement -> String
        = "let" n:NAME "=" e:expr ";" { log.push(n); format!("{n}={e}") }
        | "if" c:NUM s:statement { format!("if {} [{s}]", c.parse::<u8>()?) };
    #[recover("?".into())]
    pub rule expr -> String
        = #[left(1)] a:expr op:("+" | "-") b:expr { format!("({a}{op}{b})") }
        | #[left(2)] a:expr "/" b:expr { if b == "0" { Err("by zero")? } else { format!("({a}/{b})") } }
        | "(" e:expr ")" { e }
        | number;
    pub rule number -> String = n:NUM { n.parse::<u8>()?.to_string() };
}

fn recovered(input: &str) -> (Option<String>, Vec<String>) {
    let (value, errors) = lang::recover::file(input, &mut Vec::new());
    let syntax = errors.iter().filter(|error| !matches!(error.kind(), ErrorKind::Action(_)));
    assert!(
        syntax
            .map(ToString::to_string)
            .eq(lang::tree::file(input).errors().iter().map(ToString::to_string))
    );
    (value, errors.iter().map(|error| format!("{:?}", error.span())).collect())
}

#[test]
fn the_innermost_rule_that_recovers_gives_its_value() {
    for (input, value, errors) in [
        ("let a = 1 + 2; if 3 let b = (4);", "a=(1+2) if 3 [b=4]", &[][..]),
        ("let a = (1 + 2 let b = 3;", "a=(1+2) b=3", &["15..18"]),
        ("let a = 1 2; let b = 3;", "a=(1+2) b=3", &["10..11"]),
        ("let a = 1 + ; let b = 2 +", "a=(1+?) b=(2+?)", &["12..13", "25..25"]),
        ("let = 1; let b = 2;", "<0..8> b=2", &["4..5"]),
        ("let a = 1 / 0 + 2 - 300; let b =", "a=((?+2)-?) b=?", &["8..13", "20..23", "32..32"]),
        (
            "if 1 if 300 if 2 let a = 1; if 4 let = 2;",
            "if 1 [<5..27>] if 4 [<33..41>]",
            &["5..27", "37..38"],
        ),
        ("if 1", "if 1 [<4..4>]", &["4..4"]),
    ] {
        assert_eq!(
            recovered(input),
            (Some(value.into()), errors.iter().map(|span| span.to_string()).collect()),
            "{input}"
        );
    }
}

#[test]
fn each_action_runs_once() {
    let mut log = Vec::new();
    let (_, errors) = lang::recover::file("let a = 1; let b = 2 let c = 999; let d = 4;", &mut log);
    assert_eq!((log, errors.len()), (vec!["a", "b", "c", "d"], 2));
}

#[test]
fn with_no_rule_to_recover_there_is_no_value() {
    for input in ["", "300"] {
        let (value, errors) = lang::recover::number(input, &mut Vec::new());
        assert_eq!((value, errors.len()), (None, 1));
    }
    assert_eq!(lang::recover::number("1 +", &mut Vec::new()).0.as_deref(), Some("1"));
}

#[test]
fn the_limits_are_those_of_the_entry_functions() {
    on_small_stack(|| {
        let deep = "(".repeat(100_000);
        let (value, errors) = lang::recover::expr(&deep, &mut Vec::new());
        assert_eq!(value, None);
        assert_eq!(
            errors[0].to_string(),
            lang::expr(&deep, &mut Vec::new()).unwrap_err().to_string()
        );

        let long = format!("{}let a = 1;", "if 1 ".repeat(3_000));
        assert_eq!(
            lang::recover::file(&long, &mut Vec::new()).0,
            lang::file(&long, &mut Vec::new()).ok()
        );
    });
}

#[derive(Debug)]
enum Tok {
    Word(String),
    Comma,
}

ll1::grammar! {
    mod external;
    extern Tok { WORD -> String = Tok::Word(word) => word; "," = Tok::Comma; }
    pub rule words -> Vec<String> = word ++ ",";
    #[recover(String::new())] rule word -> String = WORD;
}

#[test]
fn the_tokens_of_an_extern_lexer_keep_their_values() {
    let word = |text: &str| Ok(Tok::Word(text.into()));
    let tokens = [word("a"), Err(()), word("b"), Ok(Tok::Comma), word("c"), Ok(Tok::Comma)];
    let (value, errors) = external::recover::words(
        tokens.into_iter().zip(0..).map(|(token, at)| (token, at..at + 1)),
    );
    assert_eq!((value.unwrap(), errors.len()), (["a", "b", "c", ""].map(String::from).to_vec(), 2));
}

ll1::grammar! {
    #[bytes] #[max_chain(3)] mod generic<T> where T: Default + From<u8>;
    token DIGIT = "[0-9]";

    pub rule lists -> (Vec<T>, Vec<usize>) = a:list<digit> b:list<(text:$("+" DIGIT) { text.len() })> { (a, b) };
    #[recover(Vec::<X>::new())] rule list<x: X> -> Vec<X> = "[" items:x ** "," "]" { items };
    #[recover(T::default())] rule digit -> T = d:DIGIT { T::from(d[0] - b'0') } | "-" d:digit { d };
}

#[test]
fn rules_with_parameters_recover() {
    let recovered = |input: &str| generic::recover::lists::<u32>(input.as_bytes()).0;
    assert_eq!(recovered("[1,-,2][+3]"), Some((vec![1, 0, 2], vec![2])));
    assert_eq!(recovered("[1,2][+3,+]"), Some((vec![1, 2], vec![])));
    for input in ["[---1][]", "[----1][]"] {
        assert_eq!(recovered(input), generic::lists(input.as_bytes()).ok());
    }
    assert_eq!(recovered("[----1][]"), None);
}
