//! A program without the user's code, which matches the same input.

use super::{Choice, End, Item, ItemKind, Program};

impl Program {
    /// Removes all that gives a match a value: types, bindings and actions. No rule stays `inline`.
    pub fn strip_values(&mut self) {
        for rule in &mut self.rules {
            (rule.value_type, rule.recover, rule.inline) = (None, None, false);
            strip_choice(&mut rule.body);
            rule.operators.iter_mut().for_each(strip_choice);
        }
    }
}

fn strip_choice(choice: &mut Choice) {
    for branch in &mut choice.branches {
        branch.items.iter_mut().for_each(strip_item);
        match &mut branch.end {
            End::Rest(rest) => strip_choice(rest),
            End::Finish(finish) => {
                finish.action = None;
                for each in &mut finish.uses {
                    each.binding = None;
                }
            }
        }
    }
}

fn strip_item(item: &mut Item) {
    match &mut item.kind {
        ItemKind::Group(choice) => strip_choice(choice),
        ItemKind::Repeat(repeat) => {
            strip_item(&mut repeat.item);
            repeat.separator.iter_mut().for_each(strip_item);
        }
        ItemKind::Token(_) | ItemKind::Call(_) | ItemKind::Operand(_) | ItemKind::Assertion => {}
    }
}
