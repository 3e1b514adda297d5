//! The patterns of a grammar, and the automaton that matches them all at once.
//!
//! logos builds an automaton too, but keeps it to itself. This one lets mistakes be reported in the
//! user's own terms before logos sees them, and the macro derive its fast paths.

mod alphabet;
mod automaton;
mod explicit;
mod nfa;
mod overlap;
mod pattern;
mod regex;
mod rescans;
mod samples;
mod subpatterns;

use ll1_core::TokenId;
use ll1_core::lean::LeanSlice;
use regex_syntax::hir::Hir;

use crate::ast::{self, Extension, TokenKey};
use crate::diagnostic::{Diagnostic, Place};
use crate::messages::patterns as say;
use crate::program::{Token, TokenSource};
pub use automaton::{Automaton, State};
pub use rescans::{RescanState, Target};
use subpatterns::Subpatterns;

/// A mistake that leaves one pattern out.
type Checked<T> = Result<T, Box<Diagnostic>>;

/// The patterns of a grammar.
pub struct Lexicon {
    /// Literals, `token`s and `skip`s. Of two that match the same text, the earlier wins.
    pub patterns: Vec<Pattern>,
    /// Matches them all.
    pub automaton: Automaton,
    /// For each pattern, a shortest text that it wins, with its closing text if it has one.
    pub samples: Vec<Option<Vec<u8>>>,
}

/// A literal, a `token` or a `skip`.
pub struct Pattern {
    /// What it matches.
    pub hir: Hir,
    /// Its token. A `skip` has none.
    pub token: Option<TokenId>,
    /// For a literal, its text.
    pub literal: Option<Vec<u8>>,
    /// `until` or `then`.
    pub extension: Option<Extension>,
    priority: Option<u32>,
    /// What messages call it.
    name: String,
    place: Place,
}

/// What stands at some offset of a text.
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
    let bytes = syntax.options.bytes.is_some();
    let build = |hirs: &[&Hir]| Automaton::new(hirs, bytes);
    let hirs = patterns.map_vec(|pattern| &pattern.hir);
    let Some(automaton) = build(&hirs) else {
        let regexes = || patterns.iter().filter(|pattern| pattern.literal.is_none());
        let alone = regexes().find(|pattern| build(&[&pattern.hir]).is_none());
        let blamed = alone.or(regexes().next()).or(patterns.first())?;
        diagnostics.push(say::too_large(blamed.place, alone.is_some(), automaton::MAX_STATES));
        return None;
    };
    let texts = samples::Texts::new(&automaton);
    overlap::check(&patterns, &automaton, &texts, diagnostics);
    let samples = texts.of_patterns(&patterns);
    Some(Lexicon { patterns, automaton, samples })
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
    let mut patterns = Vec::new();
    for result in results {
        match result {
            Ok(pattern) => patterns.extend(pattern),
            Err(mistake) => diagnostics.push(*mistake),
        }
    }
    patterns.sort_by_number(|pattern| u64::MAX - pattern.strength());
    patterns
}

impl Lexicon {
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
        let index = self.patterns.iter().position(|pattern| pattern.token == Some(token))?;
        self.samples[index].as_deref()
    }
}

impl Pattern {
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
