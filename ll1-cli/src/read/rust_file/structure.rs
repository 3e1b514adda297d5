//! The shape of each rule of a `grammar!`, which its BNF has lost.

use ll1_core::{ProductionId, RuleId};
use ll1_syntax::ast::Count;
use ll1_syntax::program::{Choice, End, Item, ItemKind, Program, Repeat};

use super::Invocation;
use crate::grammar::shape::Shape;

impl Invocation {
    /// The alternatives of a named rule. Its operators are a loop after its operands.
    pub fn shapes(&self, id: RuleId) -> Vec<Shape> {
        let program = &self.checked.program;
        let (rule, shapes) =
            (&program.rules[program.origins[id.index()].owner], Shapes { program, owner: id });
        let operands = shapes.alternatives(&rule.body);
        let Some(operators) = &rule.operators else { return operands };
        let looped = Shape::Choice(shapes.alternatives(operators)).one_or_more().optional();
        vec![Shape::Sequence(vec![Shape::Choice(operands), looped])]
    }
}

/// Makes the shapes of the parts of one named rule.
struct Shapes<'a> {
    program: &'a Program,
    owner: RuleId,
}

impl Shapes<'_> {
    fn alternatives(&self, choice: &Choice) -> Vec<Shape> {
        let sequences = choice.branches.iter().map(|branch| {
            let mut items = Vec::from_iter(self.lookahead(branch.production));
            items.extend(branch.items.iter().map(|item| self.item(item)));
            if let End::Rest(rest) = &branch.end {
                items.push(Shape::Choice(self.alternatives(rest)));
            }
            Shape::Sequence(items)
        });
        sequences.collect()
    }

    fn item(&self, item: &Item) -> Shape {
        match &item.kind {
            ItemKind::Token(_) | ItemKind::Call(_) | ItemKind::Assertion => {
                Shape::Symbol(item.symbol)
            }
            ItemKind::Operand(_) => Shape::Symbol(self.owner.into()),
            ItemKind::Group(choice) => Shape::Choice(self.alternatives(choice)),
            ItemKind::Repeat(repeat) => self.repetition(repeat),
        }
    }

    fn repetition(&self, repeat: &Repeat) -> Shape {
        let rows = [repeat.item_row, repeat.loop_row];
        let mut productions = rows.iter().flat_map(|&row| self.program.grammar.alternatives(row));
        let item = match productions.find_map(|&production| self.lookahead(production)) {
            Some(attribute) => Shape::Sequence(vec![attribute, self.item(&repeat.item)]),
            None => self.item(&repeat.item),
        };
        if repeat.count == Count::Optional {
            return item.optional();
        }
        let separator = repeat.separator.as_ref().map(|separator| self.item(separator));
        let trailing_separator = separator.clone().filter(|_| repeat.trailing).map(Shape::optional);
        let list = Shape::Repeat { item: Box::new(item), separator: separator.map(Box::new) };
        let list = Shape::Sequence(std::iter::once(list).chain(trailing_separator).collect());
        if repeat.count == Count::Any { list.optional() } else { list }
    }

    fn lookahead(&self, production: ProductionId) -> Option<Shape> {
        let lookahead = self.program.production_origins[production.index()].lookahead?;
        let items = lookahead.trial.map_or("", |trial| self.program.written(trial.into()));
        Some(Shape::Attribute(format!("#[lookahead{items}]")))
    }
}
