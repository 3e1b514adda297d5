//! The patterns as the runtime's tables, for context-dependent lexing and for the command.

use ll1_core::TokenSet;
use ll1_runtime::private::{Automaton, INVALID, Kind, SKIPPED, TokenPattern, UNCLOSED};

use super::contexts::bits;
use crate::lexicon::{Lexicon, Pattern};
use crate::program::Program;

/// The fields of the runtime's `Patterns`, under the same names.
#[allow(missing_docs, reason = "the runtime says what they hold")]
pub struct Patterns<'lexicon> {
    /// Each automaton with the lexicon that it is made from.
    pub automata: Vec<(&'lexicon Lexicon, AutomatonParts)>,
    pub without_skips: Option<u16>,
    pub first_bytes: FirstBytesParts,
    pub tokens: Vec<TokenPattern>,
    pub extended: Vec<Kind>,
}

/// The fields of the runtime's `Automaton`, under the same names.
#[derive(Default)]
#[allow(missing_docs, reason = "the runtime says what they hold")]
pub struct AutomatonParts {
    pub letters: Vec<u8>,
    pub states: Vec<u8>,
    pub edges: Vec<u8>,
}

/// The fields of the runtime's `FirstBytes`, under the same names.
#[allow(missing_docs, reason = "the runtime says what they hold")]
pub struct FirstBytesParts {
    pub classes: [u8; 256],
    pub tokens: Vec<u64>,
    pub skips: Vec<bool>,
    pub contextual: Vec<u64>,
    pub like_skips: Vec<u64>,
}

impl<'lexicon> Patterns<'lexicon> {
    /// The patterns of a program that has no errors.
    pub fn new(program: &Program, lexicon: &'lexicon Lexicon) -> Self {
        let parts = lexicon.parts().chain(lexicon.without_skips.as_deref());
        let automata: Vec<_> = parts.map(|part| (part, automaton(part))).collect();
        let without_skips = lexicon.without_skips.as_ref().map(|_| automata.len() as u16 - 1);

        let mut tokens = vec![TokenPattern::default(); program.tokens.len()];
        for (automaton, part) in (0..).zip(lexicon.parts()) {
            for pattern in &part.patterns {
                if let Some(token) = pattern.token {
                    tokens[token.index()] =
                        TokenPattern { automaton, rank: pattern.rank as u16, is_soft: false };
                }
            }
        }
        for (keyword, _) in &lexicon.soft_keywords {
            tokens[keyword.index()].is_soft = true;
        }
        let extended: Vec<_> = lexicon.extended().iter().map(|pattern| kind_of(pattern)).collect();
        let first_bytes = first_bytes(program, lexicon);
        Self { automata, without_skips, first_bytes, tokens, extended }
    }
}

fn first_bytes(program: &Program, lexicon: &Lexicon) -> FirstBytesParts {
    let mut starting = vec![(TokenSet::new(), false); 256];
    for part in lexicon.parts() {
        let by_byte = part.automaton.patterns_by_first_byte();
        for (patterns, (tokens, skips)) in by_byte.iter().zip(&mut starting) {
            for &pattern in patterns {
                match part.patterns[pattern].token {
                    Some(token) => _ = tokens.insert(token),
                    None => *skips = true,
                }
            }
        }
    }
    let mut distinct = Vec::new();
    let classes = std::array::from_fn(|byte| {
        let known = distinct.iter().position(|&known| known == &starting[byte]);
        known.unwrap_or_else(|| {
            distinct.push(&starting[byte]);
            distinct.len() - 1
        }) as u8
    });
    let contextual = lexicon.contextual.iter().filter_map(|part| part.patterns[0].token).collect();
    let mut like_skips = TokenSet::new();
    for (tokens, _) in distinct.iter().filter(|(_, skips)| *skips) {
        like_skips.union_with(&tokens.intersection(&contextual));
    }
    FirstBytesParts {
        classes,
        like_skips: bits(program, &like_skips),
        tokens: distinct.iter().flat_map(|(tokens, _)| bits(program, tokens)).collect(),
        skips: distinct.iter().map(|(_, skips)| *skips).collect(),
        contextual: bits(program, &contextual),
    }
}

/// The kind that a match of the regex of `pattern` has. With `until` or `then`, that means "unclosed".
fn kind_of_match(pattern: &Pattern) -> Kind {
    pattern.extension_index.map_or_else(|| kind_of(pattern), |index| UNCLOSED + index as Kind)
}

pub(super) fn kind_of(pattern: &Pattern) -> Kind {
    pattern.token.map_or(SKIPPED, |token| token.index() as Kind)
}

fn automaton(Lexicon { patterns, automaton, .. }: &Lexicon) -> AutomatonParts {
    let mut parts = AutomatonParts::default();
    for &(unit, letter) in automaton.letters() {
        Automaton::write_pair(&mut parts.letters, [unit, letter as u32]);
    }
    let mut count = 0;
    for state in &automaton.states {
        for &(letter, next) in &state.edges {
            Automaton::write_pair(&mut parts.edges, [letter as u32, next as u32]);
        }
        count += state.edges.len() as u32;
        let kind = state.winner().map_or(INVALID, |winner| kind_of_match(&patterns[winner]));
        Automaton::write_pair(&mut parts.states, [kind.into(), count]);
    }
    parts
}
