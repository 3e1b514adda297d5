//! `#[fallback]` with contextual tokens, and `#[greedy]` on operators, parameters and rules.

use crate::message;

ll1::grammar! {
    mod script;

    skip r"\s+";
    token NAME = r"[a-z]+";
    #[contextual] token REGEX = r"/[^/\n]+/[a-z]*";
    #[contextual] token "is";

    pub rule program -> Vec<String> = (e:expr semi { e })*;
    rule semi = ";" | &<end> | #[fallback] &<newline>;
    rule expr -> String
        = #[nonassoc(1)] a:expr "<" b:expr { format!("({a} < {b})") }
        | #[left(2)] a:expr op:("/" | "is") b:expr { format!("({a} {op} {b})") }
        | #[prefix(3)] "<" a:expr { format!("(<{a})") }
        | text:(NAME | REGEX) { text.to_owned() };
}

fn statements(text: &str) -> Vec<String> {
    assert!(script::tree::program(text).errors().is_empty());
    script::program(text).unwrap()
}

#[test]
fn a_token_behind_a_fallback_is_looked_for_only_if_no_other_is_found() {
    assert_eq!(statements("a\n/b/c"), ["((a / b) / c)"]);
    assert_eq!(statements("a;\n/b/c"), ["a", "/b/c"]);
}

#[test]
fn a_soft_keyword_wins_over_a_name_behind_a_fallback() {
    assert_eq!(statements("a\nis b\nisle;is"), ["(a is b)", "isle", "is"]);
}

#[test]
fn a_barred_operator_is_an_error_and_no_fallback() {
    let wanted = "2:1: expected NAME, REGEX, `;`, `/`, `is` or end of input, found `<`";
    assert_eq!(message(script::program("a < b\n< c")), wanted);
    assert_eq!(script::tree::program("a < b\n< c").errors()[0].to_string(), wanted);
}

ll1::grammar! {
    mod terms;

    skip " +";
    token NAME = r"[a-z]+";

    pub rule all -> Vec<String> = (e:expr ";"? { e })*;
    rule expr -> String
        = #[nonassoc(1)] #[greedy] a:expr "<" b:expr { format!("({a} < {b})") }
        | #[left(2)] #[greedy] a:expr "-" b:expr { format!("({a} - {b})") }
        | #[prefix(3)] op:("-" | "<") a:expr { format!("({op}{a})") }
        | name:NAME { name.to_owned() };
}

#[test]
fn a_greedy_operator_takes_a_token_that_could_follow_its_rule() {
    assert_eq!(terms::all("a - b c; - d < e").unwrap(), ["(a - b)", "c", "((-d) < e)"]);
    let wanted = "1:7: expected NAME, `;`, `-` or end of input, found `<`";
    assert_eq!(message(terms::all("a < b < c")), wanted);
    assert_eq!(terms::tree::all("a < b < c").errors()[0].to_string(), wanted);
    assert_eq!(terms::prefix::all("a < b < c").unwrap().1, 5);
}

ll1::grammar! {
    mod heads;

    skip " +";
    token NAME = r"[a-z]+";
    #[contextual] token "pub", "mut", "ref";

    pub rule by_rule -> bool = #[greedy] head NAME { true } | NAME { false };
    pub rule optional -> bool = #[greedy] h:head? NAME { h.is_some() };
    pub rule by_parameter -> bool = marked<"ref">;
    rule head = "pub" | "mut";
    rule marked<word> -> bool = #[greedy] word NAME { true } | NAME { false };
}

#[test]
fn a_greedy_rule_or_parameter_makes_its_keyword_win() {
    assert_eq!(
        ["pub pub", "mut x", "ref"].map(|text| heads::by_rule(text).unwrap()),
        [true, true, false]
    );
    assert_eq!(message(heads::by_rule("pub")), "1:4: expected NAME, found end of input");
    assert_eq!(["mut x", "x"].map(|text| heads::optional(text).unwrap()), [true, false]);
    assert_eq!(["ref ref", "pub"].map(|text| heads::by_parameter(text).unwrap()), [true, false]);
}

ll1::grammar! {
    mod factored;

    skip r"\s+";
    token NAME = r"[a-z]+";
    #[contextual] token "if";

    #[left_factor]
    pub rule term -> String
        = #[prefix(2)] name:NAME rest:term { format!("({name}{rest})") }
        | #[prefix(2)] NAME ">" rest:term { rest }
        | #[left(3)] left:term "if" { format!("{left}?") }
        | #[fallback] () { String::new() };
}

#[test]
fn a_name_beats_an_operator_that_needs_an_empty_operand() {
    assert_eq!(factored::term("a if").unwrap(), "(a(if))");
    assert_eq!(factored::tree::term("a if").root().descendants().count(), 3);
}
