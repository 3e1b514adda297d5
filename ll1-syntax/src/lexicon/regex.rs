//! Parses a regex: the syntax of regex-syntax, plus `(?&NAME)`. Checks on what it matches are in
//! `pattern`.

use regex_syntax::ast::parse::ParserBuilder;
use regex_syntax::ast::{Ast, Group};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Hir, HirKind};

use super::Checked;
use crate::ast::print::push_escaped;
use crate::ast::{Literal, Options};
use crate::diagnostic::Place;
use crate::messages::patterns as say;

/// How deep a regex may nest.
pub(super) const MAX_NESTING: u32 = 100;

/// What opens the use of a `pattern`.
const OPENER: &str = "(?&";
/// A text of the same length that regex-syntax reads as the start of a group.
const PLAIN_OPENER: &str = "(_&";

/// A regex that is free of syntax errors.
#[derive(Clone)]
pub(super) struct Regex {
    pub source: String,
    pub place: Place,
    /// Its uses of `pattern`s, in order.
    pub uses: Vec<Use>,
    /// How deep its groups nest, with the sequences, choices and repetitions among them.
    pub nesting: u32,
    /// Whether it matches characters rather than bytes.
    pub is_text: bool,
    /// Its syntax tree, in which each use of a `pattern` is a group.
    ast: Ast,
}

/// `(?&NAME)`
#[derive(Clone)]
pub(super) struct Use {
    pub name: String,
    /// How deep in the regex it stands, its own group included.
    pub depth: u32,
    offset: usize,
}

impl Regex {
    pub fn parse(literal: &Literal, options: &Options) -> Checked<Self> {
        let (place, is_text) = (literal.place, options.bytes.is_none());
        if is_text && str::from_utf8(&literal.bytes).is_err() {
            return Err(say::not_utf8(place).into());
        }
        let source = source(&literal.bytes);
        let parse = |text: &str| {
            let ast = ParserBuilder::new().nest_limit(MAX_NESTING).build().parse(text);
            ast.map_err(|error| Box::new(say::bad_regex(place, &source, &error.into())))
        };
        // Only the parser knows which `(` opens a group, and which is escaped or in a class or comment.
        let mut ast = parse(&source.replace(OPENER, PLAIN_OPENER))?;
        let mut uses = Vec::new();
        let nesting = visit_groups(&mut ast, 1, &mut |group, depth| {
            let offset = group.span.start.offset;
            let inside = source[offset..group.span.end.offset - 1].strip_prefix(OPENER);
            uses.extend(inside.map(|name| Use { name: name.to_owned(), depth, offset }));
            inside.is_none()
        });
        // Every other `(?&` must be read as it was written.
        if source.matches(OPENER).count() > uses.len() {
            let mut text = source.clone();
            for Use { offset, .. } in &uses {
                text.replace_range(*offset..offset + OPENER.len(), PLAIN_OPENER);
            }
            ast = parse(&text)?;
        }
        Ok(Self { source, place, uses, nesting, is_text, ast })
    }

    /// Its syntax tree, after calling `replace` with the index and the group of each use.
    pub fn with_uses(&self, replace: &mut dyn FnMut(usize, &mut Group)) -> Ast {
        let (mut ast, mut index) = (self.ast.clone(), 0);
        visit_groups(&mut ast, 1, &mut |group, _| {
            let offset = group.span.start.offset;
            let is_use = self.uses.get(index).is_some_and(|next| next.offset == offset);
            if is_use {
                replace(index, group);
                index += 1;
            }
            !is_use
        });
        ast
    }

    /// Finds the mistakes in its own text, whatever the patterns that it uses are.
    pub fn checked_alone(self) -> Checked<Self> {
        self.translate(&self.ast).map(|_| self)
    }

    /// What `ast`, a tree from [`with_uses`](Self::with_uses), matches.
    pub fn translate(&self, ast: &Ast) -> Checked<Hir> {
        let Self { source, place, is_text, .. } = self;
        let mut translator = TranslatorBuilder::new().utf8(*is_text).unicode(*is_text).build();
        let hir = translator
            .translate(source, ast)
            .map_err(|error| say::bad_regex(*place, source, &error.into()))?;
        if !hir.properties().look_set().is_empty() {
            return Err(say::assertion(*place).into());
        }
        if has_lazy_quantifier(&hir) {
            return Err(say::lazy_quantifier(*place).into());
        }
        Ok(hir)
    }
}

/// The text of a regex. In a byte string, what is not UTF-8 stands for itself.
fn source(bytes: &[u8]) -> String {
    let mut source = String::new();
    for chunk in bytes.utf8_chunks() {
        source.push_str(chunk.valid());
        push_escaped(&mut source, chunk.invalid());
    }
    source
}

/// Calls `visit` on each group with its depth, and enters those for which it returns true.
/// Returns the greatest depth of a node that has children. `ast` itself is at `depth`.
fn visit_groups(ast: &mut Ast, depth: u32, visit: &mut dyn FnMut(&mut Group, u32) -> bool) -> u32 {
    let children = match ast {
        Ast::Group(group) => match visit(group, depth) {
            true => std::slice::from_mut(&mut *group.ast),
            false => &mut [],
        },
        Ast::Repetition(repetition) => std::slice::from_mut(&mut *repetition.ast),
        Ast::Alternation(alternation) => &mut alternation.asts,
        Ast::Concat(concat) => &mut concat.asts,
        _ => return depth - 1,
    };
    children.iter_mut().map(|child| visit_groups(child, depth + 1, visit)).fold(depth, u32::max)
}

fn has_lazy_quantifier(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(has_lazy_quantifier)
}
