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
    /// The two tokens, unless one of the regexes is a skip.
    pub(crate) fn tokens(&self) -> Option<(TokenId, TokenId)> {
        self.patterns[0].token.zip(self.patterns[1].token)
    }
    /// Each pattern comes with its index in `automaton`.
    pub(super) fn new(
        automaton: &Automaton,
        patterns: [(usize, &Pattern); 2],
        text: Vec<u8>,
    ) -> Self {
        let covers = |wide: usize, narrow: usize| {
            let mut accepts = automaton.states.iter().map(|state| &state.accepts);
            accepts.all(|each| each.contains(&wide) || !each.contains(&narrow))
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
    let contextual = lexicon.contextual.iter().map(|part| &part.patterns[0]);
    let keywords = contextual.filter_map(|each| soft_keyword(lexicon, each, ignore_case));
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
    let line_end =
        ["\n", "\r\n", "\r"].iter().find_map(|end| lexicon.longest_match(end.as_bytes()));
    if let Some(found) = line_end.filter(|_| syntax.indent.is_some()) {
        let Pattern { place, name, token, .. } = &lexicon.patterns[found.pattern];
        diagnostics.push(say::takes_line_ends(*place, name, token.is_some()));
    }
}

/// If `pattern` is a soft keyword (a literal whose whole text an ordinary regex matches), its token
/// and the regex's token.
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
    let first_bytes: Vec<_> = regexes.iter().map(|each| first_bytes(each, bytes)).collect();
    let mut ties = Vec::new();
    for later in ordinary..regexes.len() {
        for earlier in 0..later {
            let (one, other) = (regexes[earlier], regexes[later]);
            if one.strength() != other.strength()
                || !overlap(&first_bytes[earlier], &first_bytes[later])
            {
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
        let is_wanted = |&pattern: &usize| patterns[pattern].token.is_some() == is_token;
        let accepts = |&state: &usize| automaton.states[state].accepts.iter().any(is_wanted);
        reachable(&sources, (0..sources.len()).filter(accepts).collect())
    });
    automaton.states[0].edges.iter().any(|&(_, next)| to_skip[next] && to_token[next])
}

/// Whether some skip and some contextual token can start with the same byte.
fn skip_starts_like_contextual_token(lexicon: &Lexicon) -> bool {
    let skips = lexicon.patterns.iter().filter(|pattern| pattern.token.is_none());
    skips.map(|skip| first_bytes(skip, lexicon.automaton.bytes)).any(|starts| {
        lexicon.contextual.iter().any(|part| overlap(&starts, &part.automaton.first_bytes()))
    })
}

/// For each byte, whether a match of `pattern` may start with it. None does if its automaton is too large.
fn first_bytes(pattern: &Pattern, bytes: bool) -> [bool; 256] {
    Automaton::new(&[&pattern.hir], bytes).map_or([false; 256], |own| own.first_bytes())
}

fn overlap(one: &[bool; 256], other: &[bool; 256]) -> bool {
    one.iter().zip(other).any(|(&one, &other)| one && other)
}
