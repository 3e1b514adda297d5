//! Generated parsers agree with Earley's recogniser on verdict, position and expected tokens.
//!
//! A third of the grammars have `#[left_factor]`, which the recogniser ignores, so they also show
//! that factoring keeps the language. Half have actions, whose values and spans are checked.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::earley::Symbol::{Rule, Token};
use crate::earley::{Bnf, Recogniser};
use crate::node::Node;
use crate::scale::scaled;
use crate::stack::with_large_stack;

pub struct Case {
    pub source: &'static str,
    pub bnf: Bnf,
    pub parse: fn(&str) -> Result<Option<Node>, ll1::Error>,
    pub machine: crate::machine::Machine,
}

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

/// An input, and unless it is valid, the offset of its error and what was expected there.
pub struct Trial {
    pub input: String,
    pub error: Option<(usize, BTreeSet<String>)>,
}

impl Case {
    /// Follows the recogniser for a while, with now and then a token at random.
    pub fn trial(&self, rng: &mut Rng) -> Trial {
        let mut recogniser = Recogniser::new(self.bnf);
        let mut input = String::new();
        let mut offset = 0;
        let (length, is_careless) = (rng.usize(..14), rng.bool());
        let mut fits = true;
        for count in 0..30 {
            let may_end = recogniser.is_complete() || is_careless;
            let expected = rng.choice(recogniser.expected());
            let token = match expected {
                _ if count >= length && may_end => break,
                _ if is_careless && rng.u8(..6) == 0 => {
                    rng.choice("abcdefghij,?".as_bytes()).map(|&byte| byte.into())
                }
                _ => expected,
            };
            let Some(token) = token else { break };
            input += &" ".repeat(rng.usize(..3));
            offset = input.len();
            input.push(token);
            fits = recogniser.read(token);
            if !fits {
                input += &"ab"[rng.usize(..=2)..];
                break;
            }
            offset = input.len();
        }
        input += &" ".repeat(rng.usize(..2));
        let mut expected: BTreeSet<_> =
            recogniser.expected().iter().map(|token| format!("`{token}`")).collect();
        expected.extend(recogniser.is_complete().then(|| "end of input".to_owned()));
        Trial { input, error: (!fits || !recogniser.is_complete()).then_some((offset, expected)) }
    }
}

#[test]
fn parsers_agree_with_the_recogniser() {
    with_large_stack(|| {
        let mut rng = Rng::with_seed(2);
        let (mut valid, mut invalid) = (0, 0);
        for case in CASES {
            for _ in 0..200 {
                let Trial { input, error } = case.trial(&mut rng);
                let result = (case.parse)(&input);
                let found = result.as_ref().err().map(|error| {
                    (
                        error.span().start,
                        error.expected().iter().map(|&name| name.to_owned()).collect(),
                    )
                });
                assert_eq!(found, error, "{input:?} in\n{}", case.source);
                if let Ok(Some(node)) = result {
                    assert_eq!(
                        node.checked_tokens(&input, &(0..input.len())),
                        input.replace([' ', ','], "")
                    );
                }
                *(if error.is_some() { &mut invalid } else { &mut valid }) += 1;
            }
        }
        assert!(
            CASES.len() >= scaled(50) && valid > scaled(3000) && invalid > scaled(3000),
            "{valid} valid, {invalid} invalid"
        );
    });
}
