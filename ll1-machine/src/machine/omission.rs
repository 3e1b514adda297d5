//! Leaves out the next tokens of the shortest text that would complete the input.

use ll1_runtime::token::{END, Kind};

use super::probe::Overlay;
use super::stack::Unchecked;
use super::{Frames, Machine, Probe, Rows, Sink};
use crate::table::{Address, Instruction};

impl Machine<'_> {
    /// Moves `probe` past the next token that it needs, unless that is the end.
    pub fn supply_token(&mut self, probe: &mut Probe) -> Option<Kind> {
        let (at, mut frames) = (probe.at, Overlay::new(&self.stack, probe));
        probe.at = omit(&mut self.rows, at, 1, Rules::Entered, &mut frames, &mut ())?;
        match self.table().instruction(probe.at - 1) {
            Instruction::Token(kind) => Some(kind),
            _ => None,
        }
    }

    /// Moves `probe` past the next `count` tokens that it needs, which are known to exist.
    pub fn omit_from(&mut self, probe: &mut Probe, count: usize) {
        let (at, mut frames) = (probe.at, Overlay::new(&self.stack, probe));
        probe.at =
            omit(&mut self.rows, at, count, Rules::Whole, &mut frames, &mut ()).unwrap_or(at);
    }

    /// Moves the machine past the next `count` tokens that it needs, and tells `sink` what is left out.
    pub fn omit(&mut self, count: usize, sink: &mut dyn Sink) {
        let mut frames = Unchecked(&mut self.stack);
        let next = omit(&mut self.rows, self.at, count, Rules::Whole, &mut frames, sink);
        self.at = next.expect("a repair is tried before it is made");
    }
}

/// What happens to a rule all of whose tokens are left out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Rules {
    /// It is passed over as one item.
    Whole,
    /// Its tokens are passed over one by one.
    Entered,
}

/// The address after `count` needed tokens, or `None` if the input can end before that.
fn omit(
    rows: &mut Rows,
    mut at: Address,
    mut count: usize,
    rules: Rules,
    frames: &mut dyn Frames,
    sink: &mut dyn Sink,
) -> Option<Address> {
    let table = rows.table;
    while count > 0 {
        let instruction = table.instruction(at);
        let rule = instruction.rule().map(|id| table.rule(id));
        let length = match instruction {
            Instruction::Token(END) => return None,
            Instruction::Token(_) => 1,
            Instruction::Leave | Instruction::Return => {
                if instruction == Instruction::Leave {
                    sink.close();
                }
                at = frames.pop(rows, END.into())?;
                continue;
            }
            _ => rule.map_or(0, |rule| usize::from(rule.min_length())),
        };
        match rule.filter(|_| length > if rules == Rules::Whole { count } else { 0 }) {
            Some(rule) => {
                let start = table.production(rule.shortest()).start;
                sink.predict(at, start);
                if !matches!(instruction, Instruction::Jump(_)) {
                    frames.push(at + 1);
                }
                if let Instruction::Node { rule, .. } | Instruction::Operand { rule, .. } =
                    instruction
                {
                    sink.open_empty(rule);
                }
                at = start;
            }
            None => {
                sink.omit(at, None);
                (at, count) = (at + 1, count - length);
            }
        }
    }
    Some(at)
}
