//! Which alternative and which bindings each instruction's match belongs to.

use std::collections::{HashMap, HashSet};

use ll1_core::{ProductionId, RuleId};
use ll1_machine::table::{Address, Presence};

use super::code::Code;
use crate::ast;
use crate::ast::views::Variant;
use crate::diagnostic::Place;
use crate::program::flags::Analysed;
use crate::program::{Branch, Choice, End, Finish, Item, ItemKind, Program};

/// The fields of the machine's `Shapes` under the same names, and where each binding is.
#[allow(missing_docs, reason = "the runtime says what they hold")]
pub struct Shapes {
    pub by_last_child: Vec<u8>,
    pub if_empty: Vec<u8>,
    pub originals: Vec<u8>,
    pub presence: Vec<Presence>,
    /// For the number of an alternative and the name of a binding in it: the matches that it names.
    pub bindings: HashMap<(usize, String), Vec<BoundAt>>,
    /// The productions of the outline that start with a mark, each with the row of its alternatives.
    pub marks: HashMap<ProductionId, RuleId>,
}

/// An instruction whose match a binding names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct BoundAt {
    /// The instruction's address.
    pub address: u16,
    /// If the binding names it in only some factored alternatives: their row, and the address of the mark of one.
    pub condition: Option<[u16; 2]>,
}

/// The productions of the outline that must start with a mark, each with its row. They end an alternative, where
/// alternatives bind their common start differently, or where several can be empty and so leave no other trace.
pub(super) fn marks(syntax: &ast::Grammar, program: &Program) -> HashMap<ProductionId, RuleId> {
    let (mut marks, has_views) = (HashMap::new(), syntax.options.ast.is_some());
    for (index, rule) in program.rules.iter().enumerate().filter(|_| syntax.has_shapes()) {
        let mut mark = |choice: &Choice, end: &Branch| {
            marks.extend(program.first_row(index, choice.row).map(|row| (end.production, row)));
        };
        // The variants of an enum know their alternatives.
        let is_struct = syntax.rules[rule.declaration].variants().is_none();
        let mut choices: Vec<_> = rule.choices().filter(|_| is_struct).collect();
        rule.walk(&mut |item| {
            if let ItemKind::Group(choice) = &item.kind {
                choices.push(choice);
            }
        });
        for choice in choices.into_iter().filter(|_| has_views) {
            for branch in &choice.branches {
                if binds_differently(branch, usize::from(branch.level.is_some())) {
                    ends(branch).iter().for_each(|(end, _)| mark(choice, end));
                }
            }
        }
        for choice in rule.choices().filter(|choice| has_several_empty(program, choice)) {
            for (end, _) in choice.branches.iter().flat_map(ends) {
                let is_call =
                    |item: &Item| matches!(item.kind, ItemKind::Call(_) | ItemKind::Operand(_));
                if is_nullable(program, end) && !end.items.iter().any(is_call) {
                    mark(choice, end);
                }
            }
        }
    }
    marks
}

fn is_nullable(program: &Program, branch: &Branch) -> bool {
    let Analysed { grammar, analysis, .. } = program.outline();
    analysis.nullable_of(grammar.symbols(branch.production))
}

/// Whether `choice`, or the rest of some of its factored alternatives, has several branches that can be empty.
fn has_several_empty(program: &Program, choice: &Choice) -> bool {
    let in_rest = |branch: &Branch| matches!(&branch.end, End::Rest(rest) if has_several_empty(program, rest));
    choice.branches.iter().filter(|branch| is_nullable(program, branch)).count() > 1
        || choice.branches.iter().any(in_rest)
}

/// Whether the alternatives through `branch`, before which they have `matched` items, differ in a shared binding.
fn binds_differently(branch: &Branch, matched: usize) -> bool {
    let End::Rest(rest) = &branch.end else { return false };
    let (shared, finishes) = (matched + branch.items.len(), branch.finishes());
    let differs =
        |finish: &&Finish| (0..shared).any(|at| finish.uses[at].name != finishes[0].uses[at].name);
    finishes.iter().any(differs)
        || rest.branches.iter().any(|inner| binds_differently(inner, shared))
}

/// The branches in which the alternatives through `branch` end.
fn ends(branch: &Branch) -> Vec<(&Branch, &Finish)> {
    match &branch.end {
        End::Finish(finish) => vec![(branch, finish)],
        End::Rest(rest) => rest.branches.iter().flat_map(ends).collect(),
    }
}

impl Shapes {
    /// `addresses` has the address of each production, in code of `length` instructions.
    pub(super) fn new(
        syntax: &ast::Grammar,
        program: &Program,
        code: &Code<'_>,
        addresses: &[Address],
        length: Address,
    ) -> Self {
        let shapes = Self {
            by_last_child: vec![0; 2 * length as usize],
            if_empty: vec![0; 2 * program.grammar.rule_count()],
            originals: Vec::new(),
            presence: presence(syntax),
            bindings: HashMap::new(),
            marks: code.marks.clone(),
        };
        let first_alternatives = syntax.first_alternatives();
        let mut walk = Walk {
            program,
            code,
            addresses,
            punctuation: punctuation(syntax),
            shapes,
            rule: 0,
            alternatives: Vec::new(),
            last: 0,
        };
        for (index, rule) in program.rules.iter().enumerate() {
            walk.rule = index;
            let (declaration, first) =
                (&syntax.rules[rule.declaration], first_alternatives[rule.declaration]);
            let number = |finish: &Finish| first + declaration.alternative_index(finish.place);
            let empty = number(walk.if_nothing_more(&rule.body));
            for copy in
                program.settings(index).iter().filter_map(|&each| program.row_in(rule.id, each))
            {
                write(&mut walk.shapes.if_empty, copy.index(), empty);
            }
            for branch in rule.choices().flat_map(|choice| &choice.branches) {
                walk.branch(branch, 0, &[], Some(&number));
            }
        }
        if !syntax.flags.is_empty() {
            walk.shapes.fill_copies(program, code, addresses, length);
        }
        walk.shapes
    }

    /// Makes each instruction in a later copy of a production stand for the same one in its first copy.
    fn fill_copies(
        &mut self,
        program: &Program,
        code: &Code<'_>,
        addresses: &[Address],
        length: Address,
    ) {
        self.originals = (0..length as u16).flat_map(u16::to_le_bytes).collect();
        for production in program.grammar.productions() {
            let (owner, start) =
                (program.row_origin(production).owner, addresses[production.index()]);
            let first =
                program.first_production(owner, program.production_origin(production).production);
            let first = first.map_or(start, |first| addresses[first.index()]);
            // A `Bar` may stand before the last symbol, which is then no match of its own.
            let count = code.preamble(production) + program.grammar.symbols(production).len();
            for (own, original) in (start as usize..).zip(first as usize..).take(count) {
                write(&mut self.originals, own, original);
                self.by_last_child.copy_within(2 * original..2 * original + 2, 2 * own);
            }
        }
    }
}

/// What becomes of the nodes of each alternative.
fn presence(syntax: &ast::Grammar) -> Vec<Presence> {
    let indices: HashMap<_, _> = syntax.rules.iter().map(|rule| &rule.name.text).zip(0..).collect();
    // For each alternative: the rule whose view is all that it holds, if it is such a transparent variant.
    let forwards_of = |rule: &ast::Rule| {
        let variants = rule.variants().unwrap_or_default();
        let forward = |(index, alternative)| match variants.get(index) {
            Some(Variant::Single(name, _)) if rule.is_transparent(alternative) => {
                indices.get(&name.text).copied()
            }
            _ => None,
        };
        rule.alternatives.iter().enumerate().map(forward).collect()
    };
    let forwards: Vec<Vec<_>> = syntax.rules.iter().map(forwards_of).collect();
    let mut presence = Vec::new();
    for (rule, own) in syntax.rules.iter().zip(&forwards) {
        let mut taken = HashSet::new();
        // The inner node tells the variant, unless an earlier variant can come down to the same rule.
        let mut is_distinct = |inner: usize| {
            let (mut reached, mut pending) = (HashSet::new(), vec![inner]);
            while let Some(next) = pending.pop() {
                if reached.insert(next) {
                    pending.extend(forwards[next].iter().flatten().copied());
                }
            }
            let is_distinct = reached.is_disjoint(&taken);
            taken.extend(reached);
            is_distinct
        };
        for (alternative, forward) in rule.alternatives.iter().zip(own) {
            presence.push(if !rule.is_transparent(alternative) {
                Presence::Visible
            } else if syntax.options.ast.is_none() || forward.is_some_and(&mut is_distinct) {
                Presence::Removed
            } else {
                Presence::Hidden
            });
        }
    }
    presence
}

/// The items that a binding on the group around them passes over.
fn punctuation(syntax: &ast::Grammar) -> HashSet<Place> {
    let mut places = HashSet::new();
    for group in syntax.rules.iter().flat_map(ast::Rule::exprs).map(ast::Expr::alternatives) {
        for alternative in group {
            let indices = (0..alternative.items.len())
                .filter(|&index| alternative.is_punctuation(index, group));
            places.extend(indices.map(|index| alternative.items[index].expr.place));
        }
    }
    places
}

fn write(words: &mut [u8], index: usize, value: usize) {
    words[2 * index..][..2].copy_from_slice(&(value as u16).to_le_bytes());
}

/// A binding on an item, or on a group or a repetition around it.
#[derive(Clone)]
struct Claim<'program> {
    name: &'program str,
    /// The one alternative of the rule in which it holds, if it stands on an item of the rule itself.
    alternative: Option<usize>,
    condition: Option<[u16; 2]>,
}

struct Walk<'program> {
    program: &'program Program,
    code: &'program Code<'program>,
    addresses: &'program [Address],
    punctuation: HashSet<Place>,
    shapes: Shapes,
    /// The index of the rule at hand.
    rule: usize,
    /// The alternatives of the rule that go through the item at hand.
    alternatives: Vec<usize>,
    /// Which of `alternatives` a node has if nothing after that item matches a token.
    last: usize,
}

impl<'program> Walk<'program> {
    /// The alternative of `choice` that can match nothing, or any if none can.
    fn if_nothing_more(&self, choice: &'program Choice) -> &'program Finish {
        let empty = choice.branches.iter().find(|each| is_nullable(self.program, each));
        self.end_of(empty.unwrap_or(&choice.branches[0]))
    }

    fn end_of(&self, branch: &'program Branch) -> &'program Finish {
        match &branch.end {
            End::Finish(finish) => finish,
            End::Rest(rest) => self.if_nothing_more(rest),
        }
    }

    /// Records what the items of `branch` match. `number` numbers its alternatives, unless they are in a group.
    fn branch(
        &mut self,
        branch: &'program Branch,
        mut matched: usize,
        outer: &[Claim<'program>],
        number: Option<&dyn Fn(&Finish) -> usize>,
    ) {
        let (program, rule) = (self.program, self.rule);
        let Some(copy) = program.first_production(rule, branch.production) else { return };
        let (ends, start) = (ends(branch), self.addresses[copy.index()] as usize);
        if let Some(number) = number {
            self.alternatives = ends.iter().map(|(_, finish)| number(finish)).collect();
            self.last = number(self.end_of(branch));
        }
        let (code, addresses) = (self.code, self.addresses);
        let claims = |position: usize| -> Vec<_> {
            let claim = |&(end, finish): &(&Branch, &'program Finish)| {
                let mark = code.marks.get(&end.production).filter(|_| ends.len() > 1);
                let address = addresses[program.first_production(rule, end.production)?.index()];
                let condition = mark.map(|row| [row.index() as u16, address as u16]);
                let name = finish.uses[position].name.as_deref()?;
                Some(Claim { name, alternative: number.map(|number| number(finish)), condition })
            };
            ends.iter().filter_map(claim).collect()
        };
        // The left operand is named by the operator's first instruction, and a mark by its own.
        if code.preamble(copy) > 0 {
            self.matched_at(start, &branch.level.map_or(Vec::new(), |_| claims(0)));
            matched += usize::from(branch.level.is_some());
        }
        for (index, item) in branch.items.iter().enumerate() {
            let mut claims = claims(matched + index);
            claims
                .extend(outer.iter().filter(|_| !self.punctuation.contains(&item.place)).cloned());
            self.item(item, &[start + code.preamble(copy) + index], &claims);
        }
        if let End::Rest(rest) = &branch.end {
            for inner in &rest.branches {
                self.branch(inner, matched + branch.items.len(), outer, number);
            }
        }
    }

    /// `item` is matched by the instructions at `addresses`.
    fn item(&mut self, item: &'program Item, addresses: &[usize], claims: &[Claim<'program>]) {
        match &item.kind {
            ItemKind::Token(_) | ItemKind::Call(_) | ItemKind::Operand(_) => {
                for &address in addresses {
                    self.matched_at(address, claims);
                }
            }
            ItemKind::Assertion => {}
            ItemKind::Group(choice) => {
                choice.branches.iter().for_each(|branch| self.branch(branch, 0, claims, None))
            }
            ItemKind::Repeat(repeat) => {
                let mut rows = vec![repeat.loop_row, repeat.item_row];
                rows.extend(item.symbol.rule());
                rows.sort_unstable();
                rows.dedup();
                let (mut of_item, mut of_separator) = (Vec::new(), Vec::new());
                for row in rows {
                    let production = self.program.outline().grammar.alternatives(row)[0];
                    let Some(copy) = self.program.first_production(self.rule, production) else {
                        continue;
                    };
                    let start = self.addresses[copy.index()] as usize;
                    let has_separator = row == repeat.loop_row && repeat.separator.is_some();
                    of_separator.extend(has_separator.then_some(start));
                    if !has_separator || !repeat.trailing {
                        of_item.push(start + usize::from(has_separator));
                    }
                }
                self.item(&repeat.item, &of_item, claims);
                if let Some(separator) = &repeat.separator {
                    self.item(separator, &of_separator, &[]);
                }
            }
        }
    }

    fn matched_at(&mut self, address: usize, claims: &[Claim<'_>]) {
        write(&mut self.shapes.by_last_child, address, self.last);
        for &Claim { name, alternative, condition } in claims {
            let holds = |number: &&usize| alternative.is_none_or(|own| own == **number);
            for &number in self.alternatives.iter().filter(holds) {
                let bound = self.shapes.bindings.entry((number, name.to_owned())).or_default();
                bound.push(BoundAt { address: address as u16, condition });
            }
        }
    }
}
