//! Generated code needs no prelude.

#![no_implicit_prelude]

use ::std::{assert, assert_eq};

mod grammars {
    use ::std::option::Option;
    use ::std::result::Result;
    use ::std::string::String;

    const fn one_more(_opener: &str, _rest: &str) -> Option<usize> {
        Option::Some(1)
    }

    macro_rules! three_lexers {
        ($($declarations:tt)*) => {
            ::ll1::grammar! { #[max_chain(100)] #[max_depth(50)] pub mod fast; $($declarations)* }
            ::ll1::grammar! { #[ignore_case] #[ast] pub mod any_case; $($declarations)* }
            ::ll1::grammar! { #[no_fast_paths] pub mod by_logos; $($declarations)* }
        };
    }

    three_lexers! {
        skip r"[ \n]+";
        skip r"/\*([^*]|\*+[^*/])*\*+/";
        skip "<!" until "!>";
        token QUOTED = "'" then one_more;
        token NAME = "[a-zé]+";
        token NUM = "[0-9]+";

        #[recover(0)]
        pub rule sum -> i64
            = #[nonassoc(1)] a:sum "<" b:sum { (a < b) as i64 }
            | #[left(2)] a:sum "+" b:sum { a + b }
            | #[left(2)] a:sum "-" b:sum { a - b }
            | #[left(3)] a:sum "*" b:sum { a * b }
            | #[left(3)] a:sum "/" b:sum { a / b }
            | #[left(3)] a:sum "%" b:sum { a % b }
            | #[right(4)] a:sum "^" b:sum { a ^ b }
            | #[prefix(5)] "-" a:sum { -a }
            | #[left(6)] a:sum "!" { !a }
            | "(" a:sum ")" { a }
            | n:NUM { n.parse()? };
        pub rule lists -> usize
            = a:list<NAME> b:QUOTED* c:NUM+ d:@"."? e:(";" ++ ",") f:("=" ** ",")
            { a.len() + b.len() + c.len() + d.span.end + e.len() + f.len() + span!().start };
        rule list<x: T> -> ::std::vec::Vec<T> = "[" v:x **? "," "]" { v };
        #[left_factor]
        #[recover(0)]
        pub rule chain -> u8
            = NAME "=" n:chain { n + 1 }
            | NAME ("if" chain)? { 0 }
            | "(" n:(m:NUM { m.parse()? } | { 0 }) ")" { n };
        pub rule tail = "." tail | ";" other | ();
        rule other = "," tail;
    }

    ::ll1::grammar! {
        #[bytes]
        pub mod bytes<'a, T: ::std::marker::Copy>(value: &'a T, count: &mut usize);
        type Error = String;
        token BYTE = r"[\x80-\xFF]";
        pub rule all -> T = (text:$BYTE { *count += text.len() })* { *value };
    }

    pub enum Tok {
        Plus,
        Minus,
        Num(i64),
    }

    pub type Lexed = (Result<Tok, ()>, ::std::ops::Range<usize>);

    ::ll1::grammar! {
        pub mod external;
        extern Tok {
            "+" = Tok::Plus | Tok::Minus;
            SMALL -> i64 = Tok::Num(n) if *n < 10 => n;
            LARGE = Tok::Num(_);
        }
        pub rule sum -> i64 = #[left] a:sum "+" b:sum { a + b } | SMALL | n:@LARGE { n.span.end as i64 };
    }
}

use grammars::{Lexed, Tok, any_case, by_logos, bytes, external, fast};

#[test]
fn typed_parsers_work() {
    for sum in [fast::sum, any_case::sum, by_logos::sum] {
        assert_eq!(sum("1 + /* a */ 2 * <! b !> -3").unwrap(), -5);
    }
    assert_eq!(fast::lists("[é,] 'x 1.;").unwrap(), 15);
    assert_eq!(any_case::chain("a = b = c IF d").unwrap(), 2);
    assert_eq!(fast::prefix::sum("1 + 2 )").unwrap(), (3, 5));
    assert!(by_logos::tail(".;,.").is_ok());
    let mut count = 0;
    assert_eq!((bytes::all(b"\x80\x81", &7, &mut count).unwrap(), count), (7, 2));
}

#[test]
fn trees_completion_and_generation_work() {
    assert_eq!(fast::tree::sum("1 +").errors().len(), 1);
    assert_eq!(fast::expected::tail(";").unwrap(), ["`,`"]);
    assert!(fast::tail(&fast::generate::tail(1, 10)).is_ok());
}

#[test]
fn an_extern_lexer_works() {
    let tokens = || -> [Lexed; 5] {
        [Tok::Num(1), Tok::Plus, Tok::Num(2), Tok::Minus, Tok::Num(50)]
            .map(|token| (::std::result::Result::Ok(token), 0..4))
    };
    assert_eq!(external::sum(tokens()).unwrap(), 7);
    assert!(external::tree::sum(tokens()).errors().is_empty());
}
