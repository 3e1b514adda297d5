//! Keywords: literals that a regex, such as that of names, matches too.
//!
//! Leaving a keyword out of the automaton changes the kind of a match, but never its length. So the
//! regex is scanned alone, and its text is then looked up among the keywords.

use std::collections::BTreeMap;

use ll1_core::TokenId;
use ll1_runtime::lex::keyword_filter::KeywordFilter;
use ll1_syntax::lexicon::Lexicon;
use proc_macro2::{Literal, TokenStream};

use super::Matcher;

pub struct Keywords {
    /// For each pattern that is a keyword, the regex that would otherwise match its text.
    regexes: Vec<Option<usize>>,
    ignore_case: bool,
}

impl Keywords {
    pub fn new(lexicon: &Lexicon, ignore_case: bool) -> Self {
        let regexes = lexicon.patterns.iter().map(|pattern| {
            let text = pattern.literal.as_ref().filter(|text| text.is_ascii())?;
            regex(lexicon, text, ignore_case)
                .filter(|&regex| lexicon.patterns[regex].token.is_some())
        });
        Self { regexes: regexes.collect(), ignore_case }
    }

    pub fn contains(&self, pattern: usize) -> bool {
        self.regexes[pattern].is_some()
    }

    /// Each keyword as a pair: the token of its regex, and its own.
    pub fn keywords_in(&self, lexicon: &Lexicon) -> Vec<(TokenId, TokenId)> {
        let token = |pattern: usize| lexicon.patterns[pattern].token;
        let pair = |keyword: usize| token(self.regexes[keyword]?).zip(token(keyword));
        (0..self.regexes.len()).filter_map(pair).collect()
    }

    /// Statements that return a keyword's kind, if `found` is its text.
    pub fn lookup(&self, matchers: &[Matcher<'_>]) -> TokenStream {
        let mut arms = BTreeMap::<usize, Vec<_>>::new();
        let mut filter = KeywordFilter::default();
        for (Matcher { pattern, kind }, regex) in matchers.iter().zip(&self.regexes) {
            let Some(regex) = *regex else { continue };
            let text = pattern.literal.as_deref().unwrap_or_default();
            filter.insert(text);
            let (length, literal) = (text.len(), Literal::byte_string(text));
            arms.entry(regex).or_default().push(if self.ignore_case {
                let first = text[0].to_ascii_lowercase();
                quote_mixed!((#length, #first) if text.eq_ignore_ascii_case(#literal) => return (#kind, found.1),)
            } else {
                quote_mixed!(#literal => return (#kind, found.1),)
            });
        }
        if arms.is_empty() {
            return TokenStream::new();
        }
        let key = match self.ignore_case {
            true => quote_mixed!((text.len(), text[0].to_ascii_lowercase())),
            false => quote_mixed!(text),
        };
        let (kinds, arms) = (arms.keys().map(|&regex| &matchers[regex].kind), arms.values());
        let [firsts, lasts] = filter.0.map(|lengths| lengths.map(Literal::u32_unsuffixed));
        quote_mixed! {
            const KEYWORDS: &__ll1::KeywordFilter = &__ll1::KeywordFilter([[#(#firsts),*], [#(#lasts),*]]);
            #(if found.0 == #kinds {
                let text = &bytes[start..found.1];
                if KEYWORDS.passes(text) { match #key { #(#arms)* _ => {} } }
            })*
        }
    }
}

/// The regex that would match `text` if its literal did not. With `ignore_case`, one regex must
/// match every casing.
fn regex(lexicon: &Lexicon, text: &[u8], ignore_case: bool) -> Option<usize> {
    let automaton = &lexicon.automaton;
    let mut states = vec![0];
    for &byte in text {
        let cases = [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()];
        let spellings = if ignore_case { cases } else { [byte; 2] };
        for state in std::mem::take(&mut states) {
            for unit in spellings {
                let next = automaton.next(&automaton.states[state], unit.into())?;
                if !states.contains(&next) {
                    states.push(next);
                }
            }
        }
    }
    let mut regexes = states.iter().map(|&state| automaton.states[state].runner_up());
    let first = regexes.next()??;
    regexes.all(|regex| regex == Some(first)).then_some(first)
}
