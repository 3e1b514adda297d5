//! The shape of each rule of a `grammar!`, which its BNF has lost. All ids here are those of the outline.

use ll1_core::{ProductionId, RuleId};
use ll1_syntax::Checked;
use ll1_syntax::ast::{Count, FlagUse};
use ll1_syntax::program::flags::{Flags, Switches};
use ll1_syntax::program::{Branch, Choice, End, Item, ItemKind, ProductionOrigin, Repeat};

use super::Invocation;
use crate::grammar::shape::Shape;

impl Invocation {
    /// The alternatives of a named rule. Its operators are a loop after its operands.
    pub fn shapes(&self, id: RuleId) -> Vec<Shape> {
        let rules = &self.checked.program.rules;
        let owner = rules.partition_point(|rule| rule.id < id);
        let shapes = Shapes { checked: &self.checked, owner, change: Switches::default() };
        let rule = &rules[owner];
        let operands = shapes.alternatives(&rule.body);
        let Some(operators) = &rule.operators else { return operands };
        let looped = Shape::Choice(shapes.alternatives(operators)).one_or_more().optional();
        vec![Shape::Sequence(vec![Shape::Choice(operands), looped])]
    }
}

/// Makes the shapes of the parts of one named rule.
#[derive(Clone, Copy)]
struct Shapes<'a> {
    checked: &'a Checked,
    /// The index of that rule in the program.
    owner: usize,
    /// How the groups around the part change the flags.
    change: Switches,
}

impl Shapes<'_> {
    fn alternatives(&self, choice: &Choice) -> Vec<Shape> {
        let sequences = choice.branches.iter().map(|branch| {
            let mut items = self.attributes(branch);
            items.extend(branch.items.iter().map(|item| self.item(item)));
            if let End::Rest(rest) = &branch.end {
                items.push(Shape::Choice(self.alternatives(rest)));
            }
            Shape::Sequence(items)
        });
        sequences.collect()
    }

    fn attributes(&self, branch: &Branch) -> Vec<Shape> {
        let Checked { syntax, program, .. } = self.checked;
        let mut guards = Vec::new();
        if let End::Finish(finish) = &branch.end
            && let Some(guard) = program.guard(syntax, self.owner, finish)
        {
            let signed =
                |flag: &FlagUse| format!("{}{}", if flag.is_on { "" } else { "!" }, flag.name.text);
            let flags = Vec::from_iter(guard.conditions.iter().map(signed)).join(", ");
            guards.extend((!flags.is_empty()).then(|| format!("#[if({flags})]")));
            guards.extend(guard.fallback.map(|_| "#[fallback]".to_owned()));
        }
        let guards = guards.into_iter().map(Shape::Attribute);
        guards.chain(self.lookahead(branch.production)).collect()
    }

    fn item(&self, item: &Item) -> Shape {
        let program = &self.checked.program;
        match &item.kind {
            ItemKind::Token(_) => Shape::Symbol(item.symbol),
            ItemKind::Call(_) => {
                let change = self.changed(item.change).map(Shape::Attribute);
                Shape::Sequence([Shape::Symbol(item.symbol)].into_iter().chain(change).collect())
            }
            ItemKind::Assertion => Shape::Attribute(program.assertion_text(item).to_owned()),
            ItemKind::Operand(_) => Shape::Symbol(program.rules[self.owner].id.into()),
            ItemKind::Group(choice) => self.group(choice),
            ItemKind::Repeat(repeat) => self.repetition(repeat),
        }
    }

    /// A group, which keeps its brackets if it changes flags.
    fn group(&self, choice: &Choice) -> Shape {
        let origin = choice.branches.iter().find_map(|branch| self.origin(branch.production));
        let change = origin.map_or(self.change, |origin| origin.change);
        let group = Shape::Choice(Self { change, ..*self }.alternatives(choice));
        let Some(change) = self.changed(change) else { return group };
        let [opener, closer] = ["(".to_owned(), format!("){change}")].map(Shape::Attribute);
        Shape::Sequence(vec![opener, group, closer])
    }

    fn repetition(&self, repeat: &Repeat) -> Shape {
        let rows = [repeat.item_row, repeat.loop_row];
        let outline = self.checked.program.outline().grammar;
        let mut productions = rows.iter().flat_map(|&row| outline.alternatives(row));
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
        let (program, lookahead) = (&self.checked.program, self.origin(production)?.lookahead?);
        let items = lookahead.trial.map_or("", |trial| program.written(trial.into()));
        Some(Shape::Attribute(format!("#[lookahead{items}]")))
    }

    /// The origin of a production, unless no setting of the flags keeps it.
    fn origin(&self, production: ProductionId) -> Option<&ProductionOrigin> {
        let program = &self.checked.program;
        Some(&program.production_origins[program.first_production(self.owner, production)?.index()])
    }

    /// What `change` adds to that of the groups around it, as `[+A, -B]`.
    fn changed(&self, change: Switches) -> Option<String> {
        let own = Switches { on: change.on & !self.change.on, off: change.off & !self.change.off };
        let declared = (0..Flags::BITS).map(|bit| 1 << bit).zip(&self.checked.syntax.flags);
        let signed = declared.filter(|(flag, _)| own.mask() & flag != 0).map(|(flag, name)| {
            format!("{}{}", if own.on & flag != 0 { '+' } else { '-' }, name.text)
        });
        (own.mask() != 0).then(|| format!("[{}]", Vec::from_iter(signed).join(", ")))
    }
}
