//! The patterns of a grammar, and the automaton that matches them all at once.
//!
//! logos builds an automaton too, but does not expose it. With this one, mistakes are reported in
//! the user's terms before logos sees them, and the macro derives its fast paths.

mod alphabet;
mod automaton;
mod contextual;
mod excess;
mod explicit;
mod nfa;
mod overlap;
mod pattern;
mod regex;
mod rescans;
mod samples;
mod subpatterns;

use std::cmp::Reverse;

use ll1_core::TokenId;
use regex_syntax::hir::Hir;

use crate::ast::{self, Extension, TokenKey};
use crate::diagnostic::{Diagnostic, Place};
use crate::messages::patterns as say;
use crate::program::{Token, TokenSource};
pub use automaton::{Automaton, State};
pub use contextual::Tie;
pub use rescans::{RescanState, Target};
use subpatterns::Subpatterns;

/// The result of checking one pattern. A pattern with a mistake is left out of the lexicon.
type Checked<T> = Result<T, Box<Diagnostic>>;

/// Patterns that are matched together. The lexicon of a grammar has its ordinary tokens and its skips.
pub struct Lexicon {
    /// Literals, `token`s and `skip`s. Of two that match the same text, the earlier wins.
    pub patterns: Vec<Pattern>,
    /// Matches all the patterns at once.
    pub automaton: Automaton,
    /// For each pattern, a shortest text that is lexed as it, with its closing text if it has one.
    pub samples: Vec<Option<Vec<u8>>>,
    /// A lexicon of one pattern for each `#[contextual]` token, the strongest first.
    pub contextual: Vec<Lexicon>,
    /// The ordinary tokens alone, if a skip could be scanned where a `#[no_skip]` rule has a token.
    pub without_skips: Option<Box<Lexicon>>,
    /// Each soft keyword, in order, with the ordinary token that also matches its text.
    pub soft_keywords: Vec<(TokenId, TokenId)>,
    /// The regexes that match some text with equal strength.
    pub(crate) ties: Vec<Tie>,
}

/// A literal, a `token` or a `skip`.
#[derive(Clone)]
pub struct Pattern {
    /// What it matches.
    pub hir: Hir,
    /// Its token. A `skip` has none.
    pub token: Option<TokenId>,
    /// For a literal, its text.
    pub literal: Option<Vec<u8>>,
    /// `until` or `then`.
    pub extension: Option<Extension>,
    /// Its rank among all patterns of the grammar, highest priority first.
    pub rank: usize,
    /// With `until` or `then`: its index among the patterns that have either.
    pub extension_index: Option<usize>,
    priority: Option<u32>,
    /// What messages call it.
    pub(crate) name: String,
    pub(crate) place: Place,
}

/// A match at some offset of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    /// The index of the pattern.
    pub pattern: usize,
    /// The length of what its regex matches, before any `until` or `then`.
    pub length: usize,
}

pub(crate) fn build(
    syntax: &ast::Grammar,
    tokens: &[Token],
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Lexicon> {
    let mut subpatterns = Subpatterns::new(syntax, diagnostics);
    if syntax.external.is_some() {
        return None;
    }
    let patterns = patterns(syntax, tokens, &mut subpatterns, diagnostics);
    let is_contextual =
        |pattern: &Pattern| pattern.token.is_some_and(|token| tokens[token.index()].is_contextual);
    let (contextual, ordinary): (Vec<_>, Vec<_>) = patterns.into_iter().partition(is_contextual);
    let bytes = syntax.options.bytes.is_some();
    let mut lexicon = Lexicon::new(ordinary, bytes, diagnostics)?;
    for pattern in contextual {
        lexicon.contextual.push(Lexicon::new(vec![pattern], bytes, diagnostics)?);
    }
    contextual::complete(&mut lexicon, syntax, diagnostics);
    Some(lexicon)
}

/// Warns of each `pattern` that nothing uses.
pub(crate) fn check_unused(syntax: &ast::Grammar, diagnostics: &mut Vec<Diagnostic>) {
    for pattern in subpatterns::unused(syntax) {
        diagnostics.extend((!syntax.allows_unused()).then(|| say::unused_pattern(pattern)));
    }
}

/// The patterns that have no mistake of their own, strongest first.
fn patterns(
    syntax: &ast::Grammar,
    tokens: &[Token],
    subpatterns: &mut Subpatterns<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Pattern> {
    let mut declared = vec![None; syntax.patterns.len()];
    let mut results = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let id = TokenId::from_index(index);
        match (&token.key, token.source) {
            (_, TokenSource::Pattern(declaration)) => declared[declaration] = Some(id),
            (TokenKey::Literal(literal), _) => {
                results.push(pattern::literal(literal, id, &syntax.options).map(Some))
            }
            (TokenKey::Name(_), _) => {}
        }
    }
    for (declaration, token) in syntax.patterns.iter().zip(declared) {
        // A token that is declared twice has an id only the first time.
        if let Some(regex) =
            declaration.regex.as_ref().filter(|_| token.is_some() || declaration.name.is_none())
        {
            results.push(pattern::regex(declaration, regex, token, subpatterns, &syntax.options));
        }
    }
    let reported = results.into_iter().map(|each| each.map_err(|error| diagnostics.push(*error)));
    let mut patterns: Vec<_> = reported.filter_map(|each| each.ok()?).collect();
    patterns.sort_by_key(|pattern| Reverse(pattern.strength()));
    let mut extensions = 0..;
    for (rank, pattern) in patterns.iter_mut().enumerate() {
        pattern.rank = rank;
        pattern.extension_index = pattern.extension.as_ref().and_then(|_| extensions.next());
    }
    patterns
}

impl Lexicon {
    /// Whether some skip can match a text with a line end.
    pub(crate) fn may_skip_line_end(&self) -> bool {
        let (Self { patterns, automaton, .. }, is_skip) =
            (self, |each: &Pattern| each.token.is_none());
        let accepts = |&state: &usize| {
            automaton.states[state].accepts.iter().any(|&each| is_skip(&patterns[each]))
        };
        let skips = (0..automaton.states.len()).filter(accepts).collect();
        let leads_to_skip = ll1_core::graph::reachable(&automaton.sources(), skips);
        let ends = &[0x0A, 0x0D, 0x2028, 0x2029][..if automaton.bytes { 2 } else { 4 }];
        let mut nexts = automaton
            .states
            .iter()
            .flat_map(|state| ends.iter().filter_map(|&end| automaton.next(state, end)));
        nexts.any(|next| leads_to_skip[next]) || self.extended().into_iter().any(is_skip)
    }

    /// For each byte, whether a match may be longer than `text` where that byte follows it. `None` if
    /// `until` or `then` may extend a match of a part of `text`.
    pub fn bytes_after(&self, mut text: &[u8]) -> Option<[bool; 256]> {
        let mut state = &self.automaton.states[0];
        while let Some((unit, length)) = self.automaton.first_unit(text) {
            let Some(next) = self.automaton.next(state, unit) else { return Some([false; 256]) };
            (state, text) = (&self.automaton.states[next], &text[length..]);
            if state.winner().is_some_and(|winner| self.patterns[winner].extension.is_some()) {
                return None;
            }
        }
        Some(self.automaton.next_bytes(state))
    }

    fn new(patterns: Vec<Pattern>, bytes: bool, diagnostics: &mut Vec<Diagnostic>) -> Option<Self> {
        let hirs: Vec<_> = patterns.iter().map(|pattern| &pattern.hir).collect();
        let Some(automaton) = Automaton::new(&hirs, bytes) else {
            let (index, is_alone) = excess::culprit(&hirs, bytes);
            diagnostics.push(say::too_large(
                patterns[index].place,
                is_alone,
                automaton::MAX_STATES,
            ));
            return None;
        };
        let texts = samples::Texts::new(&automaton);
        let ties = overlap::check(&patterns, &automaton, &texts, diagnostics);
        let samples = texts.of_patterns(&patterns);
        let (contextual, without_skips, soft_keywords) = Default::default();
        Some(Self { patterns, automaton, samples, contextual, without_skips, soft_keywords, ties })
    }

    /// Whether two ordinary patterns tie, which makes the lexer ambiguous.
    pub(crate) fn has_ordinary_ties(&self, tokens: &[Token]) -> bool {
        let is_ordinary = |pattern: &Pattern| {
            pattern.token.is_none_or(|token| !tokens[token.index()].is_contextual)
        };
        self.ties.iter().any(|tie| tie.patterns.iter().all(is_ordinary))
    }

    /// This lexicon, then the lexicon of each contextual token.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        [self].into_iter().chain(&self.contextual)
    }

    /// The patterns with `until` or `then`, each at its index.
    pub fn extended(&self) -> Vec<&Pattern> {
        let patterns = self.parts().flat_map(|part| &part.patterns);
        let mut extended: Vec<_> = patterns.filter(|pattern| pattern.extension.is_some()).collect();
        extended.sort_by_key(|pattern| pattern.rank);
        extended
    }

    /// The longest match at the start of `text`, which must be UTF-8 unless the grammar is `#[bytes]`.
    pub fn longest_match(&self, text: &[u8]) -> Option<Match> {
        let mut state = &self.automaton.states[0];
        let (mut length, mut longest) = (0, None);
        while let Some((unit, width)) = self.automaton.first_unit(&text[length..])
            && let Some(next) = self.automaton.next(state, unit)
        {
            state = &self.automaton.states[next];
            length += width;
            longest = state.winner().map(|pattern| Match { pattern, length }).or(longest);
        }
        longest
    }

    /// A short text that is lexed as `token`.
    pub fn sample(&self, token: TokenId) -> Option<&[u8]> {
        let mut patterns = self.parts().flat_map(|part| part.patterns.iter().zip(&part.samples));
        patterns.find(|(pattern, _)| pattern.token == Some(token))?.1.as_deref()
    }
}

impl Pattern {
    /// The text of a literal, unless it also matches in another letter case.
    pub fn only_text(&self) -> Option<&[u8]> {
        self.literal.as_deref().filter(|_| self.hir.properties().is_literal())
    }

    /// Whether it is a `skip` that ends where its regex does. All such are alike to the lexer.
    pub fn is_plain_skip(&self) -> bool {
        self.token.is_none() && self.extension.is_none()
    }

    /// A literal beats every priority, and any priority beats none.
    fn strength(&self) -> u64 {
        match (&self.literal, self.priority) {
            (Some(_), _) => u64::MAX,
            (None, Some(priority)) => 1 + u64::from(priority),
            (None, None) => 0,
        }
    }
}
