//! `#[left]`, `#[right]`, `#[nonassoc]` and `#[prefix]`.

use std::ops::Range;

use crate::message;

ll1::grammar! {
    mod ops;

    skip " +";
    token ID = r"[a-z0-9]";

    pub rule e -> String
        = #[right(1)]    c:e "?" a:e ":" b:e    { format!("({c} ? {a} : {b})") }
        | #[left(2)]     a:e "||" b:e           { format!("({a} || {b})") }
        | #[prefix(3)]   "not" a:e              { format!("(not {a})") }
        | #[nonassoc(4)] a:e op:("<" | ">") b:e { format!("({a} {op} {b})") }
        | #[left(5)]     a:e "-" b:e            { format!("({a} - {b})") }
        | #[prefix(6)]   "-" a:e                { format!("(-{a})") }
        | #[right(7)]    a:e "^" b:e            { format!("({a} ^ {b})") }
        | #[left(8)]     a:e "!"                { format!("({a}!)") }
        | #[left(8)]     f:e "(" v:e ** "," ")" { format!("{f}({})", v.join(", ")) }
        | #[left(8)]     a:e "[" i:e "]"        { format!("{a}[{i}]") }
        | "(" a:e ")"                           { a }
        | x:ID                                  { x.into() };

    pub rule sum -> u32 = #[left] a:sum "-" b:term { a - b } | term;
    rule term -> u32 = x:ID { x.parse()? };

    pub rule applied -> String = #[left] f:applied x:applied { format!("({f} {x})") } | x:ID { x.into() };

    pub rule spans -> Vec<Range<usize>>
        = #[left] a:@spans "-" spans { [a.value, vec![a.span, span!()]].concat() }
        | "(" a:spans ")" { a }
        | ID { Vec::new() };
}

#[test]
fn levels_and_fixities_shape_the_tree() {
    for (input, tree) in [
        ("a - b - c", "((a - b) - c)"),
        ("a ^ b ^ c", "(a ^ (b ^ c))"),
        ("-a ^ -b - c", "((-(a ^ (-b))) - c)"),
        ("not a < b || c", "((not (a < b)) || c)"),
        ("a - not b - c || d", "((a - (not (b - c))) || d)"),
        ("a ? b ? c : d : e ? f : g", "(a ? (b ? c : d) : (e ? f : g))"),
        ("-f(a, b - c)[i]!", "(-(f(a, (b - c))[i]!))"),
    ] {
        assert_eq!(ops::e(input).unwrap(), tree);
    }
    assert_eq!(ops::sum("9 - 3 - 2").unwrap(), 4);
    assert_eq!(ops::applied("f x y").unwrap(), "((f x) y)");
}

#[test]
fn a_nonassociative_operator_cannot_follow_its_like() {
    assert_eq!(ops::e("1<2 || 3<4").unwrap(), "((1 < 2) || (3 < 4))");
    assert_eq!(ops::e("(1<2)<3").unwrap(), "((1 < 2) < 3)");
    let expected = "expected `?`, `||`, `-`, `^`, `!`, `(`, `[` or end of input";
    assert_eq!(message(ops::e("1<2<3")), format!("1:4: {expected}, found `<`"));
    assert_eq!(message(ops::e("0||1<2>3")), format!("1:7: {expected}, found `>`"));
    assert!(ops::e("1<not 2 ]").unwrap_err().expected().contains(&"`<`"));
}

macro_rules! shared_level {
    ($name:ident, $fixity:ident) => {
        ll1::grammar! {
            mod $name;
            token ID = "[a-z]";
            pub rule e -> String
                = #[$fixity(1)] a:e "<" b:e { format!("({a}<{b})") }
                | #[prefix(1)] "-" a:e { format!("(-{a})") }
                | x:ID { x.into() };
        }
    };
}
shared_level!(beside_left, left);
shared_level!(beside_right, right);
shared_level!(beside_nonassoc, nonassoc);

#[test]
fn a_prefix_takes_an_operator_of_its_level_only_if_that_groups_to_the_right() {
    assert_eq!(beside_right::e("-a<b").unwrap(), "(-(a<b))");
    assert_eq!(beside_left::e("-a<b").unwrap(), "((-a)<b)");
    assert_eq!(beside_nonassoc::e("-a<b").unwrap(), "((-a)<b)");
    assert_eq!(beside_nonassoc::e("a<-b").unwrap(), "(a<(-b))");
    assert_eq!(message(beside_nonassoc::e("-a<b<c")), "1:5: expected end of input, found `<`");
    assert_eq!(message(beside_nonassoc::e("a<-b<c")), "1:5: expected end of input, found `<`");
}

#[test]
fn an_operators_span_starts_with_its_left_operand() {
    assert_eq!(ops::spans(" (a) - b - c ").unwrap(), [1..4, 1..8, 1..8, 1..12]);
}

macro_rules! close_operators {
    ($name:ident $(, $attribute:meta)?) => {
        ll1::grammar! {
            $(#[$attribute])?
            #[ignore_case]
            mod $name;
            skip " +";
            skip "--" until "!";
            token NUM = r"\.?[0-9]+";
            token WORD = "[a-f]";
            token ARROW = "[<=]~";
            pub rule chain -> String
                = #[left] a:chain o:@operator b:chain { format!("({a} {o:?} {b})") }
                | n:NUM { n.into() }
                | w:WORD { w.into() };
            rule operator -> u8
                = "+" { 0 } | "++" { 1 } | "-" { 2 } | "<" { 3 } | "<=" { 4 } | "<<" { 5 }
                | "==" { 6 } | "." { 7 } | "*" { 8 } | "**" { 9 } | "***" { 10 } | "or" { 11 }
                | "e" { 12 } | "é" { 13 } | "!" { 14 } | "~" { 15 } | ARROW { 16 } | "/" { 17 }
                | "%" { 18 } | "&" { 19 } | "|" { 20 };
        }
    };
}
close_operators!(by_table);
close_operators!(by_logos, no_fast_paths);

#[test]
fn operators_found_by_two_bytes_are_those_that_logos_finds() {
    use ll1::__private::Lexer;
    assert_ne!(by_table::__lexer::Lexer::SHORT.long, 0, "the grammar is meant to use the table");

    let signs = "+ - < = . * o O r R e E é ! ~ / 1 a".split(' ').chain([" ", ""]);
    let mut accepted = 0;
    for first in signs.clone() {
        for second in signs.clone() {
            for (third, end) in signs.clone().flat_map(|third| [(third, ""), (third, "2")]) {
                let input = format!("1{first}{second}{third}{end}");
                let result = by_table::chain(&input).map_err(|error| error.to_string());
                accepted += usize::from(result.is_ok());
                let expected = by_logos::chain(&input).map_err(|error| error.to_string());
                assert_eq!(result, expected, "{input}");
            }
        }
    }
    assert!(accepted > 500, "only {accepted} inputs were valid");
}
