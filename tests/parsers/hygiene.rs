//! Generated code collides with none of the user's names, and triggers none of the user's lints.

#![deny(missing_docs, clippy::pedantic, clippy::nursery, unused_qualifications, unreachable_pub)]

ll1::grammar! {
    mod names;

    token Error = "[0-9]";
    token Eof = "[a-z]";

    pub rule r#type -> String = p:parse input:new span:error { format!("{p}{input}{span}{:?}", span!()) };
    pub rule parse -> &str = Error;
    rule new -> &str = depth:Eof start:rule value:token { [depth, start, value][0] };
    rule error -> &str = r#loop:Eof { r#loop };
    rule rule -> &str = skip;
    rule token -> &str = "=";
    rule skip -> &str = "-";
}

#[test]
fn no_name_is_taken() {
    assert_eq!(names::r#type("1a-=b").unwrap(), "1ab0..5");
    assert_eq!(names::Token::Eof.name(), "Eof");
    assert_eq!(names::Rule::r#type.name(), "type");
    let shown = format!("{:?}", (names::Rule::r#type, names::Token::Eq, names::Token::Invalid));
    assert_eq!(shown, "(type, Eq, Invalid)");
}

ll1::grammar! {
    mod four(a: u8, b: u8, c: u8, d: u8);
    pub rule sum -> u8 = #[left] left:sum "+" { left + c + d } | "0" { a + b };
}

#[test]
fn hidden_parameters_do_not_count_as_the_users() {
    assert_eq!(four::sum("0+", 1, 2, 3, 4).unwrap(), 10);
}

#[allow(dead_code, non_camel_case_types)]
mod shadowed {
    struct Result;
    struct Option;
    struct Vec;
    struct Box;
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct usize;
    struct str;
    mod core {}
    mod std {}
    mod ll1 {}
    #[allow(unused_macros)]
    macro_rules! matches {
        () => {};
    }

    // The macro also generates these three names, but in the grammar they mean the user's items.
    #[derive(Debug, PartialEq, Eq)]
    struct Token(u8);
    type Rule = Token;
    type Error = ::std::num::ParseIntError;

    const fn number(value: u8) -> Rule {
        Token(value)
    }

    ::ll1::grammar! {
        mod first;
        type Error = Error;
        skip r"\s+";
        token NUM = r"\d+";
        pub rule number -> Rule = n:NUM _v:("," | ";")* r:@number? { number(n.parse::<u8>()? + r.value.map_or(0, |r| r.0)) };
    }

    ::ll1::grammar! {
        mod second;
        pub rule sum -> u8 = #[nonassoc] a:sum "+" b:sum { a + b } | "1" { 1 };
    }

    #[test]
    fn the_prelude_may_be_shadowed() {
        assert_eq!(first::number("1, 2").unwrap(), Token(3));
        assert_eq!(second::sum("1+1").unwrap(), 2);
    }
}

const BASE: u8 = 1;

#[allow(unused_qualifications)]
mod inner {
    const BASE: u8 = 2;

    ll1::grammar! {
        pub(super) mod paths;
        pub(crate) rule bases -> (u8, u8, u8) = { (BASE, super::BASE, super::super::BASE) };
    }
}

#[test]
fn paths_mean_what_they_would_in_the_module() {
    assert_eq!(inner::paths::bases("").unwrap(), (2, 2, BASE));
}

#[test]
fn a_grammar_can_stand_in_a_function_or_come_from_a_macro() {
    macro_rules! pair {
        ($visibility:vis $name:ident, $separator:literal, $value:ty, $default:expr) => {
            ll1::grammar! {
                $visibility mod $name;
                token NUM = "[0-9]";
                pub rule pair -> ($value, $value) = a:num $separator b:num? { (a, b.unwrap_or($default)) };
                rule num -> $value = n:NUM { n.parse()? };
            }
        };
    }
    pair!(pub commas, ",", u8, 1 + 1);
    pair!(colons, ":", i64, -1);
    assert_eq!(commas::pair("1,").unwrap(), (1, 2));
    assert_eq!(colons::pair("1:3").unwrap(), (1, 3));
}
