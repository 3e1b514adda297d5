//! The table in the form that the machine reads: the macro prints that, and the command runs it.

use ll1_machine::table::{self as borrowed, Conditions, Fork, Forks, TableWriter};
use ll1_runtime::descent::limits::Limits;
use ll1_runtime::lex::context::ContextLayout;
use ll1_runtime::token::{Indentation, Kind, Vocabulary};
use proc_macro2::TokenStream;

use super::{Table, kind};
use crate::ast::{self, Extension};
use crate::lexicon::Lexicon;
use crate::program::Program;

impl Table {
    /// Calls `run` on the machine's table, which borrows from this one and from the grammar that it was made of.
    pub fn lend<T>(
        &self,
        syntax: &ast::Grammar,
        program: &Program,
        lexicon: Option<&Lexicon>,
        run: impl FnOnce(&borrowed::Table<'_>) -> T,
    ) -> T {
        let patterns = lexicon.iter().flat_map(|lexicon| lexicon.extended());
        let closer = |extension: &Extension| match extension {
            Extension::Until(closer) => Some(closer.message_name()),
            Extension::Then(_) => None,
        };
        let closers =
            Vec::from_iter(patterns.filter_map(|each| each.extension.as_ref()).map(closer));
        let aliases = (0..)
            .zip(&syntax.rules)
            .filter_map(|(index, rule)| Some((index, rule.alias.as_deref()?)));
        let brackets = brackets(program);
        let keywords =
            program.cases.words.iter().map(|(keyword, _)| &program.tokens[keyword.index()]);
        let vocabulary = Vocabulary {
            names: &Vec::from_iter(
                program.tokens.iter().chain(keywords).map(|token| &token.message_name[..]),
            ),
            closers: &Vec::from_iter(closers.iter().map(Option::as_deref)),
            rule_names: &Vec::from_iter(aliases),
            indentation: indentation(program, &brackets),
        };

        let forks = if self.forked.is_some() { &program.forks[..] } else { &[] };
        let arms = Vec::from_iter(
            forks
                .iter()
                .map(|fork| Vec::from_iter(fork.arms.iter().map(|arm| self.arm(program, arm)))),
        );
        let cells = Vec::from_iter(forks.iter().zip(&arms).map(|(fork, arms)| Fork {
            rule: fork.row.index() as u16,
            column: program.column(fork.token) as u16,
            token: kind(program.on_same_line(fork.token).0),
            arms,
        }));
        let soft = lexicon.iter().flat_map(|lexicon| &lexicon.soft_keywords);
        let soft_keywords = &Vec::from_iter(soft.map(|&(keyword, name)| {
            [keyword, program.cases.word(keyword).unwrap_or(name)].map(kind)
        }));
        let forks = self.forked.map(|tokens| Forks { cells: &cells, tokens, soft_keywords });

        let shapes = self.shapes.as_ref().map(|shapes| borrowed::Shapes {
            by_last_child: &shapes.by_last_child,
            if_empty: &shapes.if_empty,
            originals: &shapes.originals,
            presence: &shapes.presence,
            has_views: syntax.options.ast.is_some(),
        });
        let TableWriter { names, rules, productions, code, sets, no_skip, narrowings } =
            &self.parts;
        let ContextLayout { has_conditions, has_lines, has_firm_sets, .. } = super::layout(program);
        let conditions = Conditions {
            productions: narrowings,
            words: &words(program),
            has_lines,
            has_firm_sets,
        };
        let (forks, shapes) = (forks.as_ref(), shapes.as_ref());
        run(&borrowed::Table {
            vocabulary: &vocabulary,
            names,
            rules,
            productions,
            code,
            sets,
            is_contextual: syntax.is_contextual(),
            no_skip,
            conditions: has_conditions.then_some(&conditions),
            forks,
            shapes,
            limits: limits(&syntax.options),
        })
    }
}

/// The limits that are written as numbers, and else the defaults. Any other expression takes a compiler.
fn limits(options: &ast::Options) -> Limits {
    let number = |limit: &Option<TokenStream>| {
        syn::parse2::<syn::LitInt>(limit.clone()?).ok()?.base10_parse().ok()
    };
    Limits {
        depth: number(&options.max_depth).unwrap_or(Limits::DEFAULT.depth),
        stack: number(&options.max_stack),
        chain: number(&options.max_chain).unwrap_or(Limits::DEFAULT.chain),
        lookahead: number(&options.max_lookahead).unwrap_or(Limits::DEFAULT.lookahead),
    }
}

/// The keyword and the name of each word.
pub(super) fn words(program: &Program) -> Vec<[Kind; 2]> {
    program.cases.words.iter().map(|&(keyword, name)| [keyword, name].map(kind)).collect()
}

/// The brackets that `indent` lists.
pub(super) fn brackets(program: &Program) -> Vec<[Kind; 2]> {
    program.layout.iter().flat_map(|layout| &layout.brackets).map(|pair| pair.map(kind)).collect()
}

/// The tokens of `indent`, if the grammar has that.
pub(super) fn indentation<'table>(
    program: &Program,
    brackets: &'table [[Kind; 2]],
) -> Option<Indentation<'table>> {
    let [newline, indent, dedent] = program.layout.as_ref()?.tokens.map(kind);
    Some(Indentation { newline, indent, dedent, brackets })
}
