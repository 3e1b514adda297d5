//! What a lowered `grammar!` says beyond its BNF: the shape of each rule, and the precedence of operators.

use ll1_core::RuleId;
use ll1_syntax::ast::Count;
use ll1_syntax::program::{Choice, End, Item, ItemKind, Repeat};

use super::Invocation;
use crate::grammar::precedence::Precedence;
use crate::grammar::shape::Shape;

impl Invocation {
    /// The alternatives of a named rule. Its operators are a loop after its operands.
    pub fn shapes(&self, id: RuleId) -> Vec<Shape> {
        let program = &self.checked.program;
        let rule = &program.rules[program.origins[id.index()].owner];
        let operands = alternatives(&rule.body, id);
        let Some(operators) = &rule.operators else { return operands };
        let looped = Shape::Choice(alternatives(operators, id)).one_or_more().optional();
        vec![Shape::Sequence(vec![Shape::Choice(operands), looped])]
    }

    pub fn precedence(&self) -> Precedence {
        let mut precedence = Precedence::default();
        for rule in &self.checked.program.rules {
            let Some(operators) = &rule.operators else { continue };
            precedence.loops.insert(operators.row);
            let mut branches: Vec<_> =
                rule.body.branches.iter().chain(&operators.branches).collect();
            while let Some(branch) = branches.pop() {
                precedence.levels.extend(branch.level.map(|level| (branch.production, level)));
                for (position, item) in branch.items.iter().enumerate() {
                    if let ItemKind::Operand(rank) = item.kind {
                        precedence.operands.insert((branch.production, position), (rule.id, rank));
                    }
                }
                if let End::Fork(fork) = &branch.end {
                    branches.extend(&fork.branches);
                }
            }
        }
        precedence
    }
}

fn alternatives(choice: &Choice, owner: RuleId) -> Vec<Shape> {
    let sequences = choice.branches.iter().map(|branch| {
        let mut items: Vec<_> = branch.items.iter().map(|item| shape(item, owner)).collect();
        if let End::Fork(fork) = &branch.end {
            items.push(Shape::Choice(alternatives(fork, owner)));
        }
        Shape::Sequence(items)
    });
    sequences.collect()
}

fn shape(item: &Item, owner: RuleId) -> Shape {
    match &item.kind {
        ItemKind::Token(_) | ItemKind::Call(_) => Shape::Symbol(item.symbol),
        ItemKind::Operand(_) => Shape::Symbol(owner.into()),
        ItemKind::Group(choice) => Shape::Choice(alternatives(choice, owner)),
        ItemKind::Repeat(repeat) => repetition(repeat, owner),
    }
}

fn repetition(repeat: &Repeat, owner: RuleId) -> Shape {
    let item = shape(&repeat.item, owner);
    if repeat.count == Count::Optional {
        return item.optional();
    }
    let separator = repeat.separator.as_ref().map(|separator| shape(separator, owner));
    let trailing_separator = separator.clone().filter(|_| repeat.trailing).map(Shape::optional);
    let list = Shape::Repeat { item: Box::new(item), separator: separator.map(Box::new) };
    let list = Shape::Sequence(std::iter::once(list).chain(trailing_separator).collect());
    if repeat.count == Count::Any { list.optional() } else { list }
}
