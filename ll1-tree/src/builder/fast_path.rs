//! The fast path of building a tree: lexes, and repeats known [moves](ll1_machine::machine::Moves).
//!
//! It makes no calls and no allocations, so its state stays in registers and the processor can scan
//! one token while it writes the last. It leaves every other case to the machine.

use alloc::vec::Vec;

use ll1_machine::machine::{MAX_MOVE_DEPTH, Move, Registers};
use ll1_runtime::lex::lexer::{ALL_TRANSITIONS, Lexer};
use ll1_runtime::lex::rescans;
use ll1_runtime::token::SKIPPED;

use crate::storage::{Entry, close};

/// The fast path with the lexer of one grammar inlined. Tokens that depend on their place have none.
pub struct FastLexer {
    pub(super) run: fn(FastPath<'_>, &[u8], &[bool; 256]),
    /// The first bytes of the scans that may backtrack far.
    pub(super) avoided: [bool; 256],
}

impl FastLexer {
    /// The fast path for the lexer `L`.
    pub fn of<L: Lexer>() -> Self {
        Self {
            run: |state, bytes, avoided| state.run::<L>(bytes, avoided),
            avoided: rescans::first_bytes(L::RESCANS),
        }
    }
}

/// A machine and a tree, just after a token.
pub(super) struct FastPath<'parse> {
    pub(super) registers: Registers<'parse>,
    pub(super) entries: &'parse mut Vec<Entry>,
    /// The innermost open node.
    pub(super) open: &'parse mut u32,
    /// The end of the last token.
    pub(super) mark: &'parse mut usize,
}

impl FastPath<'_> {
    /// Takes tokens while their moves are cached, stopping at one that starts with a byte in
    /// `avoided`. The length of `bytes` must fit in 32 bits.
    #[inline]
    fn run<L: Lexer>(self, bytes: &[u8], avoided: &[bool; 256]) {
        let Registers { moves, frames, floor, at, depth: depth_home, end_column } = self.registers;
        let (rows, cells, moves) = (&moves.rows[..], &moves.cells[..], &moves.moves[..]);
        let mut entries = core::mem::take(self.entries);
        let (mut depth, mut open, mut start) = (*depth_home, *self.open, *self.mark);
        let mut last = &Move { next: *at, next_row: rows[*at as usize], ..Move::default() };
        // Skipped text is written at once. `solid` is where it starts, and where nodes end.
        let mut solid = entries.len();
        'tokens: while entries.len() + MAX_MOVE_DEPTH + 2 <= entries.capacity() {
            let blanks = start;
            start = L::skip_blanks(bytes, start, None);
            if start > blanks {
                put(&mut entries, Entry::new(SKIPPED, 0, blanks, open, (start - blanks) as u32));
            }
            if bytes.get(start).is_none_or(|&byte| avoided[usize::from(byte)]) {
                break;
            }
            let (kind, end) = L::scan(bytes, start, ALL_TRANSITIONS);
            let (column, length) = (usize::from(kind), (end - start) as u32);
            if column >= end_column {
                if kind != SKIPPED {
                    break;
                }
                put(&mut entries, Entry::new(SKIPPED, 0, start, open, length));
                start = end;
                continue;
            }
            let mut step = &moves[cells[last.next_row as usize + column] as usize];
            if !step.takes {
                // The token may still be rejected, so this loop changes only what the machine would
                // overwrite.
                let (mut level, mut parent) = (depth, open);
                while !step.takes {
                    if !step.returns || level == floor {
                        break 'tokens;
                    }
                    if step.closes > 0 {
                        parent = close(&mut entries[..solid], parent);
                    }
                    level -= 1;
                    let row = rows[frames[level] as usize] as usize;
                    step = &moves[cells[row + column] as usize];
                }
                if frames.len() - level < MAX_MOVE_DEPTH {
                    break;
                }
                (depth, open) = (level, parent);
                entries[solid..].iter_mut().for_each(|skipped| skipped.parent = open);
            }
            if step.pushes > 0 {
                let Some(room) = frames[depth..].first_chunk_mut() else { break };
                *room = step.pushed;
                depth += usize::from(step.pushes);
            }
            // Each node gets the extent that it has if it ends with this token.
            let (mut parent, mut extent) = (open, u32::from(step.opens) + 1);
            while extent > 1 {
                let (rule, node) =
                    (step.opened[(extent - 2) as usize % MAX_MOVE_DEPTH], entries.len() as u32);
                put(&mut entries, Entry::new(rule, Entry::NODE, start, parent, extent));
                (parent, extent) = (node, extent - 1);
            }
            put(&mut entries, Entry::new(step.leaf, 0, start, parent, length));
            if step.opens != step.closes {
                open = parent - u32::from(step.closes);
            }
            (last, solid, start) = (step, entries.len(), end);
        }
        entries.truncate(solid);
        *self.mark = entries[solid - 1].end(|| *self.mark);
        (*at, *depth_home, *self.open, *self.entries) = (last.next, depth, open, entries);
    }
}

/// Pushes into spare capacity. The test is always true, and lets the compiler omit the
/// reallocation.
#[inline(always)]
fn put(entries: &mut Vec<Entry>, entry: Entry) {
    if entries.len() < entries.capacity() {
        entries.push(entry);
    }
}
