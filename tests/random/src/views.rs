//! Views and `recover` agree with the actions of the entry function, and with each other on broken input.

#![allow(clippy::useless_conversion, reason = "the actions convert every value alike")]

use std::cell::Cell;
use std::ops::Range;

use fastrand::Rng;
use ll1::{Element, Error, Syntax, Tree, View};

use crate::parts::{Part, Report, Value};
use crate::scale::scaled;
use crate::stack::with_large_stack;

/// How many nodes a report may have. A child in a group is reported under each binding around it, so
/// a report can grow exponentially with the depth of its input. Such an input is passed over.
const MAX_NODES: usize = 2_000;

thread_local!(static NODES: Cell<usize> = const { Cell::new(0) });

pub struct Case {
    source: &'static str,
    generate: fn(u64, usize) -> String,
    parse: fn(&str) -> Result<Value, Error>,
    recover: fn(&str) -> (Option<Value>, Vec<Error>),
    view: fn(&str) -> Viewed,
}

impl Case {
    fn viewed(&self, input: &str) -> Option<Viewed> {
        NODES.set(0);
        Some((self.view)(input)).filter(|_| NODES.get() <= MAX_NODES)
    }
}

/// What a tree holds.
struct Viewed {
    parts: Vec<Part>,
    errors: Vec<String>,
    /// Whether a rule or a declared token is missing.
    is_broken: bool,
    /// Where the tokens are that the parser took from the input, but for separators.
    tokens: Vec<usize>,
}

impl Viewed {
    fn new<R: Syntax<Text = str>>(tree: &Tree<'_, R>, parts: Vec<Part>) -> Self {
        let mut missing = tree.tokens().filter(|leaf| leaf.is_missing());
        let taken = tree
            .tokens()
            .filter(|leaf| !(leaf.is_missing() || leaf.is_stray() || leaf.is_skipped()));
        Self {
            parts,
            errors: tree.errors().iter().map(Error::to_string).collect(),
            is_broken: tree.root().descendants().any(ll1::Node::is_missing)
                || missing.any(|leaf| format!("{:?}", leaf.kind()).ends_with('_')),
            tokens: taken.filter(|leaf| leaf.text() != ",").map(|leaf| leaf.span().start).collect(),
        }
    }
}

macro_rules! case {
    ($module:ident, $source:literal) => {
        Case {
            source: $source,
            generate: $module::generate::r0,
            parse: $module::r0,
            recover: $module::recover::r0,
            view: |input| {
                let tree = $module::tree::r0(input);
                Viewed::new(
                    &tree,
                    $module::ast::R0::from_element(Element::Node(tree.root())).parts(),
                )
            },
        }
    };
}

/// Implements `Report` for a view, or for the `Element` of a grammar.
macro_rules! report {
    ($module:ident struct $view:ident $(<$($parameter:ident),*>)?: $($binding:ident)*) => {
        impl<'tree, $($($parameter: Report + View<'tree, $module::Rule>),*)?> Report
            for $module::ast::$view<'tree, $($($parameter),*)?>
        {
            fn parts(self) -> Vec<Part> {
                if NODES.replace(NODES.get() + 1) >= MAX_NODES {
                    return Vec::new();
                }
                let bound = std::iter::empty()
                    $(.chain(self.$binding().parts().into_iter().map(|part| (stringify!($binding), part))))*;
                vec![Part::node(stringify!($view), self.node().span(), bound.collect())]
            }
        }
    };
    ($module:ident enum $view:ident: $($variant:ident)*) => {
        impl Report for $module::ast::$view<'_> {
            fn parts(self) -> Vec<Part> {
                assert_eq!(Self::cast(self.node()), Some(self));
                match self { $(Self::$variant(inner) => inner.parts(),)* }
            }
        }
    };
    ($module:ident element: $($rule:ident $view:ident<$($argument:ident),*>)*) => {
        impl Report for Element<'_, $module::Rule> {
            fn parts(self) -> Vec<Part> {
                let Self::Node(node) = self else { return self.leaf().parts() };
                match node.rule() {
                    $($module::Rule::$rule => $module::ast::$view::<$($argument<'_, $module::Rule>),*>::cast(node).parts(),)*
                }
            }
        }
    };
}

type Any<'tree, R> = Element<'tree, R>;

include!(concat!(env!("OUT_DIR"), "/views.rs"));

/// Only the root spans the blanks around an input, so these inputs have none there.
fn valid_inputs(case: &Case) -> impl Iterator<Item = String> {
    let spaced = |text: String| {
        text.trim_start()
            .replace(' ', "")
            .split_inclusive(['a', 'f', ',', '+'])
            .collect::<Vec<_>>()
            .join(" ")
    };
    (0..150).map(move |seed| spaced((case.generate)(seed, 1 + seed as usize * seed as usize / 400)))
}

#[test]
fn on_valid_input_views_and_recovery_give_what_actions_receive() {
    with_large_stack(|| {
        let mut nodes = 0;
        for case in CASES {
            for input in valid_inputs(case) {
                let Some(Viewed { parts: mut viewed, .. }) = case.viewed(&input) else { continue };
                let value = (case.parse)(&input).unwrap();
                let mut received = value.parts.clone();
                viewed.iter_mut().chain(&mut received).for_each(Part::forget_empty_spans);
                assert_eq!(viewed, received, "{input:?} in\n{}", case.source);
                value.parts[0]
                    .walk(&mut |part| nodes += usize::from(matches!(part, Part::Node { .. })));
                let (recovered, errors) = (case.recover)(&input);
                assert_eq!(
                    (recovered, errors.len()),
                    (Some(value), 0),
                    "{input:?} in\n{}",
                    case.source
                );
            }
        }
        assert!(nodes > scaled(5000), "{nodes} nodes");
    });
}

fn mutated(rng: &mut Rng, mut input: String) -> String {
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..=input.len());
        let end = input.len().min(start + rng.usize(..3));
        let new = rng.choice(*b"abcdefghij,+-<^()]? ").map(char::from).filter(|_| rng.bool());
        input.replace_range(start..end, &String::from_iter(new));
    }
    input
}

#[test]
fn on_broken_input_views_and_recovery_account_for_every_token() {
    with_large_stack(|| {
        let mut rng = Rng::with_seed(3);
        let (mut mended, mut broken) = (0, 0);
        for case in CASES {
            for input in valid_inputs(case).flat_map(|input| [input.clone(), input]) {
                let input = mutated(&mut rng, input);
                let input =
                    if rng.bool() { crate::trees::laid_out(&input, &mut rng) } else { input };
                let context = format!("{input:?} in\n{}", case.source);
                let Some(viewed) = case.viewed(&input) else { continue };
                let (value, errors) = (case.recover)(&input);
                assert_eq!(
                    errors.iter().map(Error::to_string).collect::<Vec<_>>(),
                    viewed.errors,
                    "{context}"
                );
                let parts = value.expect(&context).parts;

                let (tokens, gaps) = contents(&viewed.parts, &input);
                assert_eq!((tokens, gaps.len()), (viewed.tokens.clone(), 0), "{context}");
                let (tokens, gaps) = contents(&parts, &input);
                let outside = viewed
                    .tokens
                    .iter()
                    .filter(|start| !gaps.iter().any(|gap| gap.contains(start)));
                assert_eq!(tokens, outside.copied().collect::<Vec<_>>(), "{context}");
                assert_eq!(!gaps.is_empty(), viewed.is_broken, "{context}");

                if viewed.is_broken {
                    broken += 1;
                } else {
                    let present =
                        |parts: &[Part]| parts.first().and_then(|part| part.present_in(&input));
                    assert_eq!(present(&parts), present(&viewed.parts), "{context}");
                    mended += usize::from(!errors.is_empty());
                }
            }
        }
        assert!(mended > scaled(300) && broken > scaled(300), "{mended} mended, {broken} broken");
    });
}

/// Where the tokens of `input` in `parts` start, in order, and the spans that were given up.
fn contents(parts: &[Part], input: &str) -> (Vec<usize>, Vec<Range<usize>>) {
    let (mut tokens, mut gaps) = (Vec::new(), Vec::new());
    for part in parts.iter().filter_map(|part| part.present_in(input)) {
        part.walk(&mut |part| match part {
            Part::Token(address) => tokens.push(address - input.as_ptr().addr()),
            Part::Broken(span) => gaps.push(span.clone()),
            _ => {}
        });
    }
    // An item in a group has the group's binding and its own.
    tokens.sort_unstable();
    tokens.dedup();
    (tokens, gaps)
}
