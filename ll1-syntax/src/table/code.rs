//! Right sides as the instructions of the machine.

use std::collections::HashMap;

use ll1_core::{ProductionId, RuleId, Symbol};
use ll1_machine::table::{Address, Instruction, TableWriter};
use ll1_runtime::token::END;

use crate::program::calls::{Calls, Guard};
use crate::program::{Branch, End, ItemKind, OriginKind, Program};

pub struct Code<'program> {
    program: &'program Program,
    calls: &'program Calls,
    branches: Vec<Option<&'program Branch>>,
    has_no_skip: bool,
    /// The productions of the outline that start with a mark, each with the row of its alternatives.
    pub marks: HashMap<ProductionId, RuleId>,
}

impl<'program> Code<'program> {
    pub fn new(
        program: &'program Program,
        calls: &'program Calls,
        marks: HashMap<ProductionId, RuleId>,
    ) -> Self {
        let has_no_skip = program.rules.iter().any(|rule| rule.no_skip);
        Self { program, calls, branches: program.branches(), has_no_skip, marks }
    }

    /// Writes the code that parses a whole input as `rule`, and returns its address.
    pub fn entry(&mut self, rule: RuleId, writer: &mut TableWriter) -> Address {
        let address = writer.address();
        let (id, end) = (rule.index() as u16, Instruction::Token(END));
        let instructions: &[_] = match self.program.is_declared(rule) {
            true => &[Instruction::Node { rule: id, nests: false }, end],
            // The second says that the trial can end, once the first has taken the token after an assertion.
            false if self.program.grammar.has_conditions() => {
                &[Instruction::Call(id), Instruction::Accept(id), Instruction::Accept(id)]
            }
            false => &[Instruction::Call(id), end],
        };
        instructions.iter().for_each(|&instruction| writer.instruction(instruction));
        writer.instruction(Instruction::Return);
        self.note_spacing(false, writer);
        address
    }

    /// Writes a production, and returns its address.
    pub fn production(&mut self, production: ProductionId, writer: &mut TableWriter) -> Address {
        let Program { grammar, origins, rules, .. } = self.program;
        let (address, origin) = (writer.address(), &origins[grammar.rule_of(production).index()]);
        let own = self.program.row_in(rules[origin.owner].id, origin.flags);
        let branch = self.branches[production.index()];
        let level = branch.and_then(|branch| branch.level);
        if let Some(level) = level {
            writer.instruction(Instruction::Wrap(level.rank as u16));
        }
        if let Some(row) = self.mark(production) {
            writer.instruction(Instruction::Mark(row.index() as u16));
        }
        // The operators of a rule run in the rule's own frame.
        let ends_node = matches!(origin.kind, OriginKind::Rule | OriginKind::Operators);
        let symbols = grammar.symbols(production);
        for (position, &symbol) in symbols.iter().enumerate() {
            let is_last = position + 1 == symbols.len();
            if let Some(level) = level.filter(|level| is_last && !level.associative) {
                writer.instruction(Instruction::Bar(level.rank as u16));
            }
            let item = branch.and_then(|branch| branch.items.get(position));
            writer.instruction(match (symbol, item.map(|item| &item.kind)) {
                (_, Some(&ItemKind::Operand(rank))) => Instruction::Operand {
                    rule: own.map_or(0, |own| own.index() as u16),
                    loosest: rank as u16,
                },
                (Symbol::Token(token), _) => Instruction::Token(token.index() as u16),
                (Symbol::Rule(id), _) => {
                    let (callee, rule) = (&origins[id.index()], id.index() as u16);
                    match callee.kind {
                        OriginKind::Rule => {
                            let ends = branch.filter(|_| is_last);
                            let nests = self.nests(origin.owner, callee.owner, ends);
                            Instruction::Node { rule, nests }
                        }
                        OriginKind::Operators => Instruction::Operators(rule),
                        _ if is_last && !ends_node => Instruction::Jump(rule),
                        _ => Instruction::Call(rule),
                    }
                }
            });
        }
        writer.instruction(if ends_node { Instruction::Leave } else { Instruction::Return });
        self.note_spacing(rules[origin.owner].no_skip, writer);
        address
    }

    fn mark(&self, production: ProductionId) -> Option<RuleId> {
        self.marks.get(&self.program.production_origin(production).production).copied()
    }

    /// Says whether the instructions that have just been written are in a `#[no_skip]` rule.
    fn note_spacing(&self, is_no_skip: bool, writer: &mut TableWriter) {
        if self.has_no_skip {
            writer.no_skip.resize(writer.address() as usize, is_no_skip.into());
        }
    }

    /// How many instructions stand before the one that matches the first symbol of `production`.
    pub fn preamble(&self, production: ProductionId) -> usize {
        let is_operator =
            self.branches[production.index()].is_some_and(|branch| branch.level.is_some());
        usize::from(is_operator) + usize::from(self.mark(production).is_some())
    }

    /// Whether a call between two of the user's rules counts against `max_depth`. `ends` is the
    /// branch that the call ends, if any.
    fn nests(&self, caller: usize, callee: usize, ends: Option<&Branch>) -> bool {
        let is_tail =
            ends.is_some_and(|branch| matches!(&branch.end, End::Finish(end) if !end.prefix));
        let loops = is_tail && self.calls.share_loop(caller, callee);
        !loops && matches!(self.calls.guard(caller, callee), Some(Guard::Nesting))
    }
}
