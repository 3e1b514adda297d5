//! Proposes tokens by deriving at random from a state of the machine.
//!
//! Each frame that can still grow reserves a random share of the remaining tokens, which spreads
//! them over the input. The last frame that can grow must use up the rest.

use alloc::vec::Vec;

use ll1_runtime::token::{END, Kind};

use super::random::{Random, mix};
use super::spelling::Gaps;
use super::target::Target;
use crate::machine::{Choices, Frames, Rows, Sites, Terminal, loosest, step};
use crate::table::{Address, Instruction, Level, RuleId, Table};

/// How many tokens short of its size an input may end, so that any alternative can come last.
const SHORTFALL: usize = 4;
const MAX_LEEWAY: usize = 16;
/// After this many calls with no token, a proposal passes over rules that can be empty. The derivation of
/// an empty text can be exponentially large.
const MAX_IDLE_CALLS: usize = 1000;

pub(super) struct Derivation<'table> {
    rows: Rows<'table>,
    stack: Stack<'table>,
    max_nesting: usize,
    /// Seeds a weight for each production, so that inputs which repeat one choice many times are
    /// not rare.
    bias: Option<u64>,
    /// How many tokens a list may leave for optional items after it.
    leeway: usize,
    /// The productions that the last proposal has gone through.
    proposed: Vec<Address>,
}

/// A state of the machine. It stays valid, since frames are never overwritten.
#[derive(Clone, Copy)]
pub(super) struct State {
    at: Address,
    top: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    /// Keeps to the size.
    Sized,
    /// Tries anything, to get out of a dead end.
    Exploring,
}

/// All stacks so far, as a tree.
struct Stack<'table> {
    table: &'table Table<'table>,
    random: Random,
    frames: Vec<Frame>,
    sites: Sites<'table>,
    /// The context at each frame but the first, concatenated.
    contexts: Vec<u64>,
    top: usize,
    /// How many more tokens are wanted.
    room: usize,
    target: Option<Target>,
}

/// A stack frame. Its counts include those of the frames below it.
#[derive(Clone, Copy, Default)]
struct Frame {
    address: Address,
    below: usize,
    length: Length,
    /// How many tokens it reserves: at least as many as it needs.
    reserved: usize,
    nesting: usize,
    fingerprint: u64,
}

/// How many tokens something derives.
#[derive(Clone, Copy, Default)]
pub(super) struct Length {
    pub min: usize,
    pub is_endless: bool,
}

impl<'table> Derivation<'table> {
    pub fn new(table: &'table Table<'table>, max_nesting: usize, random: Random) -> Self {
        let stack = Stack {
            table,
            random,
            frames: Vec::new(),
            sites: Sites::new(table),
            contexts: Vec::new(),
            top: 0,
            room: 0,
            target: None,
        };
        Self {
            rows: Rows::new(table),
            stack,
            max_nesting,
            bias: None,
            leeway: 0,
            proposed: Vec::new(),
        }
    }

    /// Picks new production weights, uniform half of the time. Also drops the target, which may
    /// have caused the dead end.
    pub fn change_bias(&mut self) {
        self.stack.target = None;
        let bias = self.stack.random.below(1 << 30) as u64;
        self.bias = bias.is_multiple_of(2).then_some(bias << 32);
    }

    /// Forgets all states.
    pub fn start(&mut self, entry: Address, size: usize) -> State {
        self.leeway = self.stack.random.below((size / 3).min(MAX_LEEWAY));
        self.stack.frames = alloc::vec![Frame::default()];
        self.change_bias();
        if self.stack.random.one_in(2) {
            self.stack.target = Target::pick(self.stack.table, entry, size, &mut self.stack.random);
        }
        State { at: entry, top: 0 }
    }

    /// The fewest tokens that end the input from `state`.
    pub fn owed(&self, state: State) -> usize {
        length(self.rows.table, state.at)
            .min
            .saturating_add(self.stack.frames[state.top].length.min)
    }

    /// Whether `state` nests deeper than proposals do.
    pub fn is_too_deep(&self, state: State) -> bool {
        self.stack.frames[state.top].nesting > self.max_nesting.max(1)
    }

    /// A hash of the state and its whole stack.
    pub fn fingerprint(&self, state: State) -> u64 {
        mix(self.stack.frames[state.top].fingerprint ^ u64::from(state.at))
    }

    /// States that the parser can be in after `kind`, with what must stand before the token for that: up to `limit` for
    /// each gap. Those with the productions of the last proposal come first.
    pub fn shifts(
        &mut self,
        state: State,
        kind: Kind,
        room: usize,
        limit: usize,
    ) -> Vec<(Gaps, State)> {
        let mut shifts = Vec::<(Gaps, State)>::new();
        for (token, gap) in Gaps::all(self.rows.table, kind) {
            for next in self.states_after(state, token, room, limit) {
                let print = self.fingerprint(next);
                match shifts.iter_mut().find(|(_, known)| self.fingerprint(*known) == print) {
                    Some((known, _)) => known.add(gap),
                    None => shifts.push((gap, next)),
                }
            }
        }
        shifts
    }

    /// Up to `limit` states that can follow `state` and `token`: one for each way through the forks.
    fn states_after(
        &mut self,
        state: State,
        token: Terminal,
        room: usize,
        limit: usize,
    ) -> Vec<State> {
        let (mut pending, mut states) = (alloc::vec![Choices::default()], Vec::new());
        while let Some(mut choices) = pending.pop().filter(|_| states.len() < limit) {
            if let Some(next) = self.shift(state, token, room, &mut choices) {
                states.push(next);
            } else if let Some((fork, forks)) = choices.open.zip(self.rows.table.forks) {
                // Where a soft keyword can be a name, so can any other word.
                let arms = forks.cells[fork].arms.iter().enumerate();
                let mut arms = Vec::from_iter(arms.filter(|(_, arm)| arm.kind == token.kind));
                arms.sort_by_cached_key(|(_, arm)| {
                    (self.proposed.contains(&arm.start), self.stack.random.below(1 << 16))
                });
                pending.extend(arms.iter().map(|&(index, _)| choices.with(fork, index)));
            }
        }
        states
    }

    fn shift(
        &mut self,
        state: State,
        token: Terminal,
        room: usize,
        chooser: &mut Choices,
    ) -> Option<State> {
        (self.stack.top, self.stack.room) = (state.top, room);
        let at = step(&mut self.rows, state.at, token, &mut self.stack, chooser, &mut ())?;
        Some(State { at, top: self.stack.top })
    }

    /// The context in `state` as a bit set. It is empty if the grammar has no contexts.
    pub fn context(&mut self, state: State) -> Vec<u64> {
        self.stack.context(state.top, state.at)
    }

    /// The next token of some derivation of `room` more tokens.
    pub fn propose(&mut self, State { mut at, top }: State, room: usize, mode: Mode) -> Kind {
        (self.stack.top, self.stack.room) = (top, room);
        let count = self.stack.frames.len();
        self.proposed.clear();
        loop {
            at = match self.rows.table.instruction(at) {
                Instruction::Token(kind) => {
                    self.stack.frames.truncate(count);
                    // An assertion may ask for one spelling of a name.
                    let kinds = Vec::from_iter(self.rows.table.kinds_of(kind));
                    let explores = mode == Mode::Exploring && kinds.len() > 1;
                    return if explores {
                        kinds[self.stack.random.below(kinds.len())]
                    } else {
                        kind
                    };
                }
                Instruction::Return | Instruction::Leave => self.stack.leave(),
                Instruction::Wrap(_)
                | Instruction::Bar(_)
                | Instruction::Mark(_)
                | Instruction::Accept(_) => at + 1,
                Instruction::Jump(rule) => self.choose(rule, 0, mode),
                Instruction::Operators(rule) => {
                    let loosest = self.stack.loosest(&self.rows);
                    let start = self.choose(rule, loosest, mode);
                    let is_operator = self.rows.table.rest(start).next().is_some();
                    if is_operator { start } else { at + 1 }
                }
                Instruction::Call(rule)
                | Instruction::Node { rule, .. }
                | Instruction::Operand { rule, .. } => {
                    let is_idle = self.stack.frames.len() - count > MAX_IDLE_CALLS;
                    if is_idle && self.rows.table.rule(rule).is_nullable() {
                        at + 1
                    } else {
                        self.stack.push(at + 1);
                        self.choose(rule, 0, mode)
                    }
                }
            };
        }
    }

    /// The address of a production of `id`, but of no operator looser than `loosest`.
    fn choose(&mut self, id: RuleId, loosest: Level, mode: Mode) -> Address {
        let aimed = (mode == Mode::Sized).then(|| self.choose_for_target(id, loosest)).flatten();
        let start = aimed.unwrap_or_else(|| self.choose_for_size(id, loosest, mode));
        self.proposed.push(start);
        start
    }

    /// Picks a production at random, among those that fit the room that is left.
    fn choose_for_size(&mut self, id: RuleId, loosest: Level, mode: Mode) -> Address {
        let Stack { table, ref mut random, ref frames, top, room, .. } = self.stack;
        let (rule, frame) = (table.rule(id), frames[top]);
        let shortest = table.production(rule.shortest()).start;
        let (spare, share) =
            (room.saturating_sub(frame.length.min), room.saturating_sub(frame.reserved));
        // A rule that occurs a bounded number of times sometimes stays short, or its short
        // alternatives would never appear in long inputs.
        let must_grow = !frame.length.is_endless
            && rule.is_endless()
            && spare > self.leeway
            && (rule.is_recurrent() || !random.one_in(8));
        let (most, only_endless) = match mode {
            _ if frame.nesting >= self.max_nesting.max(1) => return shortest,
            Mode::Exploring if must_grow && spare > SHORTFALL && random.one_in(2) => (spare, true),
            Mode::Exploring if random.one_in(2) => (usize::MAX, false),
            Mode::Exploring => return shortest,
            Mode::Sized if must_grow => (spare, true),
            Mode::Sized if rule.is_nullable() && rule.productions().len() > 1 => {
                let odds = if rule.is_endless() { 3 + share / 2 } else { 2 };
                if random.one_in(odds) {
                    return shortest;
                }
                (if random.one_in(12) || !rule.is_endless() { spare } else { share }, false)
            }
            // A rule sometimes exceeds its share, or deeply nested parts would never be long.
            Mode::Sized => (if random.one_in(2) { spare } else { share }, false),
        };
        // The end of an input is the only place for some alternatives, so none is favoured there.
        let bias = self.bias.filter(|_| spare > self.leeway + SHORTFALL);
        let (mut chosen, mut total) = (shortest, 0);
        for start in rule.productions().map(|index| table.production(index).start) {
            let Length { min, is_endless } = length(table, start);
            let is_allowed = match table.instruction(start) {
                Instruction::Wrap(level) => level >= loosest,
                Instruction::Return | Instruction::Leave => mode == Mode::Exploring,
                _ => true,
            };
            if is_allowed && min <= most && (is_endless || !only_endless || min + SHORTFALL >= most)
            {
                let favours = |bias| Random::new(bias | u64::from(start)).one_in(3);
                let weight = if bias.is_some_and(favours) { 30 } else { 1 };
                total += weight;
                if random.below(total) < weight {
                    chosen = start;
                }
            }
        }
        chosen
    }

    /// If nothing after `id` can grow, picks a production that grows and can still reach the target
    /// or, once the size is nearly used up, the one nearest to the target.
    fn choose_for_target(&mut self, id: RuleId, loosest: Level) -> Option<Address> {
        let Stack { table, ref mut random, ref frames, top, room, .. } = self.stack;
        let (target, frame) = (self.stack.target.as_ref()?, frames[top]);
        // If the target stays reachable only by nesting, stop early enough that a list can still
        // fill the size.
        if frame.length.is_endless || frame.nesting >= self.max_nesting / 2 {
            return None;
        }
        let spare = room.saturating_sub(frame.length.min);
        let nearest = target.distance_of_rule(table, id).filter(|&nearest| nearest <= spare)?;
        let must_grow = table.rule(id).is_endless() && spare > nearest + SHORTFALL.max(self.leeway);
        let (mut chosen, mut count) = (None, 0);
        for start in table.rule(id).productions().map(|index| table.production(index).start) {
            let is_too_loose =
                matches!(table.instruction(start), Instruction::Wrap(level) if level < loosest);
            let fits = |distance| match must_grow {
                true => distance <= spare && target.grows(table, start),
                false => distance == nearest,
            };
            if !is_too_loose && target.distance(table, start).is_some_and(fits) {
                count += 1;
                if random.one_in(count) {
                    chosen = Some(start);
                }
            }
        }
        chosen
    }
}

/// The length of the rest of a production.
pub(super) fn length(table: &Table, start: Address) -> Length {
    let mut length = Length::default();
    for (_, instruction) in table.rest(start) {
        if let Some(rule) = instruction.rule().map(|rule| table.rule(rule)) {
            length.min += usize::from(rule.min_length());
            length.is_endless |= rule.is_endless();
        }
        length.min += usize::from(matches!(instruction, Instruction::Token(kind) if kind != END));
    }
    length
}

impl Stack<'_> {
    /// The context at `at`, above the frame `top`.
    fn context(&mut self, top: usize, at: Address) -> Vec<u64> {
        if !self.table.is_contextual {
            return Vec::new();
        }
        let width = self.table.context_width();
        let mut context = match top.checked_sub(1) {
            Some(index) => self.contexts[index * width..][..width].to_vec(),
            None => alloc::vec![0; width],
        };
        self.sites.enter(at, &mut context);
        context
    }

    fn leave(&mut self) -> Address {
        let Frame { address, below, .. } = self.frames[self.top];
        self.top = below;
        address
    }
}

impl Frames for Stack<'_> {
    fn push(&mut self, address: Address) {
        let (table, below) = (self.table, self.frames[self.top]);
        let (mut rest, call) = (length(table, address), table.instruction(address - 1));
        // If growing would put the target out of reach, this frame leaves the tokens to the items
        // before it.
        if let Some(target) = self.target.as_ref().filter(|_| !below.length.is_endless) {
            rest.is_endless &=
                target.distance(table, address).is_none() || target.grows(table, address);
        }
        let callee = call.rule().map_or(0, |rule| table.rule(rule).min_length().into());
        let mut reserved = below.reserved.saturating_add(rest.min);
        if rest.is_endless {
            let free = self.room.saturating_sub(reserved.saturating_add(callee));
            let is_loop =
                |(_, next)| matches!(next, Instruction::Jump(_) | Instruction::Operators(_));
            // One item of a list mostly gets a small part.
            let smaller = if table.rest(address).any(is_loop) { self.random.below(4) } else { 0 };
            reserved += free - (self.random.below(free.saturating_add(1)) >> smaller);
        }
        let nests =
            matches!(call, Instruction::Node { nests: true, .. } | Instruction::Operand { .. });
        let context = self.context(self.top, address);
        self.contexts.truncate((self.frames.len() - 1) * context.len());
        self.contexts.extend(context);
        self.frames.push(Frame {
            address,
            below: self.top,
            length: Length {
                min: rest.min.saturating_add(below.length.min),
                is_endless: rest.is_endless || below.length.is_endless,
            },
            reserved,
            nesting: below.nesting + usize::from(nests),
            fingerprint: mix(below.fingerprint ^ u64::from(address)),
        });
        self.top = self.frames.len() - 1;
    }

    fn pop(&mut self, _: &mut Rows, _: Terminal) -> Option<Address> {
        Some(self.leave())
    }

    fn loosest(&mut self, rows: &Rows) -> Level {
        loosest(rows, self.frames[self.top].address)
    }
}
