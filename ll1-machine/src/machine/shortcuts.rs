//! Lets a probe get down a deep stack at once, where an earlier one has shown the way.
//!
//! The index of the stack cannot tell whether a token gets past a frame with a fork: that depends on the arm.
//! In `1 ^ 1 ^ 1 ^ …`, the arm that leaves `^` to the enclosing rule would walk all frames at each token.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::probe::Overlay;
use super::{Choices, Frames, Machine, Probe, Rows, Sink, Terminal, step};
use crate::table::{Address, Level};

/// How many frames a token must have stopped at for its way to be remembered.
const MIN_STOPS: usize = 8;

#[derive(Default)]
pub(super) struct Shortcuts {
    /// Each list of [choices](Choices::made) that has been used.
    choices: Vec<Vec<(usize, usize)>>,
    /// By the depth of an indexed stack, a token and the index of its choices: a lesser depth that it gets to.
    depths: BTreeMap<(usize, Terminal, usize), usize>,
}

impl Shortcuts {
    /// Forgets the ways through the frames from `depth` up.
    pub fn truncate(&mut self, depth: usize) {
        while self.depths.last_key_value().is_some_and(|(key, _)| key.0 > depth) {
            self.depths.pop_last();
        }
    }

    fn index_of(&mut self, Choices { made, .. }: &Choices) -> usize {
        self.choices.iter().position(|known| known == made).unwrap_or_else(|| {
            self.choices.push(made.clone());
            self.choices.len() - 1
        })
    }
}

impl Machine<'_> {
    /// Like [`Probe::step`], but uses and adds shortcuts.
    #[cold]
    pub(super) fn step_by_shortcuts(
        &mut self,
        probe: &mut Probe,
        token: Terminal,
        choices: &mut Choices,
        sink: &mut impl Sink,
    ) -> bool {
        let (index, at) = (self.stack.shortcuts.index_of(choices), probe.at);
        let mut walk = Walk { frames: Overlay::new(&self.stack, probe), index, stops: Vec::new() };
        let next = step(&mut self.rows, at, token, &mut walk, choices, sink);
        // A soft keyword may become a name on its way.
        for way in walk.stops.chunk_by(|one, next| one.1 == next.1) {
            if let [passed @ .., (last, _)] = way
                && passed.len() >= MIN_STOPS
            {
                let shortcuts = passed.iter().map(|&(depth, token)| ((depth, token, index), *last));
                self.stack.shortcuts.depths.extend(shortcuts);
            }
        }
        next.map(|next| probe.at = next).is_some()
    }
}

/// The frames of a probe that takes shortcuts.
struct Walk<'machine> {
    frames: Overlay<'machine>,
    /// The index of its choices.
    index: usize,
    /// Each depth of the indexed stack that the token has got to, and what it was there.
    stops: Vec<(usize, Terminal)>,
}

impl Frames for Walk<'_> {
    fn push(&mut self, address: Address) {
        self.frames.push(address);
    }

    fn pop(&mut self, rows: &mut Rows, token: Terminal) -> Option<Address> {
        let Overlay { stack, probe } = &mut self.frames;
        while probe.pushed.is_empty() && probe.depth <= stack.indexed {
            self.stops.push((probe.depth, token));
            match stack.shortcuts.depths.get(&(probe.depth, token, self.index)) {
                Some(&depth) => probe.depth = depth,
                None => break,
            }
        }
        self.frames.pop(rows, token)
    }

    fn loosest(&mut self, rows: &Rows) -> Level {
        self.frames.loosest(rows)
    }
}
