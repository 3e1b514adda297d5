//! Decides which code *defers* fetching the next token to the code after it.
//!
//! Code that always ends in a token defers, since its caller knows better what can come next. The
//! action then runs before the fetch, so the lexer's branches come just before the parser's and the
//! processor can predict one from the other.

use ll1_core::graph::strongly_connected_components;
use ll1_syntax::program::calls::{Calls, tail_calls};
use ll1_syntax::program::{Choice, End, Item, ItemKind, Program};

/// For each rule, whether it defers the fetch.
pub struct Deferral(Vec<bool>);

impl Deferral {
    pub fn new(program: &Program, calls: &Calls) -> Self {
        let mut deferral = Self(vec![false; program.rules.len()]);
        let tails = program.rules.iter().map(|rule| match rule.operators {
            None if !rule.inline => tail_calls(&rule.body),
            _ => Vec::new(),
        });
        for index in strongly_connected_components(&tails.collect::<Vec<_>>()).concat() {
            let rule = &program.rules[index];
            let is_plain =
                rule.operators.is_none() && !rule.inline && calls.loop_of[index].is_none();
            deferral.0[index] = is_plain && deferral.of_choice(&rule.body);
        }
        deferral
    }

    pub fn of_item(&self, item: &Item) -> bool {
        match &item.kind {
            ItemKind::Token(_) => true,
            ItemKind::Call(callee) => self.of_rule(*callee),
            ItemKind::Group(choice) => self.of_choice(choice),
            ItemKind::Operand(_) | ItemKind::Repeat(_) | ItemKind::Assertion => false,
        }
    }

    pub fn of_rule(&self, rule: usize) -> bool {
        self.0[rule]
    }

    pub fn of_choice(&self, choice: &Choice) -> bool {
        choice.branches.iter().all(|branch| match &branch.end {
            End::Rest(rest) => self.of_choice(rest),
            End::Finish(_) => branch.items.last().is_some_and(|last| self.of_item(last)),
        })
    }
}
