//! How contextual tokens, `#[no_skip]` and `indent` bear on the ordinary patterns.

use ll1_core::TokenId;
use ll1_core::graph::reachable;

use super::samples::Texts;
use super::{Automaton, Lexicon, Pattern};
use crate::ast;
use crate::diagnostic::Diagnostic;
use crate::messages::context as say;

/// Two regexes that match one text with equal strength.
pub struct Tie {
    pub(crate) patterns: [Pattern; 2],
    pub(crate) text: Vec<u8>,
    /// For each of the two, whether it matches all that the other does.
    pub(crate) is_wider: [bool; 2],
}

impl Tie {
    /// Each pattern comes with its index in `automaton`.
    pub(super) fn new(
        automaton: &Automaton,
        patterns: [(usize, &Pattern); 2],
        text: Vec<u8>,
    ) -> Self {
        let covers = |wide: usize, narrow: usize| {
            automaton
                .states
                .iter()
                .all(|state| state.accepts.contains(&wide) || !state.accepts.contains(&narrow))
        };
        let [(one, _), (other, _)] = patterns;
        let patterns = patterns.map(|(_, pattern)| pattern.clone());
        Self { patterns, text, is_wider: [covers(one, other), covers(other, one)] }
    }
}

/// Fills in all that depends on more than one part of `lexicon`.
pub(super) fn complete(
    lexicon: &mut Lexicon,
    syntax: &ast::Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) {
    if !syntax.is_contextual() {
        return;
    }
    let ignore_case = syntax.options.ignore_case.is_some();
    let keywords = lexicon
        .contextual
        .iter()
        .filter_map(|part| soft_keyword(lexicon, &part.patterns[0], ignore_case));
    lexicon.soft_keywords = keywords.collect();
    lexicon.soft_keywords.sort_by_key(|&(keyword, _)| keyword);
    let ties = ties(lexicon);
    lexicon.ties.extend(ties);

    if syntax.rules.iter().any(|rule| rule.no_skip.is_some())
        && (skip_starts_like_token(lexicon) || skip_starts_like_contextual_token(lexicon))
    {
        let tokens = lexicon.patterns.iter().filter(|pattern| pattern.token.is_some()).cloned();
        let without_skips =
            Lexicon::new(tokens.collect(), lexicon.automaton.bytes, &mut Vec::new());
        lexicon.without_skips = without_skips.map(Box::new);
    }
    if syntax.indent.is_some() {
        let mut takers = ["\n", "\r\n", "\r"]
            .into_iter()
            .filter_map(|end| lexicon.longest_match(end.as_bytes()));
        let taker = takers.next().map(|found| &lexicon.patterns[found.pattern]);
        diagnostics.extend(taker.map(|pattern| {
            say::takes_line_ends(pattern.place, &pattern.name, pattern.token.is_some())
        }));
    }
}

/// If `pattern` is a soft keyword (a literal whose whole text an ordinary regex matches), its token
/// and that of the regex.
fn soft_keyword(
    lexicon: &Lexicon,
    pattern: &Pattern,
    ignore_case: bool,
) -> Option<(TokenId, TokenId)> {
    let text = pattern.literal.as_ref()?;
    let mut spellings = vec![text.clone()];
    if ignore_case {
        spellings.extend([text.to_ascii_lowercase(), text.to_ascii_uppercase()]);
    }
    let name = spellings.iter().find_map(|text| {
        let found = lexicon.longest_match(text).filter(|found| found.length == text.len())?;
        let winner = &lexicon.patterns[found.pattern];
        winner.token.filter(|_| winner.extension.is_none())
    });
    pattern.token.zip(name)
}

/// The ties of each contextual regex with the ordinary ones, and with the contextual ones before it.
fn ties(lexicon: &Lexicon) -> Vec<Tie> {
    let bytes = lexicon.automaton.bytes;
    let is_regex_token = |pattern: &&Pattern| pattern.literal.is_none() && pattern.token.is_some();
    let regexes: Vec<_> =
        lexicon.parts().flat_map(|part| &part.patterns).filter(is_regex_token).collect();
    let ordinary = lexicon.patterns.iter().filter(is_regex_token).count();
    if ordinary == regexes.len() {
        return Vec::new();
    }
    let first_bytes: Vec<_> = regexes
        .iter()
        .map(|pattern| Automaton::new(&[&pattern.hir], bytes).map(|own| own.first_bytes()))
        .collect();
    let mut ties = Vec::new();
    for later in ordinary..regexes.len() {
        for earlier in 0..later {
            let (one, other) = (regexes[earlier], regexes[later]);
            let mut starts =
                first_bytes[earlier].iter().flatten().zip(first_bytes[later].iter().flatten());
            if one.strength() != other.strength() || !starts.any(|(&one, &other)| one && other) {
                continue;
            }
            // If their joint automaton is too large, no tie is reported and the earlier one wins.
            let Some(both) = Automaton::new(&[&one.hir, &other.hir], bytes) else { continue };
            let texts = Texts::new(&both);
            let state = texts.order.iter().find(|&&state| both.states[state].runner_up().is_some());
            ties.extend(
                state.map(|&state| Tie::new(&both, [(0, one), (1, other)], texts.of_state(state))),
            );
        }
    }
    ties
}

/// Whether some skip and some ordinary token can start with the same unit.
fn skip_starts_like_token(Lexicon { patterns, automaton, .. }: &Lexicon) -> bool {
    let sources = automaton.sources();
    let [to_skip, to_token] = [false, true].map(|is_token| {
        let accepts = |&state: &usize| {
            automaton.states[state]
                .accepts
                .iter()
                .any(|&each| patterns[each].token.is_some() == is_token)
        };
        reachable(&sources, (0..sources.len()).filter(accepts).collect())
    });
    automaton.states[0].edges.iter().any(|&(_, next)| to_skip[next] && to_token[next])
}

/// Whether some skip and some contextual token can start with the same byte.
fn skip_starts_like_contextual_token(
    Lexicon { patterns, automaton, contextual, .. }: &Lexicon,
) -> bool {
    let skips = patterns.iter().filter(|pattern| pattern.token.is_none());
    skips.filter_map(|skip| Automaton::new(&[&skip.hir], automaton.bytes)).any(|skip| {
        let starts = skip.first_bytes();
        let overlaps = |own: [bool; 256]| own.iter().zip(starts).any(|(&own, skip)| own && skip);
        contextual.iter().any(|part| overlaps(part.automaton.first_bytes()))
    })
}
