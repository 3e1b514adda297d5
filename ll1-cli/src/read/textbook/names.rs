//! The nonterminals: whatever stands on a left side.

use std::borrow::Cow;
use std::collections::HashMap;
use std::collections::hash_map::Entry;

use ll1_core::RuleId;

use super::lines::{Head, Line, heads};
use super::scan::with_plain_primes;
use crate::diagnostic::Diagnostic;
use crate::limits;

pub struct Names<'a> {
    /// The first left side of each rule, by id.
    heads: Vec<&'a Head<'a>>,
    ids: HashMap<Cow<'a, str>, RuleId>,
    /// Whether any left side is in angle brackets.
    pub has_angles: bool,
    /// Whether every name [`is_short`].
    pub all_short: bool,
}

impl<'a> Names<'a> {
    pub fn new(lines: &'a [Line]) -> Result<Self, Diagnostic> {
        let ids = HashMap::with_capacity(lines.len().min(limits::RULES));
        let mut names = Self { heads: Vec::new(), ids, has_angles: false, all_short: true };
        for head in heads(lines) {
            if super::is_epsilon_sign(head.name) {
                return Err(
                    Diagnostic::error("the empty string cannot be a left side").at(&head.span)
                );
            }
            let name = with_plain_primes(head.name);
            names.has_angles |= head.is_angled;
            names.all_short &= is_short(&name);
            if let Entry::Vacant(entry) = names.ids.entry(name) {
                entry.insert(RuleId::from_index(names.heads.len()));
                names.heads.push(head);
            }
            limits::check_word(&head.span)?;
            limits::check(names.heads.len(), limits::RULES, "rules", &head.span)?;
        }
        Ok(names)
    }

    pub fn get(&self, name: &str) -> Option<RuleId> {
        self.ids.get(name).copied()
    }

    pub fn contains(&self, name: &str) -> bool {
        self.ids.contains_key(name)
    }

    pub fn head(&self, rule: RuleId) -> &Head<'a> {
        self.heads[rule.index()]
    }

    /// The names in the order of their ids.
    pub fn iter(&self) -> impl Iterator<Item = Cow<'a, str>> {
        self.heads.iter().map(|head| with_plain_primes(head.name))
    }
}

/// Whether a name is as in a textbook: one letter that is not lower-case, and perhaps primes or an index.
pub fn is_short(name: &str) -> bool {
    let mut chars = name.chars();
    chars.next().is_some_and(char::is_uppercase) && chars.all(|c| c == '\'' || c.is_numeric())
}
