//! The size limits of a lowered grammar. A grammar that exceeds one is not checked for conflicts.

use crate::ast;
use crate::diagnostic::{Diagnostic, Place};
use crate::messages::{context, rules as say, views};
use crate::program::Program;

/// How many rules, productions or tokens the BNF may have. The static table counts them in 16 bits.
const MAX_SIZE: usize = 30_000;
/// How many cells of the table a first token may fill. Each can become a pattern in the parser,
/// and their number can be quadratic in the source.
const MAX_CELLS: usize = 2_000_000;

/// How many tokens a grammar with context-dependent lexing may have. A context has a bit for each.
const MAX_CONTEXTUAL_TOKENS: usize = 4_000;

/// How many symbols and productions a grammar with views or transparent nodes may have. Each takes up
/// to three instructions, whose addresses name the parts of a tree in 15 bits.
const MAX_SHAPED_SIZE: usize = 10_000;

/// The error, if `program` is too large.
pub(crate) fn check(syntax: &ast::Grammar, program: &Program) -> Option<Diagnostic> {
    let Program { grammar, table, .. } = program;
    let first_rule = program.rules.first().map(|rule| &syntax.rules[rule.declaration]);
    let start = first_rule.map_or_else(Place::call_site, |rule| rule.name.place);
    if grammar.rule_count().max(grammar.production_count()).max(grammar.token_count()) > MAX_SIZE {
        return Some(say::too_large(start, MAX_SIZE));
    }
    if let Some(place) = syntax.contextual_places().chain(syntax.newlines.iter().copied()).next()
        && program.cases.kind_count > MAX_CONTEXTUAL_TOKENS
    {
        return Some(context::too_many_tokens(place, MAX_CONTEXTUAL_TOKENS));
    }
    if syntax.has_shapes() && grammar.size() + grammar.entries().len() > MAX_SHAPED_SIZE {
        return Some(views::too_large(start, MAX_SHAPED_SIZE, !syntax.flags.is_empty()));
    }
    let cells: usize = grammar.rules().map(|rule| table.row_tokens(rule).len()).sum();
    (cells > MAX_CELLS).then(|| say::table_too_large(start, MAX_CELLS))
}
