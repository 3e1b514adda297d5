//! A grammar as rows of branches, with the textbook's sets. Nothing is factored.

use std::collections::HashMap;

use super::model::{Alternative, END, Expr, Grammar, Item, KEYWORDS, Token};

/// A bit for each token, and [`EMPTY`].
pub type Set = u32;
const EMPTY: Set = 1 << 31;

/// What an action reports: its rule, unless it is in a group, and its alternative.
pub type Label = (Option<usize>, usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// With whether it is a keyword that `#[greedy]` makes win.
    Token(Token, bool),
    Row(usize),
    Call(usize),
    /// The last item of an operator, which takes those operators whose level is at least this.
    Operand(usize, usize),
}

#[derive(Default)]
pub struct Row {
    pub branches: Vec<Branch>,
    pub is_greedy: bool,
    /// Whether the author has said how to choose, by any attribute.
    is_marked: bool,
    pub first: Set,
    follow: Set,
}

#[derive(Clone, Default)]
pub struct Branch {
    pub symbols: Vec<Symbol>,
    pub label: Option<Label>,
    pub operator: Option<(&'static str, usize)>,
    /// The row of its `#[lookahead(…)]`.
    pub trial: Option<usize>,
    /// The tokens on which a predictive table has it.
    pub select: Set,
}

/// A rule with its argument. Its operands are the row of its own index, and its operators the next.
pub type Instance = (usize, Option<Token>);

pub struct Bnf<'grammar> {
    pub grammar: &'grammar Grammar,
    pub rows: Vec<Row>,
    pub instances: HashMap<usize, Instance>,
}

impl<'grammar> Bnf<'grammar> {
    pub fn new(grammar: &'grammar Grammar) -> Self {
        let mut bnf = Self { grammar, rows: Vec::new(), instances: HashMap::new() };
        bnf.instance((0, None));
        bnf.rows[0].follow = 1 << END;
        bnf.rows[1].follow = 1 << END;
        while bnf.grow_sets() {}
        bnf
    }

    /// Whether a row has a conflict and no attribute. That is far cheaper to tell than to explain.
    pub fn has_plain_conflict(&self) -> bool {
        self.rows.iter().filter(|row| !row.is_marked).any(|row| {
            let sets = row.branches.iter().map(|branch| branch.select);
            sets.clone().map(Set::count_ones).sum::<u32>() > sets.fold(0, |a, b| a | b).count_ones()
        })
    }

    fn instance(&mut self, instance: Instance) -> usize {
        if let Some((&row, _)) = self.instances.iter().find(|(_, known)| **known == instance) {
            return row;
        }
        let (row, operators) = (self.row(), self.row());
        self.instances.insert(row, instance);
        let rule = &self.grammar.rules[instance.0];
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            let is_infix = alternative.operator.is_some_and(|(name, _)| name != "prefix");
            let home = if is_infix { operators } else { row };
            let mut branch =
                self.branch(home, alternative, (Some(instance.0), index), false, instance);
            branch.symbols.drain(..usize::from(is_infix));
            if let (Some((name, level)), Some(last)) = (branch.operator, branch.symbols.last_mut())
                && *last == Symbol::Call(row)
            {
                *last = Symbol::Operand(row, level + usize::from(name != "right"));
            }
            self.rows[home].branches.push(branch);
        }
        self.rows[operators].branches.push(Branch::default());
        row
    }

    fn row(&mut self) -> usize {
        self.rows.push(Row::default());
        self.rows.len() - 1
    }

    fn branch(
        &mut self,
        row: usize,
        source: &Alternative,
        label: Label,
        leads: bool,
        owner: Instance,
    ) -> Branch {
        let first = source.items.first();
        self.rows[row].is_marked |= self.grammar.rules[owner.0].left_factor
            || first.is_some_and(|item| item.lookahead.is_some());
        let (symbols, trials): (_, Vec<_>) = (0..)
            .zip(&source.items)
            .map(|(at, item)| self.marked_item(item, leads && at == 0, owner))
            .unzip();
        Branch {
            symbols,
            label: Some(label),
            operator: source.operator,
            trial: trials.first().copied().flatten(),
            select: 0,
        }
    }

    /// The symbol of `item`, and the row of its trial. On a repetition that starts an alternative, one trial decides both.
    fn marked_item(
        &mut self,
        item: &Item,
        leads: bool,
        owner: Instance,
    ) -> (Symbol, Option<usize>) {
        let trial = self.trial(item, owner);
        (self.item(item, trial, leads || item.is_greedy, owner), trial)
    }

    fn trial(&mut self, item: &Item, owner: Instance) -> Option<usize> {
        let items = item.lookahead.as_ref().filter(|items| !items.is_empty())?;
        let row = self.row();
        let symbols = items.iter().map(|item| self.marked_item(item, false, owner).0).collect();
        self.rows[row].branches.push(Branch { symbols, ..Branch::default() });
        self.rows[row].follow = 1 << END;
        Some(row)
    }

    /// `leads` says that an item with `#[greedy]` is written to start with this one.
    fn item(&mut self, item: &Item, trial: Option<usize>, leads: bool, owner: Instance) -> Symbol {
        let wins = |token| leads && KEYWORDS.contains(&token);
        match &item.expr {
            &Expr::Token(token) => Symbol::Token(token, wins(token)),
            &Expr::Call(rule, argument) => Symbol::Call(self.instance((rule, argument))),
            Expr::Parameter => Symbol::Token(owner.1.unwrap(), false),
            Expr::Group(choice) => {
                let row = self.row();
                for (index, alternative) in choice.iter().enumerate() {
                    let branch = self.branch(row, alternative, (None, index), leads, owner);
                    self.rows[row].branches.push(branch);
                }
                Symbol::Row(row)
            }
            Expr::Repeat(inner, suffix, separator) => {
                let x = self.item(&Item::from((**inner).clone()), None, leads, owner);
                let [start, more] = [self.row(), self.row()];
                let again = match separator.map(|token| Symbol::Token(token, wins(token))) {
                    None if *suffix == "?" => None,
                    None => Some(vec![x, Symbol::Row(more)]),
                    Some(separator) if !suffix.ends_with('?') => {
                        Some(vec![separator, x, Symbol::Row(more)])
                    }
                    Some(separator) => {
                        let rest = self.row();
                        self.optional(rest, Some(vec![x, Symbol::Row(more)]), item, trial);
                        Some(vec![separator, Symbol::Row(rest)])
                    }
                };
                self.optional(more, again, item, trial);
                self.optional(start, Some(vec![x, Symbol::Row(more)]), item, trial);
                if suffix.starts_with('+') {
                    self.rows[start].branches.pop();
                }
                Symbol::Row(start)
            }
        }
    }

    /// Gives `row` the branch of `symbols`, if any, and an empty one.
    fn optional(
        &mut self,
        row: usize,
        symbols: Option<Vec<Symbol>>,
        item: &Item,
        trial: Option<usize>,
    ) {
        let row = &mut self.rows[row];
        row.branches.extend(symbols.map(|symbols| Branch { symbols, trial, ..Branch::default() }));
        row.branches.push(Branch::default());
        (row.is_greedy, row.is_marked) =
            (item.is_greedy, item.is_greedy || item.lookahead.is_some());
    }

    /// One round of FIRST, FOLLOW and SELECT, where operators are a flat loop. Tells whether it adds any.
    fn grow_sets(&mut self) -> bool {
        let sets =
            |rows: &[Row]| rows.iter().map(|row| (row.first, row.follow)).collect::<Vec<_>>();
        let (before, rows) = (sets(&self.rows), &mut self.rows);
        for row in 0..rows.len() {
            for index in 0..rows[row].branches.len() {
                let branch = &rows[row].branches[index];
                let mut symbols = Vec::new();
                for &symbol in &branch.symbols {
                    match symbol {
                        Symbol::Call(rule) => symbols.extend([rule, rule + 1].map(Symbol::Row)),
                        Symbol::Operand(rule, _) => symbols.push(Symbol::Row(rule)),
                        _ => symbols.push(symbol),
                    }
                }
                let is_infix = branch.operator.is_some_and(|(name, _)| name != "prefix");
                symbols.extend(is_infix.then_some(Symbol::Row(row)));
                let (mut rest, follow) = (EMPTY, rows[row].follow);
                let then =
                    |set: Set, next: Set| if set & EMPTY == 0 { set } else { set & !EMPTY | next };
                for &symbol in symbols.iter().rev() {
                    rest = match symbol {
                        Symbol::Token(token, _) => 1 << token,
                        Symbol::Row(inner) | Symbol::Call(inner) | Symbol::Operand(inner, _) => {
                            rows[inner].follow |= then(rest, follow);
                            then(rows[inner].first, rest)
                        }
                    };
                }
                rows[row].first |= rest;
                rows[row].branches[index].select = then(rest, follow);
            }
        }
        rows[0].follow |= rows[1].first & !EMPTY;
        sets(rows) != before
    }
}
