//! `GRAMMAR`: the static table, in the layout of the runtime's `table` module.

use std::collections::HashMap;

use ll1_core::{ProductionId, Symbol};
use ll1_syntax::Checked;
use ll1_syntax::ast::Extension;
use ll1_syntax::program::{Branch, End, ItemKind, Level, OriginKind, Program};
use proc_macro2::{Literal, TokenStream};

use crate::kinds::SetList;

pub fn expand(checked: &Checked) -> TokenStream {
    let program = &checked.program;
    let names = program.tokens.iter().map(|token| &token.message_name);
    let patterns = program.lexicon.iter().flat_map(|lexicon| &lexicon.patterns);
    let closers =
        patterns.filter_map(|pattern| pattern.extension.as_ref()).map(
            |extension| match extension {
                Extension::Until(closer) => {
                    let name = closer.message_name();
                    code!(Some(#name))
                }
                Extension::Then(_) => code!(None),
            },
        );
    let mut table =
        Table { program, rules: Vec::new(), productions: Vec::new(), sets: SetList::default() };
    if !checked.has_errors() {
        table.fill();
    }
    let (rules, productions, sets) = (&table.rules, &table.productions, table.sets.slices(program));
    code! {
        static __VOCABULARY: __ll1::Vocabulary =
            __ll1::Vocabulary { names: &[#(#names),*], closers: &[#(#closers),*] };

        /// The predictive table and the sets of this grammar. `Display` prints them.
        #[allow(dead_code, unused_imports)]
        pub static GRAMMAR: __ll1::Grammar = {
            use __ll1::table::{Production, Role::*, Rule as Row, Symbol::*, Table};
            __ll1::Grammar(Table {
                vocabulary: &__VOCABULARY,
                rules: &[#(#rules),*],
                productions: &[#(#productions),*],
                sets: #sets,
            })
        };
    }
}

struct Table<'program> {
    program: &'program Program,
    rules: Vec<TokenStream>,
    productions: Vec<TokenStream>,
    sets: SetList,
}

impl Table<'_> {
    fn fill(&mut self) {
        let Program { grammar, analysis, origins, .. } = self.program;
        let branches = operator_branches(self.program);
        for rule in grammar.rules() {
            let origin = &origins[rule.index()];
            let owner = &self.program.rules[origin.owner];
            let start = number(self.productions.len());
            let mut empty = None;
            for &production in grammar.alternatives(rule) {
                let symbols = grammar.symbols(production);
                let mut select = analysis.first_of(symbols);
                if analysis.nullable_of(symbols) {
                    empty.get_or_insert(self.productions.len());
                    // Under `#[greedy]`, a token that could also follow goes to the item.
                    select.union_with(&analysis.follow(rule).difference(analysis.first(rule)));
                }
                let select = self.sets.index(&select);
                let branch = branches.get(&production).copied();
                let symbols = symbols.iter().enumerate().map(|(position, &symbol)| {
                    match branch
                        .and_then(|branch| branch.items.get(position))
                        .map(|item| &item.kind)
                    {
                        Some(&ItemKind::Operand(rank)) => {
                            let (rule, level) = (number(owner.id.index()), number(rank));
                            code!(Operand { rule: #rule, level: #level })
                        }
                        _ => plain_symbol(symbol),
                    }
                });
                let role = role(branch.and_then(|branch| branch.level));
                self.productions.push(
                    code!(Production { symbols: &[#(#symbols),*], select: #select, role: #role }),
                );
            }
            let (name, end, empty) =
                (grammar.rule_name(rule), number(self.productions.len()), option(empty));
            let node = option((origin.kind == OriginKind::Rule).then_some(owner.declaration));
            let (first, follow) =
                (self.sets.index(analysis.first(rule)), self.sets.index(analysis.follow(rule)));
            self.rules.push(code! {
                Row { name: #name, node: #node, productions: (#start, #end), empty: #empty, first: #first, follow: #follow }
            });
        }
    }
}

/// The branches of rules with operators, which say what their productions do not.
fn operator_branches(program: &Program) -> HashMap<ProductionId, &Branch> {
    let rules =
        program.rules.iter().filter_map(|rule| Some([&rule.body, rule.operators.as_ref()?]));
    let mut pending: Vec<&Branch> = rules.flatten().flat_map(|choice| &choice.branches).collect();
    let mut branches = HashMap::new();
    while let Some(branch) = pending.pop() {
        branches.insert(branch.production, branch);
        if let End::Fork(fork) = &branch.end {
            pending.extend(&fork.branches);
        }
    }
    branches
}

fn plain_symbol(symbol: Symbol) -> TokenStream {
    let (variant, index) = match symbol {
        Symbol::Token(token) => (code!(Token), number(token.index())),
        Symbol::Rule(rule) => (code!(Rule), number(rule.index())),
    };
    code!(#variant(#index))
}

fn role(level: Option<Level>) -> TokenStream {
    match level.map(|level| (number(level.rank), level.associative)) {
        None => code!(Plain),
        Some((rank, true)) => code!(Operator(#rank)),
        Some((rank, false)) => code!(Nonassociative(#rank)),
    }
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn option(value: Option<usize>) -> TokenStream {
    value.map(number).map_or(code!(None), |value| code!(Some(#value)))
}
