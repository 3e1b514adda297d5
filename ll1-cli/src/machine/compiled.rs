//! The static table of a `grammar!`, as the macro would write it.

use std::collections::HashMap;

use ll1_core::{ProductionId, RuleId, Symbol, TokenId, TokenSet};
use ll1_runtime::Grammar;
use ll1_runtime::private::{Indentation, Kind, Trace, Vocabulary};
use ll1_runtime::table::{Address, Contexts, Fork, Forks, Instruction, Table};
use ll1_syntax::program::calls::Calls;
use ll1_syntax::{Checked, table};

use super::leak;

/// A `grammar!` with no errors, ready for the runtime's machine.
pub struct Compiled {
    pub grammar: &'static Grammar,
    /// The address of the code that parses the start symbol.
    pub entry: Address,
    /// The address of each production, by id.
    addresses: Vec<Address>,
    productions: HashMap<Address, ProductionId>,
}

impl Compiled {
    /// The parser of the `pub` rule `start`, unless the grammar has errors.
    pub fn new(checked: &Checked, start: RuleId) -> Option<Self> {
        let Checked { syntax, program, .. } = checked;
        let calls = (!checked.has_errors()).then(|| Calls::new(program))?;
        let built = table::Table::new(syntax, program, &calls);
        let entry = built.entries[program.rules[program.origins[start.index()].owner].declaration]?;
        let forks = (!program.forks.is_empty()).then(|| leak(forks(checked, &built)));
        let addresses = built.productions.clone();
        let productions = addresses.iter().copied().zip(program.grammar.productions()).collect();
        let grammar = leak(Grammar(Table { forks, ..leaked(checked, built) }));
        Some(Self { grammar, entry, addresses, productions })
    }

    /// The production whose code is at `address`.
    pub fn production(&self, address: Address) -> ProductionId {
        self.productions[&address]
    }

    /// What the machine matches for a production. Unlike in the BNF, an operand is a whole expression.
    pub fn symbols(&self, production: ProductionId) -> Vec<Symbol> {
        let code = Trace::right_side(&self.grammar.0, self.addresses[production.index()]);
        let symbol = |instruction| match instruction {
            Instruction::Token(kind) => Some(TokenId::from_index(kind.into()).into()),
            call => Some(RuleId::from_index(call.rule()?.into()).into()),
        };
        code.filter_map(symbol).collect()
    }
}

/// A table with no rules, which is all that lexing needs.
pub(super) fn tokens_only(checked: &Checked) -> Table {
    leaked(checked, table::Table::default())
}

/// The runtime's number for a token of a `grammar!`, whose size is limited so that it fits.
pub fn kind(token: TokenId) -> Kind {
    token.index() as Kind
}

fn leaked(checked: &Checked, table::Table { parts, contexts, .. }: table::Table) -> Table {
    let contexts = contexts.map(|contexts| Contexts {
        tokens: checked.program.tokens.len(),
        has_no_skip: contexts.has_no_skip,
        words: contexts.words.concat().leak(),
        sites: contexts.sites.leak(),
    });
    Table {
        vocabulary: leak(vocabulary(checked)),
        names: parts.names.leak(),
        rules: parts.rules.leak(),
        productions: parts.productions.leak(),
        code: parts.code.leak(),
        sets: parts.sets.leak(),
        contexts: contexts.map(leak),
        forks: None,
        // Only trees read them.
        shapes: None,
    }
}

fn vocabulary(Checked { syntax, program, lexicon, .. }: &Checked) -> Vocabulary {
    let text = |text: &str| leak::<str>(text);
    let closers = table::closers(lexicon.as_ref());
    let aliases = (0..)
        .zip(&syntax.rules)
        .filter_map(|(index, rule)| Some((index, text(rule.alias.as_ref()?))));
    let indentation = program.layout.as_ref().map(|layout| {
        let [newline, indent, dedent] = layout.tokens.map(kind);
        let brackets = Vec::from_iter(layout.brackets.iter().map(|pair| pair.map(kind))).leak();
        leak(Indentation { newline, indent, dedent, brackets })
    });
    Vocabulary {
        names: Vec::from_iter(program.tokens.iter().map(|token| text(&token.message_name))).leak(),
        closers: Vec::from_iter(closers.iter().map(|name| name.as_deref().map(text))).leak(),
        rule_names: Vec::from_iter(aliases).leak(),
        indentation,
    }
}

fn forks(Checked { program, lexicon, .. }: &Checked, built: &table::Table) -> Forks {
    let cells = program.forks.iter().map(|fork| Fork {
        rule: fork.row.index() as u16,
        token: kind(fork.token),
        candidates: Vec::from_iter(fork.arms.iter().map(|each| built.arm(each))).leak(),
    });
    let tokens: TokenSet = program.forks.iter().map(|fork| fork.token).collect();
    let soft_keywords = lexicon.iter().flat_map(|lexicon| &lexicon.soft_keywords);
    let soft_keywords = soft_keywords.map(|&(keyword, name)| [kind(keyword), kind(name)]);
    Forks {
        cells: Vec::from_iter(cells).leak(),
        tokens: Vec::from_iter(tokens.iter().map(kind)).leak(),
        soft_keywords: Vec::from_iter(soft_keywords).leak(),
    }
}
