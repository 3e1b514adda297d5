//! A grammar as its file has it, in the one form that every reader builds. The limits on size are checked here.

use std::collections::{HashMap, HashSet};

use crate::diagnostic::{Diagnostic, Span};
use crate::limits;
use crate::read::lower::Times;

#[derive(Default)]
pub struct Written {
    pub definitions: Vec<Definition>,
    /// The start symbols that the file names or implies.
    pub starts: Vec<String>,
    /// Whether the notation makes the first rule the start where the file names none.
    pub starts_at_first_rule: bool,
    /// The names that are meant to be terminals.
    pub tokens: HashSet<String>,
    /// Maps one spelling of a token to its other spelling, which is the one that is shown if the rules use both.
    pub aliases: HashMap<Atom, Atom>,
    /// The text that a named token matches, where that is fixed.
    pub texts: HashMap<String, String>,
    pub lexical_rules: Vec<Span>,
    /// Gives the same key to all spellings of a name, in a notation that has several.
    pub name_key: Option<fn(&str) -> String>,
    pub notes: Vec<Diagnostic>,
    symbols: usize,
}

/// A left side with its alternatives.
pub struct Definition {
    pub name: String,
    pub span: Span,
    pub alternatives: Vec<Sequence>,
    /// Whether this definition is meant to add to an earlier definition of the name, if there is one.
    pub may_extend: bool,
}

pub struct Sequence {
    pub items: Vec<Item>,
    pub span: Span,
}

pub enum Item {
    Atom(Atom, Span),
    Group { alternatives: Vec<Sequence>, times: Times, span: Span, depth: usize },
}

/// A symbol, before it is known whether a name has a rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Atom {
    pub kind: Kind,
    /// The text without quotes and escapes.
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Name,
    Literal,
    /// A yacc string. `"+"` is not the same token as the character `'+'`.
    Alias,
    /// A set of characters or tokens, or a description in words.
    Class,
}

impl Written {
    /// Beyond this many optional occurrences, a repetition is read as unbounded.
    const MAX_OPTIONAL: usize = 16;

    pub fn atom(
        &mut self,
        kind: Kind,
        text: impl Into<String>,
        span: Span,
    ) -> Result<Item, Diagnostic> {
        self.count(&span)?;
        limits::check_word(&span)?;
        if kind == Kind::Class {
            self.note(
                &span,
                "a class or a description is not expanded: it is read as one terminal",
                "where it overlaps another terminal, no conflict is seen",
            );
        }
        Ok(Item::Atom(Atom { kind, text: text.into() }, span))
    }

    pub fn sequence(
        &mut self,
        items: impl IntoIterator<Item = Item>,
        span: Span,
    ) -> Result<Sequence, Diagnostic> {
        self.count(&span)?;
        Ok(Sequence { items: items.into_iter().collect(), span })
    }

    pub fn group(
        &mut self,
        alternatives: Vec<Sequence>,
        mut times: Times,
        span: Span,
    ) -> Result<Item, Diagnostic> {
        let optional = match times.max.map(|max| max.checked_sub(times.min)) {
            Some(None) => {
                let error = Diagnostic::error("this repetition's minimum is above its maximum");
                return Err(error.at(&span));
            }
            Some(Some(optional)) if optional > Self::MAX_OPTIONAL => {
                self.note(
                    &span,
                    "a repetition with so high a maximum is read as having none",
                    "the sets and the conflicts are the same",
                );
                times.max = None;
                0
            }
            optional => optional.flatten().unwrap_or(0),
        };
        let inner = alternatives.iter().flat_map(|sequence| &sequence.items).map(Item::depth);
        // Each optional occurrence is lowered inside the one before it.
        let depth = inner.max().unwrap_or(0) + optional.max(1);
        if depth > limits::NESTING {
            return Err(limits::too_deep(&span));
        }
        Ok(Item::Group { alternatives, times, span, depth })
    }

    /// The item repeated so many `times`, or the item itself if it has no count.
    pub fn repeat(
        &mut self,
        item: Item,
        times: Option<Times>,
        span: Span,
    ) -> Result<Item, Diagnostic> {
        let Some(times) = times else { return Ok(item) };
        self.count(&span)?;
        let only = Sequence { span: item.span().clone(), items: vec![item] };
        self.group(vec![only], times, span)
    }

    pub fn define(
        &mut self,
        name: impl Into<String>,
        span: Span,
        alternatives: Vec<Sequence>,
        may_extend: bool,
    ) -> Result<(), Diagnostic> {
        limits::check_word(&span)?;
        self.definitions.push(Definition { name: name.into(), span, alternatives, may_extend });
        Ok(())
    }

    /// Records a rule for a lexer, whose name is a terminal.
    pub fn lexical_rule(&mut self, name: &str, span: Span) -> Result<(), Diagnostic> {
        limits::check(self.lexical_rules.len() + 1, limits::RULES, "rules", &span)?;
        self.tokens.insert(name.to_owned());
        self.lexical_rules.push(span);
        Ok(())
    }

    /// Notes that the right side of `a - b` is passed over.
    pub fn exception(&mut self, span: Span) {
        self.note(
            &span,
            "an exception has no meaning in a context-free grammar, and is passed over",
            "the grammar that is judged also matches what is excepted",
        );
    }

    /// Notes that a semantic predicate is passed over.
    pub fn predicate(&mut self, span: Span) {
        self.note(
            &span,
            "a predicate has no meaning in a context-free grammar, and is passed over",
            "a conflict that it settles is still reported",
        );
    }

    /// Adds a note at `span`, unless one with this title has been added already.
    pub fn note(&mut self, span: &Span, title: &str, help: &str) {
        if self.notes.iter().all(|note| note.title != title) {
            self.notes.push(Diagnostic::note(title).at(span).help(help));
        }
    }

    /// The symbols of all right sides.
    pub fn atoms(&self) -> impl Iterator<Item = (&Atom, &Span)> {
        self.definitions.iter().flat_map(Definition::atoms)
    }

    /// The texts and spans of the symbols of one kind on all right sides.
    pub fn atoms_of(&self, kind: Kind) -> impl Iterator<Item = (&str, &Span)> {
        let atoms = self.atoms().filter(move |(atom, _)| atom.kind == kind);
        atoms.map(|(atom, span)| (atom.text.as_str(), span))
    }

    fn count(&mut self, span: &Span) -> Result<(), Diagnostic> {
        self.symbols += 1;
        limits::check(self.symbols, limits::SYMBOLS, "symbols", span)
    }
}

impl Definition {
    /// The symbols of the right side, in order.
    pub fn atoms(&self) -> impl Iterator<Item = (&Atom, &Span)> {
        fn backwards(alternatives: &[Sequence]) -> impl Iterator<Item = &Item> {
            alternatives.iter().flat_map(|sequence| &sequence.items).rev()
        }
        let mut pending: Vec<_> = backwards(&self.alternatives).collect();
        std::iter::from_fn(move || {
            loop {
                match pending.pop()? {
                    Item::Atom(atom, span) => return Some((atom, span)),
                    Item::Group { alternatives, .. } => pending.extend(backwards(alternatives)),
                }
            }
        })
    }
}

impl Item {
    pub fn span(&self) -> &Span {
        match self {
            Self::Atom(_, span) | Self::Group { span, .. } => span,
        }
    }

    fn depth(&self) -> usize {
        match self {
            Self::Atom(..) => 0,
            Self::Group { depth, .. } => *depth,
        }
    }
}

impl Atom {
    pub fn new(kind: Kind, text: impl Into<String>) -> Self {
        Self { kind, text: text.into() }
    }
}
