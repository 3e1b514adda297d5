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

#[test]
fn an_operators_span_starts_with_its_left_operand() {
    assert_eq!(ops::spans(" (a) - b - c ").unwrap(), [1..4, 1..8, 1..8, 1..12]);
}
