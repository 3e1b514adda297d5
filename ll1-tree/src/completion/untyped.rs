//! Completion on a borrowed table.

use alloc::vec::Vec;
use core::ops::Range;

use ll1_machine::lex::tokenizer::Tokenizer;
use ll1_machine::machine::{Continuations, Path};
use ll1_machine::table::{Instruction, Presence, Table};
use ll1_runtime::lex::source::TokenSource;

use super::word::Words;
use crate::recovery::{self, Job};
use crate::tree::UntypedTree;

/// What can come at a cursor, with numbers in place of enums.
#[derive(Clone)]
pub struct UntypedCompletion {
    /// What a choice would replace.
    pub span: Range<usize>,
    continuations: Continuations,
}

impl UntypedCompletion {
    /// What can come at `offset` in the text of `job`. `literals` has the text of each token that is a literal.
    ///
    /// # Panics
    ///
    /// If `tokenizer` needs UTF-8, and the text is not that.
    pub fn in_text(
        job: Job<'_>,
        tokenizer: &mut dyn Tokenizer,
        literals: &[&str],
        offset: usize,
    ) -> Self {
        let text = job.text.unwrap_or_default();
        let tree = tokenizer.read(text, |source| UntypedTree::new(job, source));
        let tree = tree.expect("the text has the lexer's type");
        let words = Words { tree: &tree, text, vocabulary: job.table.vocabulary, literals };
        let Some(span) = words.span_at(offset, tokenizer) else {
            return Self { span: offset..offset, continuations: Continuations::default() };
        };
        let (before, job) =
            (words.text_before(span.start), Job { text: Some(&text[..span.start]), ..job });
        drop(tree);
        let continuations =
            tokenizer.read(&before, |source| Self::at(job, source, span.start).continuations);
        Self { span, continuations: continuations.unwrap_or_default() }
    }

    /// What can come after the tokens of `source` that end no later than `offset`.
    pub fn at(job: Job<'_>, source: &mut dyn TokenSource, offset: usize) -> Self {
        let (mut machine, mut rest) = recovery::parse_to_cursor(job, source, offset);
        rest.peek(&mut machine);
        let continuations = Continuations::new(&mut machine, rest.current(), &mut rest);
        let left_out = rest.edits.editor_cursor.and_then(|cursor| cursor.left_out);
        let around = left_out.filter(|token| token.start < offset && offset < token.end);
        let span = around.map_or(offset..offset, |token| token.start..token.end);
        let mut completion = Self { span, continuations };

        let mut distinct: Vec<Path> = Vec::new();
        for path in completion.paths() {
            let rules = |path| completion.rules(job.table, path);
            let mut twins = distinct.iter().rev().take_while(|each| each.kind == path.kind);
            if !twins.any(|twin| rules(twin).eq(rules(path))) {
                distinct.push(path.clone());
            }
        }
        completion.continuations.paths = distinct;
        completion
    }

    /// Each token that can come, once for each list of [`rules`](Self::rules) that could hold it.
    pub fn paths(&self) -> &[Path] {
        &self.continuations.paths
    }

    /// The index of each visible rule that would hold the token of `path`, from the innermost out.
    pub fn rules<'own>(
        &'own self,
        table: &'own Table<'own>,
        path: &'own Path,
    ) -> impl Iterator<Item = u16> + Clone + use<'own> {
        let mut matches = self.continuations.matches(path);
        let mut last_child = matches.next().unwrap_or_default();
        let calls = matches.filter_map(|at| match table.instruction(at) {
            Instruction::Node { rule, .. } | Instruction::Operand { rule, .. } => Some((at, rule)),
            _ => None,
        });
        let mut calls = calls.peekable();
        core::iter::from_fn(move || {
            loop {
                let (at, rule) = calls.next()?;
                let child = core::mem::replace(&mut last_child, at);
                let is_visible = table.shapes.is_none_or(|shapes| {
                    shapes.presence[usize::from(shapes.alternative_at(child))] == Presence::Visible
                });
                // The root has a node even if it is transparent.
                if is_visible || calls.peek().is_none() {
                    return table.rule(rule).variant();
                }
            }
        })
    }
}
