//! `?`, `*`, `+` and the lists.

use ll1_core::{RuleId, TokenSet};
use ll1_syntax::ast::Count;
use ll1_syntax::program::Repeat;
use proc_macro2::TokenStream;

use super::{Emitter, Goal, Situation};

impl<'grammar> Emitter<'grammar> {
    /// An expression that matches `repeat` and, if it is `taken`, gives an `Option` or a `Vec`.
    pub(super) fn repeat(
        &mut self,
        repeat: &'grammar Repeat,
        taken: bool,
        situation: &Situation,
    ) -> TokenStream {
        if repeat.count == Count::Optional {
            let situation = situation.at(self.outline.table.row_tokens(repeat.item_row));
            let value = self.item(&repeat.item, &Goal::taken_if(taken), &situation);
            let advance = self.advance_after(&repeat.item, &situation);
            let some = taken.then(|| quote_mixed!(__ll1::Some(value)));
            let none = taken.then(|| quote_mixed!(__ll1::None));
            return self.optional(repeat, quote_mixed!(let value = #value; #advance #some), none);
        }
        let mut rounds = self.rounds(repeat, taken, &situation.next);
        if taken {
            let list = self.lists;
            self.lists += 1;
            rounds = quote_mixed!(let mut items = p.open_list(#list); #rounds p.close_list(#list, items.len()); items);
        }
        let none = taken.then(|| quote_mixed!(__ll1::Vec::new()));
        if repeat.count == Count::Any {
            self.optional(repeat, rounds, none)
        } else {
            quote_mixed!({ #rounds })
        }
    }

    /// Runs `present` if the item of `repeat` can start here, and else `absent`.
    pub(super) fn optional(
        &mut self,
        repeat: &Repeat,
        present: TokenStream,
        absent: Option<TokenStream>,
    ) -> TokenStream {
        let at_first = self.picks_item(repeat.item_row);
        let pass = self.pass(self.outline.table.row_tokens(repeat.item_row));
        quote_mixed!(if #at_first { #present } else { #pass #absent })
    }

    /// A loop over one item or more, which the tokens `after` can follow. The item's code appears once.
    fn rounds(&mut self, repeat: &'grammar Repeat, taken: bool, after: &TokenSet) -> TokenStream {
        let Repeat { item, count, separator, trailing, item_row, loop_row } = repeat;
        let analysis = self.outline.analysis;
        let first = analysis.first_of(&[item.symbol]);
        let continuing = self.outline.table.row_tokens(*loop_row).clone();
        let checks_item = separator.is_none() || *trailing;

        let mut next = continuing.clone();
        next.union_with(after);
        let current = (checks_item && *count == Count::Any).then(|| first.clone());
        let situation = Situation { current, next, ..Situation::default() };
        let value = self.item(item, &Goal::taken_if(taken), &situation);
        let advance = self.advance_after(item, &situation);
        let push = taken.then(|| quote_mixed!(__ll1::push(&mut items, item);));
        let mut body = quote_mixed!(let item = #value; #push #advance);

        let mut begin = None;
        if let Some(separator) = separator {
            let mut next = first.clone();
            if *trailing || analysis.nullable_of(&[item.symbol]) {
                next.union_with(&situation.next);
            }
            body.extend(self.break_unless(*loop_row));
            let situation = Situation { current: Some(continuing), next, ..Situation::default() };
            let value = self.item(separator, &Goal::Drop, &situation);
            let advance = self.advance_after(separator, &situation);
            body.extend(quote_mixed!(#value; #advance));
            if self.needs_begin(item) {
                begin = Some(self.begin(item.position.0, &TokenSet::new()));
            }
        }
        if checks_item {
            body.extend(self.break_unless(*item_row));
        }
        quote_mixed!(#begin loop { #body })
    }

    /// Leaves the loop, unless `row` picks its production that is not empty.
    fn break_unless(&mut self, row: RuleId) -> TokenStream {
        let (at, pass) = (self.picks_item(row), self.pass(self.outline.table.row_tokens(row)));
        quote_mixed!(if !#at { #pass break; })
    }
}
