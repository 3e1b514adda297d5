//! Grammars with contextual tokens and lookahead. The tests make each again from its seeds.

// The tests use more of these four than growing a grammar does.
#[allow(dead_code)]
#[path = "../../reference/src/bnf.rs"]
mod bnf;
#[allow(dead_code)]
#[path = "../../reference/src/grow.rs"]
mod grow;
#[allow(dead_code)]
#[path = "../../reference/src/model.rs"]
mod model;
#[allow(dead_code)]
#[path = "../../reference/src/sets.rs"]
mod sets;

use fastrand::Rng;
use grow::{CONTEXTUAL_FEATURES, Family, GUARDED_FEATURES, LOOKAHEAD_FEATURES};

use crate::assemble;
use crate::scale::scaled;

/// How many grammars each list of families has, at least.
const COUNT: usize = 12;
/// How many grammars have trials inside trials, at least.
const NESTED_COUNT: usize = 8;
const ATTEMPTS: usize = 70;

pub fn source(rng: &mut Rng) -> String {
    let contextual = [Family::Contextual, Family::Indented, Family::Contextual];
    let lookahead = [Family::Mixed, Family::Lookahead, Family::Mixed, Family::External];
    let guarded = [
        Family::GuardedMixed,
        Family::Guarded,
        Family::GuardedContextual,
        Family::GuardedLookahead,
    ];
    let grown = [
        grown(rng, &contextual, COUNT, CONTEXTUAL_FEATURES),
        grown(rng, &lookahead, COUNT, LOOKAHEAD_FEATURES),
        grown(rng, &[Family::Nested, Family::NestedMixed], NESTED_COUNT, &[]),
        grown(rng, &guarded, COUNT, GUARDED_FEATURES),
    ];
    let cases = grown.concat().into_iter().enumerate().map(|(index, (family, seeds))| {
        let (grammar, module) = (family.replay(&seeds), format!("c{index}"));
        let generate = format!("Some(|seed, size| {module}::generate::r0(seed, size).into())");
        let (generate, view) = match grammar.options.contains(&"bytes") {
            _ if grammar.is_extern => ("None", "tokens.clone()"),
            true => (&*generate, "bytes"),
            false => (&*generate, "text"),
        };
        (
            format!("ll1::grammar! {{ {} }}\n", grammar.source(&module)),
            format!("case!({module}, {family:?}, {seeds:?}, {generate}, |input| input.{view}),\n"),
        )
    });
    assemble(cases)
}

/// `scaled(count)` grammars, and as many more as it takes for each of `features` to be in one.
///
/// `count` are grown in any case, so that the grammars of a short run are among those of a full one.
fn grown(
    rng: &mut Rng,
    families: &[Family],
    count: usize,
    features: &[&str],
) -> Vec<(Family, Vec<u64>)> {
    let (mut grown, mut lacking) = (Vec::new(), features.to_vec());
    for (index, &family) in families.iter().cycle().take(20 * count).enumerate() {
        if index >= count && lacking.is_empty() {
            break;
        }
        let (seeds, before) = (family.grow(rng, ATTEMPTS), lacking.len());
        let source = family.replay(&seeds).source("g");
        lacking.retain(|feature| !source.contains(feature));
        if index < scaled(count) || lacking.len() < before {
            grown.push((family, seeds));
        }
    }
    grown
}
