//! Makes a repair, in the machine and in the tree.

use ll1_machine::machine::{Lookahead, Machine};
use ll1_runtime::lex::cursor::Cursor;
use ll1_runtime::lex::source::{RawToken, Read};
use ll1_runtime::token::{END, Kind};

use super::attempt::{Allowance, Repair, Supply};
use crate::builder::Builder;

/// A parse that stands just before the token to be repaired.
pub(super) struct Mender<'pass, 'source> {
    pub machine: &'pass mut Machine<'source>,
    pub builder: &'pass mut Builder<'source>,
    pub lookahead: &'pass mut Lookahead,
}

impl Mender<'_, '_> {
    /// Makes `repair`. Reading goes on at `cursor` after the tokens that it supplies.
    pub fn apply(&mut self, repair: Repair, cursor: Cursor, allowance: &mut Allowance) {
        match repair {
            Repair::Keep => {}
            Repair::Insert(missing) => _ = self.insert(missing, allowance),
            Repair::Supply(Supply { dropped, header, count, extra }) => {
                if dropped {
                    self.drop_token();
                }
                if header.is_none_or(|missing| self.insert(missing, allowance)) {
                    self.machine.omit(count, self.builder);
                    self.builder.buffer.read_again_from(cursor);
                    extra.into_iter().for_each(|missing| _ = self.insert(missing, allowance));
                }
            }
            Repair::Drop(count) => (0..count).for_each(|_| self.drop_token()),
            Repair::Replace(missing) => {
                self.drop_token();
                self.insert(missing, allowance);
            }
            Repair::Resynchronise => self.resynchronise(),
        }
    }

    fn drop_token(&mut self) {
        if self.builder.buffer.peek(self.machine).kind != END {
            self.builder.buffer.drop_next();
        }
    }

    /// Puts in a `kind`. Returns `false` if it has had to resynchronise instead.
    fn insert(&mut self, kind: Kind, allowance: &mut Allowance) -> bool {
        let Self { machine, builder, .. } = self;
        let token = RawToken::new(kind, builder.gap(), builder.gap());
        let read = Read { token, after: builder.buffer.make_room(kind) };
        let mut choices = None;
        if machine.table().forks_on(kind) {
            choices = allowance.choose(machine, read, &mut builder.buffer);
            // A trial that has run out of its allowance since the search may have decided otherwise.
            if choices.is_none() {
                self.resynchronise();
                return false;
            }
        }
        builder.take_missing(machine, token, choices.as_mut());
        true
    }

    fn resynchronise(&mut self) {
        let Self { machine, builder, lookahead, .. } = self;
        let token @ RawToken { kind, .. } = builder.buffer.peek(machine);
        let anchor = machine.anchor(token.into()).filter(|anchor| {
            // Only a fork can refuse the token there.
            !machine.table().forks_on(kind) || {
                let mut read = builder.buffer.current();
                // What is missing before the token stands in for whatever it had to touch.
                read.token.is_spaced = false;
                lookahead.advance(machine, &mut anchor.clone(), read, &mut builder.buffer)
            }
        });
        let Some(anchor) = anchor else { return builder.buffer.drop_next() };
        builder.buffer.tokens[builder.buffer.next].is_spaced = false;
        machine.unwind(&anchor, *builder);
    }
}
