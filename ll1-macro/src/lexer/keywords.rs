//! Literals that a regex matches too, such as keywords among names.
//!
//! Leaving one out of the automaton changes no match's length, only its kind. So the regex is
//! scanned as one run, and its text is then looked up.

use std::collections::{BTreeMap, BTreeSet};

use ll1_core::TokenId;
use ll1_syntax::lexicon::Lexicon;
use proc_macro2::{Literal, TokenStream};

use super::Matcher;

pub struct Keywords {
    /// The index of each such literal, with that of the regex which takes its text in its absence.
    hosts: BTreeMap<usize, usize>,
    ignore_case: bool,
}

impl Keywords {
    pub fn new(lexicon: &Lexicon, ignore_case: bool) -> Self {
        let hosts = lexicon.patterns.iter().enumerate().filter_map(|(index, pattern)| {
            let host = host(
                lexicon,
                pattern.literal.as_ref().filter(|text| text.is_ascii())?,
                ignore_case,
            )?;
            lexicon.patterns[host].token.map(|_| (index, host))
        });
        Self { hosts: hosts.collect(), ignore_case }
    }

    pub fn contains(&self, pattern: usize) -> bool {
        self.hosts.contains_key(&pattern)
    }

    /// The token of each such regex, with that of each of its literals.
    pub fn guests(&self, lexicon: &Lexicon) -> Vec<(TokenId, TokenId)> {
        let token = |pattern: usize| lexicon.patterns[pattern].token;
        self.hosts.iter().filter_map(|(&keyword, &host)| token(host).zip(token(keyword))).collect()
    }

    /// Statements that return the literal's kind, if `found` is the text of one.
    pub fn lookup(&self, matchers: &[Matcher<'_>]) -> TokenStream {
        let mut arms: BTreeMap<usize, TokenStream> = BTreeMap::new();
        for (&keyword, &host) in &self.hosts {
            let Matcher { pattern, kind } = &matchers[keyword];
            let text = pattern.literal.as_deref().unwrap_or_default();
            let (length, literal) = (text.len(), Literal::byte_string(text));
            arms.entry(host).or_default().extend(if self.ignore_case {
                let first = text[0].to_ascii_lowercase();
                code!((#length, #first) if text.eq_ignore_ascii_case(#literal) => return (#kind, found.1),)
            } else {
                code!(#literal => return (#kind, found.1),)
            });
        }
        let key = if self.ignore_case {
            code!((text.len(), text[0].to_ascii_lowercase()))
        } else {
            code!(text)
        };
        let lookups = arms.iter().map(|(&host, arms)| {
            let kind = &matchers[host].kind;
            code!(if found.0 == #kind { let text = &bytes[start..found.1]; match #key { #arms _ => {} } })
        });
        lookups.collect()
    }
}

/// The regex that comes second to the literal `text`, if that is the same however it is spelled.
fn host(lexicon: &Lexicon, text: &[u8], ignore_case: bool) -> Option<usize> {
    let automaton = &lexicon.automaton;
    let mut states = BTreeSet::from([0]);
    for &byte in text {
        let spellings = if ignore_case {
            [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()]
        } else {
            [byte; 2]
        };
        let next = |&state: &usize| {
            spellings.map(|unit| automaton.next(&automaton.states[state], unit.into()))
        };
        states = states.iter().flat_map(next).collect::<Option<_>>()?;
    }
    let mut hosts = states.iter().map(|&state| automaton.states[state].runner_up());
    let first = hosts.next()??;
    hosts.all(|host| host == Some(first)).then_some(first)
}
