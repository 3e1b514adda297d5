//! Every kind of `macro_rules!` fragment means in a grammar what it means in plain Rust.

#![allow(clippy::all, reason = "the plain Rust is only there to be compared with")]

use std::fmt::Display;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Wrapper<T>(T);

#[derive(Clone, Copy, PartialEq)]
struct Holder {
    value: u8,
}

struct Field {
    call: fn() -> i32,
}

impl Field {
    fn call(&self) -> i32 {
        -(self.call)()
    }
}

const fn both<const A: i32, const B: i32>() -> i32 {
    10 * A + B
}

/// Runs a body with fragments in plain Rust, in an action that ll1 passes on as it is, and in
/// actions that it must rewrite. All must give `$expected`.
macro_rules! agree {
    ($name:ident: ($($matcher:tt)*) ($($arguments:tt)*) { $($body:tt)* } == $expected:expr) => {
        mod $name {
            #[allow(unused_imports)]
            use super::*;

            macro_rules! define {
                ($($matcher)*) => {
                    fn plain() -> String {
                        format!("{:?}", { $($body)* })
                    }

                    ll1::grammar! {
                        mod parser;
                        pub rule untouched -> String = { format!("{:?}", { $($body)* }) };
                        pub rule with_span -> String = { format!("{:?}", { let _ = span!(); $($body)* }) };
                        pub rule with_type -> String = typed<"x">;
                        rule typed<x: T> -> String = x { format!("{:?}", { let _: T; $($body)* }) };
                    }
                };
            }
            define!($($arguments)*);

            #[test]
            fn means_the_same() {
                let expected = format!("{:?}", $expected);
                assert_eq!(plain(), expected);
                assert_eq!(parser::untouched("").unwrap(), expected);
                assert_eq!(parser::with_span("").unwrap(), expected);
                assert_eq!(parser::with_type("x").unwrap(), expected);
            }
        }
    };
}

agree!(sum: ($e:expr) (1 + 2) { $e * 2 } == 6);
agree!(right_operand: ($e:expr) (1 + 2) { 10 - $e } == 7);
agree!(comparison: ($e:expr) (false || true) { false == $e } == false);
agree!(negative: ($e:expr) (-3i32) { $e.abs() } == 3);
agree!(negative_literal: ($e:literal) (-3i32) { $e.abs() } == 3);
agree!(closure: ($e:expr) (|x: u8| x + 1) { Some(0).map_or(0, |one| $e(one + 1)) } == 2);
agree!(cast: ($e:expr) (1.5f32 + 1.5) { $e as u8 } == 3);
agree!(field: ($e:expr) (Field { call: || 1 }.call) { $e() + Field { call: || 5 }.call() } == -4);
agree!(condition: ($e:expr) (Holder { value: 1 }) { let h = $e; if h == $e { 1 } else { 2 } } == 1);
agree!(constant: ($e:expr) (-3) { both::<$e, $e>() } == -33);
agree!(range_bounds: ($a:literal, $b:literal) (-3, -1) { match -2 { $a..=$b => 1, _ => 0 } } == 1);
agree!(format_string: ($e:expr) ("<{}>") { format!($e, 1) } == "<1>");
agree!(stringified: ($e:expr) (1 + 2) { stringify!($e) } == "1 + 2");
agree!(bounds: ($t:ty) (dyn Display + Send) { let x: &$t = &1; x.to_string() } == "1");
agree!(qualified: ($t:ty) (Vec<u8>) { <$t>::new().len() } == 0);
agree!(cast_type: ($t:ty) (u8) { (1i8 as $t < 2) && 3i8 as $t < 4 } == true);
agree!(alternatives: ($p:pat) ('a' | 'b') { match 'b' { c @ $p => c, _ => '?' } } == 'b');
agree!(range: ($p:pat) (1..=3) { match &2 { &$p => 1, _ => 0 } } == 1);
agree!(binding_mode: ($p:pat_param, $x:ident) (mut x, x) { let &$p = &1; $x += 1; $x } == 2);
agree!(rest: ($p:pat) (..) { let [first, $p] = [1, 2, 3]; first } == 1);
agree!(generic_path: ($p:path) (Wrapper<u8>) { let $p(x) = $p(1); x } == 1);
agree!(block: ($b:block) ({ 1 + 2 }) { fn three() -> u8 $b if three() > 2 $b else { 0 } } == 3);
agree!(statements: ($x:ident, $a:stmt, $b:stmt) (x, let mut x = 1, x += 2) { $a $b $x } == 3);
agree!(item: ($i:item, $f:ident) (fn one() -> u8 { 1 }, one) { $i $f() } == 1);
agree!(meta: ($m:meta) (cfg(any())) { let x = 1; #[$m] let x = 2; x } == 1);
agree!(lifetime: ($l:lifetime) ('static) { let x: &$l str = "a"; x } == "a");
agree!(visibility: ($v:vis) (pub(crate)) { $v const ONE: u8 = 1; ONE } == 1);

macro_rules! declarations {
    ($e:expr, $n:expr, $t:ty, $p:pat, $l:lifetime, $f:path) => {
        ll1::grammar! {
            #[max_depth($n * 2)]
            mod external<$l>(shown: &$l $t);
            extern char {
                LETTER -> char = c @ $p => c;
                DIGIT -> i32 = c if c.to_digit(10) == Some($e * 2) => $e * 3;
                "(" = '(';
            }
            pub rule letter -> (&$l $t, char) = c:LETTER { (shown, c) };
            pub rule digit -> [i32; $n * 2] = d:DIGIT { [d; $n * 2] };
            pub rule nest = "(" nest "(" | DIGIT;
        }

        ll1::grammar! {
            mod scanned;
            token T = "t" then $f;
            pub rule one -> &str = T;
        }
    };
}

declarations!(1 + 2, 1 + 1, dyn Display + Send, 'a' | 'b', 'a, more<2>);

fn more<const N: usize>(_: &str, _: &str) -> Option<usize> {
    Some(N)
}

#[test]
fn fragments_keep_their_meaning_in_declarations() {
    let tokens = |text: &str| text.chars().map(|c| (Ok::<_, ()>(c), 0..0)).collect::<Vec<_>>();
    let (shown, letter) = external::letter(tokens("b"), &7).unwrap();
    assert_eq!((shown.to_string(), letter), ("7".into(), 'b'));
    assert_eq!(external::digit(tokens("6"), &7).unwrap(), [9; 4]);
    assert!(external::digit(tokens("5"), &7).is_err());
    assert!(external::nest(tokens("((((6(((("), &7).is_ok());
    assert!(external::nest(tokens("(((((6((((("), &7).is_err());
    assert_eq!(scanned::one("txy").unwrap(), "txy");
}

macro_rules! forwarded {
    ($inner:expr) => {
        doubled!($inner * 2 + 1);
    };
}

macro_rules! doubled {
    ($e:expr) => {
        ll1::grammar! {
            mod nested;
            pub rule value -> usize = { span!().start + $e * 2 };
        }
    };
}

forwarded!(1 + 2);

#[test]
fn a_fragment_inside_a_fragment_stays_whole() {
    assert_eq!(nested::value("").unwrap(), 14);
}

macro_rules! lists {
    ($separator:literal) => {
        ll1::grammar! {
            mod listed;
            pub rule all -> usize = a:"a" ++ $separator b:"b" **? $separator { 10 * a.len() + b.len() };
        }
    };
}

lists!(",");

#[test]
fn the_suffixes_of_lists_can_stand_in_a_macro() {
    assert_eq!(listed::all("a,ab,").unwrap(), 21);
}
