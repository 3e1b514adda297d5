//! Tells rules from terminals, names the terminals, and lowers the right sides.

use std::borrow::Cow;
use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};

use ll1_core::{RuleId, Symbol, TokenId};

use super::starts;
use super::written::{Atom, Definition, Item, Kind, Sequence, Written};
use crate::args::File;
use crate::diagnostic::{Diagnostic, Span, capped};
use crate::limits;
use crate::read::lookalikes::Lookalikes;
use crate::read::lower::{Builder, Lowered, Phrase};
use crate::read::textbook::{is_epsilon_sign, is_epsilon_word};

/// The BNF of a grammar. Its notes and warnings go to `diagnostics`.
pub fn lower(
    text: &str,
    mut written: Written,
    file: &File,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Lowered, Diagnostic> {
    diagnostics.append(&mut written.notes);
    let rules = Rules::new(&written, diagnostics)?;
    let heads = rules.firsts.iter().map(|first| (first.name.as_str(), first.span.clone()));
    let used: HashSet<_> = written.atoms().map(|(atom, _)| atom).collect();
    let names = used.iter().filter(|atom| atom.kind == Kind::Name).map(|atom| atom.text.as_str());
    let mut resolver = Resolver {
        written: &written,
        rules: &rules,
        epsilons: &file.textbook.epsilon,
        builder: Builder::new(text, heads, true),
        taken: names.chain(rules.names()).map(str::to_owned).collect(),
        used,
        tokens: HashMap::new(),
        undefined: Vec::new(),
    };
    for definition in &written.definitions {
        resolver.builder.owner = rules.get(&definition.name).expect("every left side is a rule");
        for alternative in &definition.alternatives {
            let phrase = resolver.sequence(alternative)?;
            resolver.builder.alternative(phrase);
        }
    }
    let Resolver { mut builder, undefined, .. } = resolver;
    let mut lookalikes = Lookalikes::new(rules.names());
    diagnostics.extend(capped(undefined, "names with no rule", |(name, span)| {
        let title = format!("`{name}` has no rule, so it is read as a terminal");
        let warning = Diagnostic::warning(title).at(span);
        match lookalikes.find(name) {
            Some(rule) => warning.help(format!("did you mean `{}`?", rules.name(rule))),
            None => warning,
        }
    }));
    builder.origins.lexical_rules.clone_from(&written.lexical_rules);
    Ok(builder.finish(starts::entries(&written, &rules, &file.start, diagnostics)?))
}

/// The names that have a definition.
pub struct Rules<'a> {
    /// The first definition of each rule, by id.
    firsts: Vec<&'a Definition>,
    ids: HashMap<Cow<'a, str>, RuleId>,
    name_key: Option<fn(&str) -> String>,
}

impl<'a> Rules<'a> {
    fn new(written: &'a Written, diagnostics: &mut Vec<Diagnostic>) -> Result<Self, Diagnostic> {
        let mut rules =
            Self { firsts: Vec::new(), ids: HashMap::new(), name_key: written.name_key };
        let mut repeated = Vec::new();
        for definition in &written.definitions {
            match rules.ids.entry(rules.key(&definition.name)) {
                Entry::Occupied(_) => {
                    repeated.extend((!definition.may_extend).then_some(definition))
                }
                Entry::Vacant(entry) => {
                    entry.insert(RuleId::from_index(rules.firsts.len()));
                    rules.firsts.push(definition);
                }
            }
            limits::check(rules.firsts.len(), limits::RULES, "rules", &definition.span)?;
        }
        diagnostics.extend(capped(repeated, "second definitions", |again| {
            let title = format!("`{}` is defined again, and both are read as one rule", again.name);
            Diagnostic::warning(title).at(&again.span)
        }));
        Ok(rules)
    }

    pub fn get(&self, name: &str) -> Option<RuleId> {
        self.ids.get(&*self.key(name)).copied()
    }

    pub fn name(&self, rule: RuleId) -> &'a str {
        &self.firsts[rule.index()].name
    }

    /// The names in the order of their ids.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &'a str> {
        self.firsts.iter().map(|first| first.name.as_str())
    }

    fn key<'n>(&self, name: &'n str) -> Cow<'n, str> {
        self.name_key.map_or(name.into(), |key| key(name).into())
    }
}

struct Resolver<'a> {
    written: &'a Written,
    rules: &'a Rules<'a>,
    /// The names that the user says are ε.
    epsilons: &'a [String],
    builder: Builder<'a>,
    used: HashSet<&'a Atom>,
    /// The names that are in use, and so cannot be given to a literal or a class.
    taken: HashSet<String>,
    tokens: HashMap<(Kind, Cow<'a, str>), TokenId>,
    /// The first use of each name that is neither defined nor declared.
    undefined: Vec<(&'a str, &'a Span)>,
}

impl<'a> Resolver<'a> {
    fn sequence(&mut self, sequence: &'a Sequence) -> Result<Phrase, Diagnostic> {
        let mut phrase = Phrase::empty(sequence.span.clone());
        for item in &sequence.items {
            phrase.push(match item {
                Item::Atom(atom, _) if self.is_epsilon(atom, sequence.items.len() == 1) => continue,
                Item::Atom(atom, span) => Phrase::symbol(self.symbol(atom, span)?, span.clone()),
                Item::Group { alternatives, times, span, .. } => {
                    let alternatives = alternatives.iter().map(|each| self.sequence(each));
                    let alternatives = alternatives.collect::<Result<_, _>>()?;
                    self.builder.group(alternatives, *times, span.clone())?
                }
            });
        }
        Ok(phrase)
    }

    fn is_epsilon(&self, Atom { kind, text }: &Atom, is_alone: bool) -> bool {
        if *kind != Kind::Name {
            return text.is_empty();
        }
        let is_usual = is_epsilon_sign(text) || is_alone && is_epsilon_word(text);
        (self.epsilons.contains(text) || is_usual && !self.is_declared(text))
            && self.rules.get(text).is_none()
    }

    fn is_declared(&self, name: &str) -> bool {
        self.written.tokens.contains(&*self.rules.key(name))
    }

    fn symbol(&mut self, atom: &'a Atom, span: &'a Span) -> Result<Symbol, Diagnostic> {
        if atom.kind == Kind::Name
            && let Some(rule) = self.rules.get(&atom.text)
        {
            return Ok(rule.into());
        }
        let alias = self.written.aliases.get(atom).filter(|alias| self.used.contains(alias));
        let Atom { kind, text } = alias.unwrap_or(atom);
        let key = (*kind, if *kind == Kind::Name { self.rules.key(text) } else { text.into() });
        if let Some(&token) = self.tokens.get(&key) {
            return Ok(token.into());
        }
        let spelling = printable(text);
        let name = if *kind == Kind::Name { text.clone() } else { self.unused_name(&spelling) };
        let token = self.builder.token(name, spelling);
        let matched = match kind {
            Kind::Name => self.written.texts.get(text),
            Kind::Literal | Kind::Alias => Some(text),
            Kind::Class => None,
        };
        self.builder.origins.texts.extend(matched.map(|text| (token, text.clone())));
        if *kind == Kind::Name && !self.is_declared(text) {
            self.undefined.push((text, span));
        }
        self.tokens.insert(key, token);
        limits::check(self.tokens.len(), limits::TERMINALS, "terminals", span)?;
        Ok(token.into())
    }

    /// A name for a terminal, with quotes where they must tell it from ε or from another symbol of the same spelling.
    fn unused_name(&mut self, spelling: &str) -> String {
        let needs_quotes = is_epsilon_sign(spelling) || spelling.trim() != spelling;
        let mut name = if needs_quotes { format!("'{spelling}'") } else { spelling.to_owned() };
        while !self.taken.insert(name.clone()) {
            name = format!("'{name}'");
        }
        name
    }
}

/// A text with its line ends and other control characters as escapes.
fn printable(text: &str) -> String {
    let mut printable = String::new();
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') {
            printable.extend(c.escape_default());
        } else {
            printable.push(c);
        }
    }
    printable
}
