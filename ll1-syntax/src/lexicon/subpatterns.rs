//! `pattern` declarations, and their substitution for `(?&NAME)`.
//!
//! Syntax trees are substituted, not texts. So a comment or a named group in a pattern cannot disturb
//! the regex around it.

use std::collections::HashMap;

use ll1_core::graph::{is_cycle, reachable, strongly_connected_components};
use regex_syntax::ast::{Ast, Flag, Flags, FlagsItem, FlagsItemKind, GroupKind};
use regex_syntax::hir::Hir;

use super::Checked;
use super::regex::{MAX_NESTING, Regex};
use crate::ast::{Grammar, Literal, Subpattern};
use crate::diagnostic::Diagnostic;
use crate::messages::names::duplicate;
use crate::messages::patterns as say;
use crate::validate::names::MAX_SUGGESTIONS;

/// How many bytes the patterns that one regex uses may add to it. Each level of uses can double them.
const MAX_ADDED_BYTES: usize = 100_000;

pub(super) struct Subpatterns<'grammar> {
    grammar: &'grammar Grammar,
    /// The first declaration of each name.
    by_name: HashMap<&'grammar str, usize>,
    /// Each declaration, unless it or a pattern that it uses has a mistake.
    sound: Vec<Option<Measured>>,
    /// How many unknown names have been reported.
    unknown: usize,
}

/// A regex, with the size that it has once all patterns are written out in it.
#[derive(Clone)]
struct Measured {
    regex: Regex,
    bytes: usize,
    nesting: u32,
}

impl<'grammar> Subpatterns<'grammar> {
    pub fn new(grammar: &'grammar Grammar, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let declarations = &grammar.subpatterns;
        let sound = vec![None; declarations.len()];
        let mut this = Self { grammar, by_name: by_name(grammar), sound, unknown: 0 };
        let mut regexes = Vec::new();
        for Subpattern { name, regex, .. } in declarations {
            let first = &declarations[this.by_name[&*name.text]].name;
            if first.place != name.place {
                diagnostics.push(duplicate(name, first, false));
            }
            let regex = regex.as_ref().map(|regex| this.parse(regex)?.checked_alone());
            regexes.push(regex.and_then(|it| it.map_err(|error| diagnostics.push(*error)).ok()));
        }
        let uses: Vec<_> =
            regexes.iter().map(|regex| used_by(regex.as_ref(), &this.by_name)).collect();
        for component in strongly_connected_components(&uses) {
            let first = component[0];
            if is_cycle(&uses, &component) {
                let names: Vec<_> =
                    component.iter().map(|&index| &*declarations[index].name.text).collect();
                diagnostics.push(say::cycle(declarations[first].name.place, &names));
            } else if let Some(regex) = regexes[first].take() {
                match this.measure(regex) {
                    Ok(measured) => this.sound[first] = measured,
                    Err(mistake) => diagnostics.push(*mistake),
                }
            }
        }
        this
    }

    /// Parses a regex, and checks that the patterns that it uses are declared.
    pub fn parse(&mut self, literal: &Literal) -> Checked<Regex> {
        let regex = Regex::parse(literal, &self.grammar.options)?;
        let mut names = regex.uses.iter().map(|used| &*used.name);
        let Some(name) = names.find(|name| !self.by_name.contains_key(name)) else {
            return Ok(regex);
        };
        self.unknown += 1;
        let mut tokens = self.grammar.patterns.iter().filter_map(|token| token.name.as_ref());
        if tokens.any(|token| token.text == name) {
            return Err(say::token_in_regex(regex.place, name).into());
        }
        let known = match self.unknown <= MAX_SUGGESTIONS {
            true => self.by_name.keys().copied().collect(),
            false => Vec::new(),
        };
        Err(say::unknown_pattern(regex.place, name, &known).into())
    }

    /// What `regex` matches. `None` if it uses a pattern whose mistake has been reported.
    pub fn translate(&self, regex: Regex) -> Checked<Option<Hir>> {
        let Some(Measured { regex, .. }) = self.measure(regex)? else { return Ok(None) };
        regex.translate(&self.substitute(&regex)).map(Some)
    }

    fn get(&self, name: &str) -> Option<&Measured> {
        self.sound[*self.by_name.get(name)?].as_ref()
    }

    /// Checks the size of `regex` against the limits. `None` if a pattern that it uses is not sound.
    fn measure(&self, regex: Regex) -> Checked<Option<Measured>> {
        let (mut added, mut nesting) = (0_usize, regex.nesting);
        for used in &regex.uses {
            let Some(pattern) = self.get(&used.name) else { return Ok(None) };
            added = added.saturating_add(pattern.bytes);
            nesting = nesting.max(used.depth + pattern.nesting);
        }
        if added > MAX_ADDED_BYTES {
            Err(say::uses_too_long(regex.place, MAX_ADDED_BYTES).into())
        } else if nesting > MAX_NESTING {
            Err(say::uses_too_deep(regex.place, MAX_NESTING).into())
        } else {
            Ok(Some(Measured { bytes: regex.source.len() + added, nesting, regex }))
        }
    }

    /// The tree of a regex that has been measured, with all patterns written out.
    fn substitute(&self, regex: &Regex) -> Ast {
        regex.with_uses(&mut |index, group| {
            let pattern = self.get(&regex.uses[index].name).expect("`measure` has found it");
            *group.ast = self.substitute(&pattern.regex);
            // As in logos, `(?u)` or `(?-u)` at a use does not reach into the pattern.
            let item = |kind| FlagsItem { span: group.span, kind };
            let mut items = vec![item(FlagsItemKind::Flag(Flag::Unicode))];
            if !regex.is_text {
                items.insert(0, item(FlagsItemKind::Negation));
            }
            group.kind = GroupKind::NonCapturing(Flags { span: group.span, items });
        })
    }
}

/// The patterns that no `token` or `skip` uses, directly or through others, in a grammar with no error.
pub(crate) fn unused(grammar: &Grammar) -> Vec<&Subpattern> {
    let (declarations, by_name) = (&grammar.subpatterns, by_name(grammar));
    if declarations.is_empty() {
        return Vec::new();
    }
    let uses_in = |literal: &Option<Literal>| {
        let regex = literal.as_ref().and_then(|text| Regex::parse(text, &grammar.options).ok());
        used_by(regex.as_ref(), &by_name)
    };
    let mut roots: Vec<_> =
        grammar.patterns.iter().flat_map(|pattern| uses_in(&pattern.regex)).collect();
    // As in Rust, what an allowed pattern uses counts as used.
    let indexes = 0..declarations.len();
    roots.extend(indexes.clone().filter(|&index| declarations[index].attributes.allows_unused));
    let uses: Vec<_> = declarations.iter().map(|pattern| uses_in(&pattern.regex)).collect();
    let is_used = reachable(&uses, roots);
    indexes.filter(|&index| !is_used[index]).map(|index| &declarations[index]).collect()
}

fn by_name(grammar: &Grammar) -> HashMap<&str, usize> {
    let mut by_name = HashMap::new();
    for (index, pattern) in grammar.subpatterns.iter().enumerate() {
        by_name.entry(&*pattern.name.text).or_insert(index);
    }
    by_name
}

fn used_by(regex: Option<&Regex>, by_name: &HashMap<&str, usize>) -> Vec<usize> {
    let uses = regex.map_or(&[][..], |regex| &regex.uses);
    uses.iter().filter_map(|used| by_name.get(&*used.name).copied()).collect()
}
