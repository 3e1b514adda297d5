//! `where` on the module, and generics in `type Error`.

use std::fmt::{Debug, Display};
use std::str::FromStr;

use ll1::ErrorKind;

ll1::grammar! {
    mod projected<T>(limit: &T) where T: FromStr + PartialOrd, T::Err: Debug,;
    type Error = T::Err;
    token NUM = "[0-9]+";
    pub rule below -> bool = n:NUM { n.parse::<T>()? < *limit };
    pub rule tail -> usize = "+" n:tail { n + 1 } | { 0 };
    pub rule sum -> T = #[left] a:sum "+" { a } | n:NUM { n.parse()? };
}

#[test]
fn the_error_can_be_an_associated_type() {
    assert!(projected::below("12", &13u8).unwrap());
    let error: projected::Error<u8> = projected::below("300", &0u8).unwrap_err();
    assert_eq!(error.into_kind(), ErrorKind::Action("300".parse::<u8>().unwrap_err()));
    assert_eq!(projected::prefix::sum("2+x", &0.0).unwrap(), (2.0, 2));
    assert_eq!(projected::tail("++", &0).unwrap(), 2);
    let tree: projected::Tree<'_, u8> = projected::tree::below::<u8>("");
    assert_eq!(tree.errors().len(), 1);
    assert_eq!(projected::expected::below::<u8>("").unwrap(), ["NUM"]);
}

#[derive(Debug, PartialEq)]
struct Unknown<'word, 'known, T: Display>(&'word str, &'known T);

ll1::grammar! {
    mod borrowed<'known, Unused, T: Display>(known: &'known T, _unused: &Unused);
    type Error = Unknown<'input, 'known, T>;
    token WORD = "[a-z]+";
    pub rule word = w:WORD { if w != known.to_string() { return Err(Unknown(w, known)); } };
}

ll1::grammar! {
    mod elided;
    type Error = &str;
    token WORD = "[a-z]+";
    pub rule word = w:WORD { Err(w)? };
}

#[test]
fn the_error_can_borrow_the_input_and_the_parameters() {
    let error: borrowed::Error<'_, '_, char> = borrowed::word("b", &'a', &()).unwrap_err();
    assert_eq!(error.into_kind(), ErrorKind::Action(Unknown("b", &'a')));
    assert!(borrowed::tree::word::<char>("b").errors().is_empty());
    assert_eq!(elided::word("no").unwrap_err().into_kind(), ErrorKind::Action("no"));
    assert!(elided::tree::word("no").errors().is_empty());
}

trait Checker<Unit> {
    type Fault;

    fn check(&self) -> Result<Unit, Self::Fault>;
}

impl Checker<u8> for bool {
    type Fault = &'static str;

    fn check(&self) -> Result<u8, &'static str> {
        if *self { Ok(1) } else { Err("refused") }
    }
}

ll1::grammar! {
    mod listed<U, C, const N: usize>(checker: &C) where C: Checker<U>;
    type Error<N, C> = [C::Fault; N];
    pub rule unit -> U = { checker.check().map_err(|_| std::array::from_fn(|_| checker.check().err().unwrap()))? };
}

#[test]
fn the_alias_takes_its_generics_in_the_order_listed_and_then_those_of_their_bounds() {
    let error: listed::Error<2, bool, u8> = listed::unit("", &false).unwrap_err();
    assert_eq!(error.into_kind(), ErrorKind::Action(["refused"; 2]));
}

#[derive(Debug, PartialEq)]
enum Tok<'text, T> {
    Value(T),
    Name(&'text str),
}

ll1::grammar! {
    mod values<'text, T, F>(_unused: &F) where T: Copy, F: Fn(T);
    type Error = (T, &'text str);
    extern Tok<'text, T> {
        VALUE -> T = Tok::Value(value) => value;
        NAME -> &'text str = Tok::Name(name) => name;
    }
    pub rule value -> T = v:VALUE n:NAME? { if let Some(n) = n { Err((v, n))? } else { v } };
}

ll1::grammar! {
    mod names<'text>;
    type Error = &'text str;
    extern &'text str { NAME = _; }
    pub rule name = NAME;
}

#[test]
fn generics_work_with_an_extern_lexer() {
    let tokens = || [Tok::Value(1), Tok::Name("x")].map(|token| (Ok::<_, ()>(token), 0..1));
    let error = values::value(tokens(), &|_| ()).unwrap_err();
    assert_eq!(error.into_kind(), ErrorKind::Action((1, "x")));
    assert!(values::tree::value(tokens()).errors().is_empty());
    assert_eq!(values::expected::value(tokens()).unwrap(), ["end of input"]);
    assert_eq!(
        names::name([(Err("bad"), 0..1)]).unwrap_err().into_kind(),
        ErrorKind::Action("bad")
    );
    assert_eq!(names::name([(Err(()), 0..1)]).unwrap_err().into_kind(), ErrorKind::InvalidToken);
}
