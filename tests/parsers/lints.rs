//! Generated code needs no `allow`, so a crate may forbid any lint.

#![forbid(unused, nonstandard_style, unreachable_pub, type_alias_bounds, unnameable_types)]
#![forbid(clippy::all, clippy::pedantic, clippy::nursery)]

use std::str::FromStr;

/// Only a rule that nothing calls makes each of these variants.
enum Unseen {
    Parsed,
    Recovered,
}

const fn close(_: &str, rest: &str) -> Option<usize> {
    if rest.is_empty() { None } else { Some(1) }
}

fn give_up() -> ! {
    unreachable!()
}

ll1::grammar! {
    #[ast]
    mod text(a: u8, b: u8, c: u8, count: &mut u8, scale: &impl Fn(u8) -> u8);

    skip " +";
    indent NEWLINE, INDENT, DEDENT;
    token name = r"\w+";
    token QUOTE = "'" then close;
    #[contextual] token "let";

    pub rule line -> u8 = n:sum NEWLINE { n };
    rule sum -> u8
        = #[variant(Add)] #[left] left:sum "+" right:sum { left + right }
        | #[variant(Let)] #[lookahead("let" name)] "let" name { scale(a + b + c) }
        | #[variant(Name)] name { *count += 1; *count }
        | #[variant(Quotes)] items:list<QUOTE> { items.concat().len().to_string().parse()? }
        | #[variant(Stop)] "!" n:("!" { give_up() } | "?" { todo!() }) { n }
        | #[variant(Halt)] "*" ("!" { give_up() } | "?" { todo!() }) { return Err("halt".into()) };
    rule list<x: T> -> Vec<T> = "[" items:x* "]" { items };
    pub rule Tail -> Vec<&str> = "." mut head:name+ "," rest:Tail { head.extend(rest); head } | () { Vec::new() };
    pub rule forever = "(" (name forever | ":" forever) | "=" NEWLINE INDENT DEDENT;
    #[recover(Unseen::Recovered)]
    pub rule uncalled -> Unseen = "?" { Unseen::Parsed };
}

ll1::grammar! {
    #[ast]
    mod conditions(count: &mut u8);

    skip r"\s+";
    token NAME = "[a-z]+";
    #[contextual] token REGEX = "/[a-z]+/";
    #[contextual] token "let";
    flag In, Loop;

    pub rule lines -> Vec<u8> = (n:statement[+In] semi { n })*;
    pub rule terms -> Vec<u8> = expr*;
    rule semi = ";" | &("}" | <end>) | #[fallback] &<newline>;
    #[recover(0)]
    rule statement -> u8
        = #[variant(For)] "for" n:expr[-In] "in" ("{" lines "}")[+Loop] { n }
        | #[variant(Break)] #[if(Loop, In)] "break" (!<newline> NAME)? { 0 }
        | #[variant(Let)] "let" rest { 0 }
        | #[variant(Value)] !"let" n:expr { n };
    rule rest = "," rest[-Loop] | #[lookahead(NAME !"=")] NAME | NAME "=" (#[if(Loop)] expr)? ".";
    rule expr -> u8
        = #[variant(In)] #[left(1)] #[if(In)] left:expr "in" right:expr[+Loop] "!" { left + right }
        | #[variant(Minus)] #[left(2)] #[greedy] left:expr !<newline> "-" right:expr { left - right }
        | #[variant(Plus)] #[prefix(3)] "-" n:expr { n }
        | #[variant(Atom)] (NAME | REGEX) { *count += 1; *count };
}

enum Lexeme {
    Pair(u8, u8),
    Word(&'static str),
}

const fn is_small(number: u8) -> bool {
    number < 9
}

ll1::grammar! {
    #[max_depth(9)]
    #[max_stack(1 << 20)]
    #[max_chain(9)]
    #[max_lookahead(9)]
    mod tokens<T> where T: FromStr;
    type Error = T::Err;

    extern Lexeme {
        PAIR -> u8 = Lexeme::Pair(first, second) if is_small(*first) => second;
        WORD -> String = Lexeme::Word(word) => format!("{word}0");
        OTHER = _;
    }

    pub rule all -> (u8, T) = n:PAIR word:WORD OTHER? { (n, word.parse()?) };
}

#[test]
fn every_feature_compiles_where_lints_are_forbidden() {
    assert_eq!(text::line("a + let b + ['c]", 1, 2, 3, &mut 0, &|n| n * 2).unwrap(), 15);
    assert_eq!(conditions::lines("a in /b/!\nfor c in { break }", &mut 0).unwrap(), [3, 3]);
    let lexemes = vec![(Ok::<_, ()>(Lexeme::Pair(1, 2)), 0..1), (Ok(Lexeme::Word("3")), 1..2)];
    assert_eq!(tokens::all::<u8, _, _>(lexemes).unwrap(), (2, 30));
}
