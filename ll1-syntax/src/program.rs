//! A grammar lowered: names resolved, parameters instantiated and prefixes factored.
//!
//! It has two forms. `grammar` is plain BNF, for the analysis. `rules` keeps the shape of the
//! source, for the code generator. Each item in `rules` is one symbol in the [outline](flags) of `grammar`.
//!
//! | Source | BNF |
//! | --- | --- |
//! | `x?` | `O → x \| ε` |
//! | `x*` | `L → x L \| ε` |
//! | `x+` | `P → x L` |
//! | `x ++ s` | `P → x L`, `L → s x L \| ε` |
//! | `x ** s` | `O → x L \| ε` |
//! | `x ++? s`, `x **? s` | as for `++` and `**`, with `L → s O \| ε` |
//! | `&x`, `!x` | `A → ε`, with an assertion |
//! | operators of `e` | `e → U T`, `U → atom \| prefix U`, `T → infix U T \| postfix T \| ε` |
//!
//! The last form has the same language as the operator rule, so operators need no check of their own.

mod bare;
pub mod calls;
pub mod cases;
pub mod flags;
pub mod forks;
mod queries;
mod tokens;

use ll1_core::{Analysis, Grammar, ProductionId, RuleId, Symbol, Table, TokenId};
use proc_macro2::{Group, TokenStream};

use crate::ast::{Binding, Count, View};
use crate::diagnostic::Place;
use crate::rust::variables::action_mentions;
use cases::Cases;
use flags::{Flags, Outline, Switches};
use forks::Fork;
pub use tokens::{Token, TokenSource};

/// The name under which types in a [`Program`] refer to the module `ll1::__private`.
pub const RUNTIME: &str = "__ll1";

/// A grammar lowered.
pub struct Program {
    /// The tokens, by id. After a mistake, `grammar` has more that stand in for what was wrong.
    pub tokens: Vec<Token>,
    /// The rules without parameters, in source order, then the instances of the others.
    pub rules: Vec<Rule>,
    /// The rules in BNF. Helper rules are named by the source that they stand for.
    pub grammar: Grammar,
    /// The sets of `grammar`.
    pub analysis: Analysis,
    /// The predictive table of `grammar`. The rows of both parsers come from it.
    pub table: Table,
    /// Where each rule of `grammar` came from, by id.
    pub origins: Vec<Origin>,
    /// Where each production of `grammar` came from, by id.
    pub production_origins: Vec<ProductionOrigin>,
    /// The tokens of `indent`.
    pub layout: Option<Layout>,
    /// The place of each literal or call whose soft keyword a `#[greedy]` makes win, and the attribute's place.
    pub greedy_leaders: Vec<(Place, Place)>,
    /// The cases of tokens that `grammar` has.
    pub cases: Cases,
    pub(crate) outline: Option<Outline>,
    /// Whether the flags have too many settings, so that `grammar` is still the outline.
    pub(crate) is_oversized: bool,
    /// The cells that `#[lookahead]` decides, by row and token. They are filled in last.
    pub forks: Vec<Fork>,
}

/// The tokens that an `indent` declaration names.
pub struct Layout {
    /// The end of a line, the start of a block and its end.
    pub tokens: [TokenId; 3],
    /// The pairs after `except`.
    pub brackets: Vec<[TokenId; 2]>,
}

/// A production and the index of one of its symbols.
pub type Position = (ProductionId, usize);

/// A rule without parameters, or one instance of a rule with them.
pub struct Rule {
    /// Its rule in the BNF, whose name is its own: `expr` or `list<expr>`.
    pub id: RuleId,
    /// Its index in the syntax tree's rules.
    pub declaration: usize,
    /// The type of its value, if one was declared.
    pub value_type: Option<TokenStream>,
    /// Whether that type holds a `_`. No function can return it, so each call is expanded in place.
    pub inline: bool,
    /// The value in its `#[recover(…)]`, in braces.
    pub recover: Option<Group>,
    /// Whether it has `#[no_skip]`.
    pub no_skip: bool,
    /// Its alternatives, but for those in `operators`.
    pub body: Choice,
    /// Its alternatives that start with the rule itself, without that first item.
    pub operators: Option<Choice>,
}

/// One decision of the parser: a row of the table.
pub struct Choice {
    /// The row.
    pub row: RuleId,
    /// Its productions, but for the empty one that ends a loop of operators.
    pub branches: Vec<Branch>,
}

/// One production of a [`Choice`].
pub struct Branch {
    /// Its production.
    pub production: ProductionId,
    /// For an operator: its level, counted from 0 within its rule.
    pub level: Option<Level>,
    /// What it matches.
    pub items: Vec<Item>,
    /// What follows those items.
    pub end: End,
}

/// The precedence of an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Level {
    /// Higher binds tighter.
    pub rank: usize,
    /// Whether an operator of this rank may come straight after another.
    pub associative: bool,
}

/// What follows the items of a [`Branch`].
pub enum End {
    /// The end of an alternative.
    Finish(Finish),
    /// Under `#[left_factor]`: the choice among the alternatives that share these items as a
    /// prefix.
    Rest(Choice),
}

/// What an alternative does with what it has matched.
pub struct Finish {
    /// The use of each of its items: shared ones and an operator's left operand too.
    pub uses: Vec<Use>,
    /// Its action.
    pub action: Option<Group>,
    /// Whether it is `#[prefix]`, and so nests even where it could run as a loop.
    pub prefix: bool,
    /// The alternative.
    pub place: Place,
}

/// How an alternative takes the value of an item.
pub struct Use {
    /// The variable.
    pub binding: Option<Binding>,
    /// Under `#[ast]`, the name of the binding, even if only views use it.
    pub name: Option<String>,
    /// `$` and `@`, the outermost first.
    pub views: Vec<View>,
}

/// Something that matches tokens.
pub struct Item {
    /// What it is in the BNF.
    pub symbol: Symbol,
    /// Where that symbol stands. An item of a repetition stands in several productions, and this is one that is there whenever it can match.
    pub position: Position,
    /// For a call: how the callee's flags differ from those of the rule that it stands in.
    pub change: Switches,
    /// What it is in the source.
    pub kind: ItemKind,
    /// Where it stands.
    pub place: Place,
}

/// The kinds of [`Item`].
pub enum ItemKind {
    /// A token.
    Token(TokenId),
    /// The rule at this index of [`Program::rules`].
    Call(usize),
    /// An operator's last operand: its own rule, with the operators from this rank up.
    Operand(usize),
    /// A group.
    Group(Choice),
    /// An item with a suffix.
    Repeat(Box<Repeat>),
    /// An assertion.
    Assertion,
}

/// `item?`, `item*`, `item+` and the four lists.
pub struct Repeat {
    /// What is repeated.
    pub item: Item,
    /// How often.
    pub count: Count,
    /// What stands between the items of a list.
    pub separator: Option<Item>,
    /// Whether a separator may follow the last item.
    pub trailing: bool,
    /// The row that decides whether an item comes, first or after a separator that may trail.
    pub item_row: RuleId,
    /// The row that decides whether the loop continues.
    pub loop_row: RuleId,
}

/// Where a rule of the BNF came from.
#[derive(Clone)]
pub struct Origin {
    /// The index in [`Program::rules`] of the rule that it is, or is a part of.
    pub owner: usize,
    /// The row of the outline that it is a copy of.
    pub row: RuleId,
    /// The setting that it is a copy for.
    pub flags: Flags,
    /// Which part of its owner it stands for.
    pub kind: OriginKind,
    /// The rule's name, or the part.
    pub place: Place,
    /// The `#[greedy]` on the part, and the lint attributes of its rule.
    pub greedy: Option<(Place, TokenStream)>,
}

/// What a rule of the BNF stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OriginKind {
    /// A rule of the user's.
    Rule,
    /// The alternatives of an operator rule that do not start with it: `U`.
    Operand,
    /// The loop over its operators: `T`.
    Operators,
    /// A group.
    Group,
    /// The rest of alternatives after their common prefix.
    Rest,
    /// Whether an item comes: `O`. It holds the place of the suffix.
    Optional(Place),
    /// Whether an item or a separator comes again: `L`. It holds the place of the suffix.
    Loop(Place),
    /// The first item and the loop: `P`.
    AtLeastOne,
    /// An assertion: `A`.
    Assertion,
}

/// Where a production of the BNF came from.
#[derive(Clone)]
pub struct ProductionOrigin {
    /// The production of the outline that it is a copy of.
    pub production: ProductionId,
    /// The alternative or the item.
    pub place: Place,
    /// Its source, without bindings and actions, and cut if it is long.
    pub text: String,
    /// Where each of its symbols stands.
    pub symbols: Vec<Place>,
    /// The [`change`](Item::change) of each of its symbols.
    pub changes: Vec<Switches>,
    /// How the groups around it change the flags of its rule.
    pub change: Switches,
    /// What its `#[if(…)]` asks of the flags after that change.
    pub condition: Switches,
    /// Its `#[fallback]`.
    pub fallback: Option<Place>,
    /// For an operator: its `#[greedy]`.
    pub greedy: Option<Place>,
    /// The `#[lookahead]` that lets it be told from others by more than one token.
    pub lookahead: Option<Lookahead>,
}

/// A `#[lookahead]`, lowered.
#[derive(Clone, Copy)]
pub struct Lookahead {
    /// The attribute.
    pub place: Place,
    /// The rule for its items, if it has some. That is an entry of the BNF.
    pub trial: Option<RuleId>,
}

impl Program {
    /// A symbol as the user wrote it.
    pub fn written(&self, symbol: Symbol) -> &str {
        self.written_in_outline(symbol.rule().map_or(symbol, |row| self.origin(row).row.into()))
    }

    /// A symbol of the outline as the user wrote it.
    pub(crate) fn written_in_outline(&self, symbol: Symbol) -> &str {
        let grammar = if symbol.rule().is_some() { self.outline().grammar } else { &self.grammar };
        let name = grammar.symbol_name(symbol);
        // Helpers and instances that stand for the same text are told apart by `#2`, `#3` and so on.
        match (symbol, name.rsplit_once('#')) {
            (Symbol::Rule(_), Some((text, number))) if number.parse::<usize>().is_ok() => text,
            _ => name,
        }
    }

    /// The `pub` rules. The other entries of the BNF are trials.
    pub fn entries(&self) -> impl Iterator<Item = RuleId> {
        self.grammar.entries().iter().copied().filter(|&entry| self.is_declared(entry))
    }

    /// For each production of a rule's own alternatives, its branch, which has the precedence that
    /// the BNF lacks.
    pub(crate) fn branches(&self) -> Vec<Option<&Branch>> {
        let mut branches = vec![None; self.outline().grammar.production_count()];
        let mut pending: Vec<_> = self.rules.iter().flat_map(Rule::choices).collect();
        while let Some(choice) = pending.pop() {
            for branch in &choice.branches {
                branches[branch.production.index()] = Some(branch);
                if let End::Rest(rest) = &branch.end {
                    pending.push(rest);
                }
            }
        }
        self.production_origins.iter().map(|origin| branches[origin.production.index()]).collect()
    }
}

impl Rule {
    /// Its body, and its operators if it has any.
    pub(crate) fn choices(&self) -> impl Iterator<Item = &Choice> {
        [&self.body].into_iter().chain(&self.operators)
    }
    /// Calls `visit` on every item of the rule, outer before inner.
    pub fn walk<'program>(&'program self, visit: &mut dyn FnMut(&'program Item)) {
        self.choices().for_each(|choice| choice.walk(visit));
    }
}

impl Choice {
    fn walk<'program>(&'program self, visit: &mut dyn FnMut(&'program Item)) {
        for branch in &self.branches {
            branch.walk(visit);
        }
    }
}

impl Branch {
    /// Calls `visit` on every item of the branch and of its rests, outer before inner.
    pub fn walk<'program>(&'program self, visit: &mut dyn FnMut(&'program Item)) {
        for item in &self.items {
            item.walk(visit);
        }
        if let End::Rest(rest) = &self.end {
            rest.walk(visit);
        }
    }

    /// The alternatives that pass through this branch.
    pub fn finishes(&self) -> Vec<&Finish> {
        match &self.end {
            End::Finish(finish) => vec![finish],
            End::Rest(rest) => rest.branches.iter().flat_map(Self::finishes).collect(),
        }
    }
}

impl Item {
    /// Whether an action within it may use the variable `name`.
    pub fn mentions(&self, name: &str) -> bool {
        let mut found = false;
        self.walk(&mut |item| {
            if let ItemKind::Group(choice) = &item.kind {
                let mut finishes = choice.branches.iter().flat_map(Branch::finishes);
                found |= finishes.any(|finish| action_mentions(&finish.action, name));
            }
        });
        found
    }

    pub(crate) fn walk<'program>(&'program self, visit: &mut dyn FnMut(&'program Item)) {
        visit(self);
        match &self.kind {
            ItemKind::Token(_) | ItemKind::Call(_) | ItemKind::Operand(_) | ItemKind::Assertion => {
            }
            ItemKind::Group(choice) => choice.walk(visit),
            ItemKind::Repeat(repeat) => {
                repeat.item.walk(visit);
                if let Some(separator) = &repeat.separator {
                    separator.walk(visit);
                }
            }
        }
    }
}
