//! Errors and warnings as data. Their texts are in `messages`.

use std::collections::HashSet;
use std::fmt;

use proc_macro2::{Ident, Span, TokenStream};

/// One error or warning. `Display` gives the headline with the notes aligned below it.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// Whether it refuses the grammar.
    pub severity: Severity,
    /// The tokens that it is about.
    pub place: Place,
    /// The first line.
    pub headline: String,
    /// The further lines.
    pub notes: Vec<Note>,
    /// Other tokens that take part, each with a sentence that says how.
    pub related: Vec<(Place, String)>,
    /// The rewrites that the notes offer, in their order.
    pub fixes: Vec<Fix>,
}

/// Whether a [`Diagnostic`] refuses the grammar.
#[derive(Clone, Debug)]
pub enum Severity {
    /// The grammar is refused.
    Error,
    /// The grammar is accepted.
    Warning(Warning),
}

/// What a warning is about. A macro cannot emit warnings, so it generates code that triggers a lint
/// of rustc.
#[derive(Clone, Debug)]
pub enum Warning {
    /// A rule that no `pub` rule reaches, with its lint attributes.
    UnusedRule(Ident, TokenStream),
    /// A token that no rule uses, with its lint attributes.
    UnusedToken(Ident, TokenStream),
    /// A warning with a custom message.
    Advice {
        /// The attribute that it is about, such as `greedy`.
        attribute: &'static str,
        /// The lint attributes of the rule.
        lints: TokenStream,
    },
    /// A `pattern` that no `token` or `skip` uses, with its lint attributes.
    UnusedPattern(Ident, TokenStream),
}

/// A rewrite that an error offers. It has been checked to remove the fault and to add none.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fix {
    /// The name and the whole new declaration of each rule that it changes or adds.
    pub rules: Vec<(String, String)>,
    /// Whether the new rules compile as they are. If not, the author must put bindings and actions back.
    pub keeps_values: bool,
    /// Whether it is a `help`. If not, it is printed under `narrow`, with what it refuses.
    pub keeps_language: bool,
}

/// A further line of a [`Diagnostic`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Note {
    /// Such as `help` or `example`. Empty where the line goes on from the one above.
    pub label: &'static str,
    /// What follows the label.
    pub text: String,
}

/// A range of the user's tokens. Two places are equal if they cover the same tokens.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The first token. Stable Rust cannot join spans, so both ends are kept.
    pub start: Span,
    /// The last token.
    pub end: Span,
    /// The positions of the first and the last token among all tokens of the grammar.
    pub(crate) order: (u32, u32),
}

impl Diagnostic {
    /// Whether it refuses the grammar.
    pub fn is_error(&self) -> bool {
        matches!(self.severity, Severity::Error)
    }

    pub(crate) fn error(place: Place, headline: impl Into<String>) -> Self {
        let (notes, related, fixes) = Default::default();
        Self { severity: Severity::Error, place, headline: headline.into(), notes, related, fixes }
    }

    pub(crate) fn warning(warning: Warning, place: Place, headline: impl Into<String>) -> Self {
        Self { severity: Severity::Warning(warning), ..Self::error(place, headline) }
    }

    /// A warning about `attribute`, in a rule with these `lints`.
    pub(crate) fn advice(
        attribute: &'static str,
        lints: &TokenStream,
        place: Place,
        headline: impl Into<String>,
    ) -> Self {
        Self::warning(Warning::Advice { attribute, lints: lints.clone() }, place, headline)
    }

    pub(crate) fn line(mut self, label: &'static str, text: impl Into<String>) -> Self {
        self.notes.push(Note { label, text: text.into() });
        self
    }

    /// Several lines under one label.
    pub(crate) fn lines(mut self, mut label: &'static str, texts: Vec<String>) -> Self {
        for text in texts {
            self = self.line(std::mem::take(&mut label), text);
        }
        self
    }

    pub(crate) fn help(self, text: impl Into<String>) -> Self {
        self.line("help", text)
    }

    pub(crate) fn note(self, text: impl Into<String>) -> Self {
        self.line("note", text)
    }

    pub(crate) fn also(mut self, place: Place, text: impl Into<String>) -> Self {
        self.related.push((place, text.into()));
        self
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.headline)?;
        let mut width = 0;
        for Note { label, text } in &self.notes {
            match *label {
                "" => write!(f, "\n{:width$}  {text}", "")?,
                "or" => write!(f, "\n{label:>width$}: {text}")?,
                _ => {
                    width = label.len();
                    write!(f, "\n{label}: {text}")?;
                }
            }
        }
        Ok(())
    }
}

impl Place {
    /// The macro call as a whole.
    pub(crate) fn call_site() -> Self {
        Self::at(Span::call_site(), 0)
    }

    pub(crate) fn at(span: Span, order: u32) -> Self {
        Self { start: span, end: span, order: (order, order) }
    }

    pub(crate) fn contains(self, inner: Self) -> bool {
        self.order.0 <= inner.order.0 && inner.order.1 <= self.order.1
    }

    /// From the start of this place to the end of `last`.
    pub(crate) fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end, order: (self.order.0, last.order.1) }
    }
}

impl PartialEq for Place {
    fn eq(&self, other: &Self) -> bool {
        self.order == other.order
    }
}

impl Eq for Place {}

impl std::hash::Hash for Place {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.order.hash(state);
    }
}

/// Sorts by place, and drops the repeats that come from using a rule with parameters many times.
pub(crate) fn put_in_order(diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.sort_by_key(|diagnostic| diagnostic.place.order.0);
    let mut seen = HashSet::new();
    diagnostics.retain(|diagnostic| {
        let related: Vec<_> = diagnostic.related.iter().map(|(place, _)| *place).collect();
        seen.insert((diagnostic.place, related, diagnostic.headline.clone()))
    });
}
