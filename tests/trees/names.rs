//! The generated modules collide with none of the user's names, and take no module parameters.

#![deny(missing_docs, clippy::pedantic, clippy::nursery, unused_qualifications, unreachable_pub)]

#[allow(dead_code)]
mod tree {
    struct Tree;
}

ll1::grammar! {
    mod taken;

    skip " +";
    token Skipped = "[0-9]";
    token TOKENS = "[A-Z]";

    pub rule tree = expected;
    pub(crate) rule expected = generate;
    pub(super) rule generate = r#type "invalid";
    pub(self) rule r#type = Skipped TOKENS Tree RULES;
    pub(in crate::names) rule Tree = ();
    pub rule RULES = ();
}

#[test]
fn no_name_is_taken() {
    let input = taken::generate::generate(1, 3);
    assert!(taken::tree(&input).is_ok() && taken::tree::expected(&input).errors().is_empty());
    assert_eq!(taken::expected::Tree("").unwrap(), ["end of input"]);
    let tree = taken::tree::tree("1 ?");
    let kinds: Vec<_> =
        tree.tokens().filter(|leaf| !leaf.is_missing()).map(ll1::Leaf::kind).collect();
    assert_eq!(kinds, [taken::Token::Skipped, taken::Token::Skipped_, taken::Token::Invalid_]);
    let names: Vec<_> = kinds.into_iter().map(taken::Token::name).collect();
    assert_eq!(names, ["Skipped", "skipped text", "an invalid token"]);
}

#[derive(Clone, Debug)]
struct Private;

ll1::grammar! {
    #[bytes]
    mod with_bytes<T: Default>(sink: &mut Vec<T>);
    type Error = Private;
    token HIGH = r"[\x80-\xFF]";
    pub rule all = (HIGH { sink.push(T::default()) })+;
}

ll1::grammar! {
    mod with_tokens<K, T: Default>(sink: &mut Vec<T>);
    extern Option<K> { SOME = Some(_); }
    pub rule all = SOME { sink.push(T::default()) };
}

#[test]
fn parameters_are_for_actions_alone() {
    let input: Vec<u8> = with_bytes::generate::all(1, 5);
    assert_eq!(with_bytes::tree::all(&input).root().text(), input);
    let outline = "all 0..2\n  HIGH 0..1 \"\\xFF\"\n  Invalid 1..2 \"a\" (stray)\n";
    assert_eq!(with_bytes::tree::all(b"\xFFa").to_string(), outline);
    assert!(with_tokens::tree::all([(Ok::<_, ()>(Some(1)), 0..1)]).errors().is_empty());
}
