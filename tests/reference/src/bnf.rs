//! A grammar as rows of branches. Nothing is factored, and a rule is copied for each setting of its flags.

use std::collections::HashMap;

use super::model::{
    Alternative, Expr, Grammar, Item, KEYWORDS, LINE_END, Switches, Token, word_of,
};
use super::sets::{Around, Cases, Set, Start, on_any_line, spellings};

/// The token that stands for the unknown rest of a text that has been cut. No assertion holds on it.
pub const UNKNOWN: Token = 27;

/// What an action reports: its rule, unless it is in a group, and its alternative.
pub type Label = (Option<usize>, usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// With whether it is a keyword that `#[greedy]` makes win.
    Token(Token, bool),
    Row(usize),
    /// With whether `#[greedy]` makes a keyword win that it starts with.
    Call(usize, bool),
    /// The last item of an operator, which takes those operators whose level is at least this.
    Operand(usize, usize),
    /// The cases on which it holds.
    Assertion(Cases),
}

#[derive(Default)]
pub struct Row {
    pub branches: Vec<Branch>,
    /// Whether the author has said how to choose, by any attribute.
    is_marked: bool,
    pub start: Start,
    pub around: Around,
}

#[derive(Clone, Default)]
pub struct Branch {
    pub symbols: Vec<Symbol>,
    pub label: Option<Label>,
    pub operator: Option<(&'static str, usize)>,
    /// Whether it takes a token that could follow its row.
    pub is_greedy: bool,
    pub is_fallback: bool,
    /// The row of its `#[lookahead(…)]`.
    pub trial: Option<usize>,
    pub start: Start,
    /// The cases on which a predictive table has it.
    pub select: Cases,
}

/// A rule with its argument, and whether each flag is on. Its operands are the row of its own index, and its operators the next.
pub type Instance = (usize, Option<Token>, [bool; 2]);

pub struct Bnf<'grammar> {
    pub grammar: &'grammar Grammar,
    pub rows: Vec<Row>,
    pub instances: HashMap<usize, Instance>,
}

impl Symbol {
    pub fn row(self) -> Option<usize> {
        match self {
            Self::Row(row) | Self::Call(row, _) | Self::Operand(row, _) => Some(row),
            Self::Token(..) | Self::Assertion(_) => None,
        }
    }
}

impl<'grammar> Bnf<'grammar> {
    pub fn new(grammar: &'grammar Grammar) -> Self {
        let mut bnf = Self { grammar, rows: Vec::new(), instances: HashMap::new() };
        bnf.instance((0, None, [false; 2]));
        bnf.drop_what_cannot_match();
        bnf.solve();
        bnf
    }

    /// Whether a row has a conflict and no attribute. That is far cheaper to tell than to explain.
    pub fn has_plain_conflict(&self) -> bool {
        self.rows.iter().filter(|row| !row.is_marked).any(|row| {
            let sets = row.branches.iter().map(|branch| branch.select);
            sets.clone().map(Cases::count_ones).sum::<u32>()
                > sets.fold(0, |a, b| a | b).count_ones()
        })
    }

    fn drop_what_cannot_match(&mut self) {
        let mut ends = vec![false; self.rows.len()];
        let can_match = |branch: &Branch, ends: &[bool]| {
            branch.symbols.iter().filter_map(|symbol| symbol.row()).all(|row| ends[row])
        };
        while let Some(row) = (0..ends.len()).rfind(|&row| {
            !ends[row] && self.rows[row].branches.iter().any(|each| can_match(each, &ends))
        }) {
            ends[row] = true;
        }
        self.rows.iter_mut().for_each(|row| row.branches.retain(|each| can_match(each, &ends)));
    }

    fn instance(&mut self, (rule, argument, flags): Instance) -> usize {
        let depends = |flag| self.grammar.depends_on(flag, rule, &mut Vec::new());
        let instance = (rule, argument, [0, 1].map(|flag| flags[flag] && depends(flag)));
        if let Some((&row, _)) = self.instances.iter().find(|(_, known)| **known == instance) {
            return row;
        }
        let (row, operators) = (self.row(), self.row());
        self.instances.insert(row, instance);
        for (index, alternative) in self.grammar.rules[rule].alternatives.iter().enumerate() {
            let is_infix = alternative.operator.is_some_and(|(name, _)| name != "prefix");
            let (home, is_greedy) =
                (row + usize::from(is_infix), is_infix && alternative.items[0].is_greedy);
            let items = &alternative.items[usize::from(is_infix)..];
            let Some(mut branch) = self.branch(home, alternative, items, is_greedy, instance)
            else {
                continue;
            };
            if let (Some((name, level)), Some(last), Some(Expr::Call(..))) =
                (branch.operator, branch.symbols.last_mut(), items.last().map(|item| &item.expr))
                && last.row() == Some(row)
            {
                *last = Symbol::Operand(row, level + usize::from(name != "right"));
            }
            self.rows[home].is_marked |= is_greedy;
            self.rows[home].branches.push(Branch {
                label: Some((Some(rule), index)),
                is_greedy,
                ..branch
            });
        }
        self.rows[operators].branches.push(Branch::default());
        row
    }

    fn row(&mut self) -> usize {
        self.rows.push(Row::default());
        self.rows.len() - 1
    }

    /// The branch for `source`, of which `items` are left to match, unless its flags are not those of `owner`.
    fn branch(
        &mut self,
        row: usize,
        source: &Alternative,
        items: &[Item],
        leads: bool,
        owner: Instance,
    ) -> Option<Branch> {
        let Alternative { operator, condition, is_fallback, .. } = *source;
        (0..2)
            .all(|flag| condition[flag].is_none_or(|is_on| is_on == owner.2[flag]))
            .then_some(())?;
        let first = source.items.first();
        self.rows[row].is_marked |= self.grammar.rules[owner.0].left_factor
            || first.is_some_and(|item| item.lookahead.is_some());
        let leader = items.iter().position(|item| !matches!(item.expr, Expr::Assertion(..)));
        let (symbols, trials): (_, Vec<_>) = (0..)
            .zip(items)
            .map(|(at, item)| self.marked_item(item, leads && Some(at) == leader, owner))
            .unzip();
        let trial = match items.len() < source.items.len() {
            true => self.trial(&source.items[0], owner),
            false => trials.first().copied().flatten(),
        };
        Some(Branch { symbols, operator, is_fallback, trial, ..Branch::default() })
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
        Some(row)
    }

    /// `leads` says that an item with `#[greedy]` is written to start with this one.
    fn item(&mut self, item: &Item, trial: Option<usize>, leads: bool, owner: Instance) -> Symbol {
        let wins = |token| leads && KEYWORDS.contains(&token);
        match &item.expr {
            &Expr::Token(token) => Symbol::Token(token, wins(token)),
            &Expr::Call(rule, argument) => {
                Symbol::Call(self.instance((rule, argument, owner.2)), leads)
            }
            Expr::Assertion(is_negated, tokens) => {
                Symbol::Assertion(self.holding(*is_negated, tokens))
            }
            Expr::Flagged(inner, change) => {
                self.item(&Item::from((**inner).clone()), None, leads, changed(owner, *change))
            }
            Expr::Parameter => Symbol::Token(owner.1.unwrap(), wins(owner.1.unwrap())),
            Expr::Group(choice) => {
                let row = self.row();
                for (index, alternative) in choice.iter().enumerate() {
                    let branch = self.branch(row, alternative, &alternative.items, leads, owner);
                    let (label, is_greedy) = (Some((None, index)), item.is_greedy);
                    self.rows[row].branches.extend(branch.map(|each| Branch {
                        label,
                        is_greedy,
                        ..each
                    }));
                    self.rows[row].is_marked |= is_greedy;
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
        let is_greedy = item.is_greedy;
        row.branches.extend(symbols.map(|symbols| Branch {
            symbols,
            trial,
            is_greedy,
            ..Branch::default()
        }));
        row.branches.push(Branch::default());
        row.is_marked = is_greedy || item.lookahead.is_some();
    }

    /// The cases on which an assertion holds.
    fn holding(&self, is_negated: bool, tokens: &[Token]) -> Cases {
        let cases = tokens.iter().map(|&token| match word_of(token) {
            _ if token == LINE_END => Cases::from(Set::MAX) << 32,
            Some(word) if self.grammar.contextual.contains(&token) => {
                on_any_line(1 << token | 1 << word)
            }
            _ => on_any_line(spellings(token)),
        });
        let named = cases.fold(0, |all, each| all | each);
        (if is_negated { !named } else { named }) & !on_any_line(1 << UNKNOWN)
    }
}

impl Grammar {
    /// Whether `rule` tests `flag`, or hands it down to a rule that does and is not among those `seen`.
    fn depends_on(&self, flag: usize, rule: usize, seen: &mut Vec<usize>) -> bool {
        !seen.contains(&rule) && {
            seen.push(rule);
            self.tests(flag, &self.rules[rule].alternatives, seen)
        }
    }

    fn tests(&self, flag: usize, choice: &[Alternative], seen: &mut Vec<usize>) -> bool {
        choice
            .iter()
            .any(|each| each.condition[flag].is_some() || self.items_test(flag, &each.items, seen))
    }

    fn items_test(&self, flag: usize, items: &[Item], seen: &mut Vec<usize>) -> bool {
        items.iter().any(|Item { lookahead, expr, .. }| {
            lookahead.iter().any(|trial| self.items_test(flag, trial, seen))
                || self.expr_tests(flag, expr, seen)
        })
    }

    fn expr_tests(&self, flag: usize, expr: &Expr, seen: &mut Vec<usize>) -> bool {
        match expr {
            Expr::Call(rule, _) => self.depends_on(flag, *rule, seen),
            Expr::Group(choice) => self.tests(flag, choice, seen),
            Expr::Repeat(inner, ..) => self.expr_tests(flag, inner, seen),
            Expr::Flagged(inner, change) => {
                change[flag].is_none() && self.expr_tests(flag, inner, seen)
            }
            Expr::Token(_) | Expr::Parameter | Expr::Assertion(..) => false,
        }
    }
}

fn changed((rule, argument, flags): Instance, change: Switches) -> Instance {
    (rule, argument, [0, 1].map(|flag| change[flag].unwrap_or(flags[flag])))
}
