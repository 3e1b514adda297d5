//! The patterns as the machine's tables, for context-dependent lexing and for the command.

use ll1_core::TokenSet;
use ll1_machine::lex::automaton::Automaton;
use ll1_machine::lex::first_bytes::FirstBytes;
use ll1_machine::lex::patterns::{self as borrowed, TokenPattern};
use ll1_runtime::token::{INVALID, Kind, SKIPPED, UNCLOSED};

use super::contexts::bits;
use super::{kind, lend};
use crate::ast;
use crate::lexicon::{Lexicon, Pattern};
use crate::program::Program;

/// The fields of the machine's `Patterns`, under the same names.
pub struct Patterns<'lexicon> {
    /// Each automaton with the lexicon that it is made from.
    automata: Vec<(&'lexicon Lexicon, AutomatonParts)>,
    without_skips: Option<u16>,
    first_bytes: FirstBytesParts,
    tokens: Vec<TokenPattern>,
    extended: Vec<Kind>,
    closer_lengths: Vec<usize>,
}

/// The fields of the machine's `Automaton`, under the same names.
#[derive(Default)]
struct AutomatonParts {
    letters: Vec<u8>,
    states: Vec<u8>,
    edges: Vec<u8>,
}

/// The fields of the machine's `FirstBytes`, under the same names.
struct FirstBytesParts {
    classes: [u8; 256],
    tokens: Vec<u64>,
    skips: Vec<bool>,
    contextual: Vec<u64>,
    like_blanks: Vec<u64>,
    pairs: [[u16; 256]; 2],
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
        for (_, name) in &program.cases.words {
            tokens.push(tokens[name.index()]);
        }
        let extended: Vec<_> = lexicon.extended().iter().map(|pattern| kind_of(pattern)).collect();
        let closer_length = |pattern: &Pattern| match &pattern.extension {
            Some(ast::Extension::Until(closer)) => closer.bytes.len(),
            _ => 0,
        };
        let closer_lengths = lexicon.extended().into_iter().map(closer_length).collect();
        let first_bytes = first_bytes(program, lexicon);
        Self { automata, without_skips, first_bytes, tokens, extended, closer_lengths }
    }

    /// The lexicon that each automaton is made from.
    pub fn lexicons(&self) -> impl Iterator<Item = &'lexicon Lexicon> {
        self.automata.iter().map(|&(lexicon, _)| lexicon)
    }

    /// Calls `run` on the patterns as the machine reads them.
    pub fn lend<T>(
        &self,
        syntax: &ast::Grammar,
        program: &Program,
        run: impl FnOnce(&borrowed::Patterns<'_>) -> T,
    ) -> T {
        let automata =
            self.automata.iter().map(|(_, AutomatonParts { letters, states, edges })| Automaton {
                letters,
                states,
                edges,
            });
        let FirstBytesParts { classes, tokens, skips, contextual, like_blanks, pairs } =
            &self.first_bytes;
        run(&borrowed::Patterns {
            is_bytes: syntax.options.bytes.is_some(),
            keeps_bom: syntax.options.keep_bom.is_some(),
            automata: &Vec::from_iter(automata),
            without_skips: self.without_skips,
            first_bytes: FirstBytes { classes, tokens, skips, contextual, like_blanks, pairs },
            tokens: &self.tokens,
            extended: &self.extended,
            closer_lengths: &self.closer_lengths,
            words: &lend::words(program),
            has_lines: program.cases.has_lines,
            indentation: lend::indentation(program, &lend::brackets(program)),
        })
    }
}

fn first_bytes(program: &Program, lexicon: &Lexicon) -> FirstBytesParts {
    let mut starting = vec![(TokenSet::new(), false); 256];
    for part in lexicon.parts() {
        let by_byte = part.automaton.patterns_by_first_byte();
        for (patterns, (tokens, skips)) in by_byte.iter().zip(&mut starting) {
            for &pattern in patterns {
                match part.patterns[pattern].token {
                    Some(token) => {
                        _ = tokens.union_with(&program.kinds(&program.grammar.cases(token)))
                    }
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
    let mut like_blanks = TokenSet::new();
    let automaton = &lexicon.automaton;
    let is_blank = |byte| {
        let next = automaton.next(&automaton.states[0], byte).map(|next| &automaton.states[next]);
        next.and_then(|next| next.winner())
            .is_some_and(|each| lexicon.patterns[each].token.is_none())
    };
    for (_, (tokens, _)) in (0..).zip(&starting).filter(|&(byte, _)| is_blank(byte)) {
        like_blanks.union_with(&tokens.intersection(&contextual));
    }
    FirstBytesParts {
        classes,
        like_blanks: bits(program, &like_blanks),
        pairs: pairs(lexicon),
        tokens: distinct.iter().flat_map(|(tokens, _)| bits(program, tokens)).collect(),
        skips: distinct.iter().map(|(_, skips)| *skips).collect(),
        contextual: bits(program, &contextual),
    }
}

fn pairs(lexicon: &Lexicon) -> [[u16; 256]; 2] {
    let [mut firsts, mut seconds] = [[0; 256]; 2];
    for (bit, Lexicon { automaton, .. }) in (0..u16::BITS).cycle().zip(&lexicon.contextual) {
        for (first, _) in (0..=u8::MAX).zip(automaton.first_bytes()).filter(|each| each.1) {
            firsts[usize::from(first)] |= 1 << bit;
            // Anything may follow a whole match, and other characters than ASCII are not told apart.
            let state = automaton
                .next(&automaton.states[0], first.into())
                .map(|next| &automaton.states[next]);
            let state = state.filter(|state| first.is_ascii() && state.winner().is_none());
            for (second, bits) in (0..=u8::MAX).zip(&mut seconds) {
                let goes_on =
                    |state| !second.is_ascii() || automaton.next(state, second.into()).is_some();
                *bits |= u16::from(state.is_none_or(goes_on)) << bit;
            }
        }
    }
    [firsts, seconds]
}

/// The kind that a match of the regex of `pattern` has. With `until` or `then`, that means "unclosed".
fn kind_of_match(pattern: &Pattern) -> Kind {
    pattern.extension_index.map_or_else(|| kind_of(pattern), |index| UNCLOSED + index as Kind)
}

pub(super) fn kind_of(pattern: &Pattern) -> Kind {
    pattern.token.map_or(SKIPPED, kind)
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
