//! Moves the machine itself along a reading, and back. A probe would copy its frames at each fork.

use alloc::vec::Vec;

use super::{Machine, Probe};
use crate::table::Address;

/// The way back to a state of the machine.
pub(super) struct Detour {
    at: Address,
    /// How many of that state's frames are still in place.
    floor: usize,
    /// Its other frames, the topmost first.
    popped: Vec<Address>,
}

impl Detour {
    pub fn new(machine: &Machine) -> Self {
        Self { at: machine.at, floor: machine.stack.depth, popped: Vec::new() }
    }

    /// Moves `machine` to the state of one of its probes.
    pub fn adopt(&mut self, machine: &mut Machine, probe: &Probe) {
        if probe.depth < self.floor {
            self.popped.extend(machine.stack.frames[probe.depth..self.floor].iter().rev());
            self.floor = probe.depth;
        }
        machine.adopt(probe);
    }

    /// A probe of `machine` in a form that stays valid once the detour is undone.
    pub fn export(&self, machine: &Machine, probe: &Probe) -> Probe {
        let mut exported = Probe::new(probe.at, probe.depth.min(self.floor));
        exported.pushed =
            [&machine.stack.frames[exported.depth..probe.depth], &probe.pushed].concat();
        exported
    }

    /// Takes `machine` back. Returns how many frames it has had to restore.
    pub fn undo(mut self, machine: &mut Machine) -> usize {
        let mut start = Probe::new(self.at, self.floor);
        self.popped.reverse();
        start.pushed = self.popped;
        machine.adopt(&start);
        start.pushed.len()
    }
}
