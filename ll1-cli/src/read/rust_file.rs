//! A `grammar!` in a Rust file. ll1-syntax reads it, so the verdict and the messages are the macro's.

mod find;
mod structure;

use std::collections::{BTreeSet, HashSet};

use ll1_core::{Grammar, RuleId, Symbol};
use ll1_syntax::ast::TokenKey;
use ll1_syntax::program::{Origin, OriginKind, Program, Token};
use ll1_syntax::{Checked, Place};

use crate::args::File;
use crate::diagnostic::{Diagnostic, Severity, Span, capped, list};
use crate::grammar::rebuilt;
use crate::source::Source;
pub use find::is_rust;

/// One call of the macro.
pub struct Invocation {
    pub checked: Checked,
    /// The span of the word `grammar`.
    call: Span,
}

impl Invocation {
    /// Reads the chosen grammar. If errors prevent its analysis, they go to `diagnostics`.
    pub fn read(
        source: &Source,
        file: &File,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let options = &file.textbook;
        if options.ebnf || options.bnf || options.terminals.is_some() || !options.epsilon.is_empty()
        {
            return Err(Diagnostic::error(
                "--ebnf, --bnf, --epsilon and --terminals are for textbook grammars, not for Rust files",
            ));
        }
        let call = find::call(source, file.grammar.as_deref())?;
        let invocation = Self { checked: ll1_syntax::check(call.body), call: call.span };
        if invocation.checked.well_formed {
            return Ok(invocation);
        }
        diagnostics.extend(invocation.diagnostics());
        Err(Diagnostic::error(format!("the grammar in {} cannot be read", source.name)))
    }

    /// The grammar and the owner of each rule. Its entries are the `pub` rules, or those of them in `starts`,
    /// and then their trials.
    pub fn bnf(&self, starts: &[String]) -> Result<(Grammar, Vec<RuleId>), Diagnostic> {
        let program = &self.checked.program;
        let grammar = &program.grammar;
        // Under some flags a rule cannot match and has no copy, although a part of it has one.
        let owner = |(row, &Origin { owner, flags, .. }): (RuleId, &Origin)| {
            let named = program.rules[owner].id;
            program.row_in(named, flags).or(program.first_row(owner, named)).unwrap_or(row)
        };
        let owners = grammar.rules().zip(&program.origins).map(owner).collect();
        let public = || program.entries().map(|entry| grammar.rule_name(entry));
        let mut entries = Vec::new();
        for start in starts {
            let unknown = || {
                Diagnostic::error(format!("`{start}` is not a `pub` rule"))
                    .help(format!("those are {}", list(public())))
            };
            let entry = program.entries().find(|&entry| grammar.rule_name(entry) == start);
            entries.push(entry.ok_or_else(unknown)?);
        }
        entries.extend(self.trials_of(&entries));
        let name = |symbol| match symbol {
            Symbol::Rule(rule) if program.origins[rule.index()].kind != OriginKind::Rule => {
                let source = program.outline().grammar.rule_name(program.origins[rule.index()].row);
                let (source, flags) = grammar.rule_name(rule).split_at(source.len());
                format!("⟨{source}⟩{flags}")
            }
            _ => grammar.symbol_name(symbol).to_owned(),
        };
        let entries = if starts.is_empty() { grammar.entries() } else { &entries };
        Ok((rebuilt(grammar, entries, name, |_| true), owners))
    }

    /// The trials that a parse from one of `starts` can run.
    fn trials_of(&self, starts: &[RuleId]) -> BTreeSet<RuleId> {
        let Program { grammar, production_origins, .. } = &self.checked.program;
        let (mut trials, mut seen, mut pending) =
            (BTreeSet::new(), HashSet::new(), starts.to_vec());
        while let Some(rule) = pending.pop() {
            for &production in grammar.alternatives(rule) {
                let lookahead = production_origins[production.index()].lookahead;
                let trial = lookahead.and_then(|lookahead| lookahead.trial);
                let called = grammar.rules_in(production).map(|(_, rule)| rule);
                pending.extend(called.chain(trial).filter(|&rule| seen.insert(rule)));
                trials.extend(trial);
            }
        }
        trials
    }

    /// For each token, its name or the text of its literal. Unprintable characters stay escaped.
    pub fn spellings(&self) -> Vec<String> {
        let spelling = |token: &Token| {
            let TokenKey::Literal(literal) = &token.key else { return token.written.clone() };
            match str::from_utf8(&literal.bytes) {
                Ok(text) if !text.contains(char::is_control) => text.to_owned(),
                Ok(text) => text.escape_debug().to_string(),
                Err(_) => literal.bytes.escape_ascii().to_string(),
            }
        };
        self.checked.program.tokens.iter().map(spelling).collect()
    }

    /// What the macro would report.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        capped(&self.checked.diagnostics, "diagnostics", |found| {
            let severity = if found.is_error() { Severity::Error } else { Severity::Warning };
            let span = self.span(found.place);
            let mut diagnostic = Diagnostic::new(severity, &found.headline).at(&span);
            for (place, label) in &found.related {
                diagnostic = diagnostic.label(&self.span(*place), label);
            }
            diagnostic.lines.extend(found.to_string().lines().skip(1).map(str::to_owned));
            Diagnostic { rule: self.rule_at(span.start), ..diagnostic }
        })
    }

    /// The last rule whose name stands at or before an offset, by its id in the outline.
    fn rule_at(&self, offset: usize) -> Option<RuleId> {
        let Checked { syntax, program, .. } = &self.checked;
        let started =
            syntax.rules.partition_point(|rule| self.span(rule.name.place).start <= offset);
        let declaration = started.checked_sub(1)?;
        program.rules.iter().find(|rule| rule.declaration == declaration).map(|rule| rule.id)
    }

    /// The byte range in the file of a place in the grammar.
    pub fn span(&self, place: Place) -> Span {
        let (first, last) = (place.start.byte_range(), place.end.byte_range());
        // A token that the macro synthesised has no source range.
        if first.is_empty() { self.call.clone() } else { first.start..last.end.max(first.end) }
    }
}

/// The macro's error for the only `grammar!` in a text, if it has one.
pub fn first_error(text: &str) -> Option<String> {
    let source = Source { name: "the output".to_owned(), text: text.to_owned() };
    let diagnostics = match find::call(&source, None) {
        Ok(call) => ll1_syntax::check(call.body).diagnostics,
        Err(error) => return Some(error.title),
    };
    diagnostics.iter().find(|found| found.is_error()).map(|found| found.headline.clone())
}
