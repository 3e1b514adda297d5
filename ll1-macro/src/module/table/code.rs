//! Right sides as the instructions of the runtime's machine.

use ll1_core::{ProductionId, RuleId, Symbol};
use ll1_syntax::program::{Branch, End, ItemKind, OriginKind, Program};

use super::Bytes;
use crate::parser::calls::{Calls, Guard};

// The runtime's `Instruction` says what each of these does.
const TOKEN: usize = 0;
const CALL: usize = 1;
const JUMP: usize = 2;
const OPERATORS: usize = 3;
const WRAP: usize = 4;
const BAR: usize = 5;
const RETURN: usize = 6;
const LEAVE: usize = 7;
const NODE: usize = 8;
const NESTING_NODE: usize = 9;
/// Its level is added.
const OPERAND: usize = 10;

/// The kind of the end of the input.
const END: usize = 0xFFFF;

pub struct Code<'program> {
    program: &'program Program,
    calls: &'program Calls,
    /// The branches of the rules' own alternatives, which say what their productions do not.
    branches: Vec<Option<&'program Branch>>,
    pub bytes: Bytes,
}

impl<'program> Code<'program> {
    pub fn new(program: &'program Program, calls: &'program Calls) -> Self {
        let mut branches = vec![None; program.production_origins.len()];
        let mut pending = Vec::new();
        for rule in &program.rules {
            pending.push(&rule.body);
            pending.extend(&rule.operators);
        }
        while let Some(choice) = pending.pop() {
            for branch in &choice.branches {
                branches[branch.production.index()] = Some(branch);
                if let End::Fork(fork) = &branch.end {
                    pending.push(fork);
                }
            }
        }
        Self { program, calls, branches, bytes: Bytes::default() }
    }

    /// Writes the code that parses a whole input as `rule`, and returns its address.
    pub fn entry(&mut self, rule: RuleId) -> usize {
        let address = self.address();
        self.write(NODE, rule.index());
        self.write(TOKEN, END);
        self.write(RETURN, 0);
        address
    }

    /// Writes a production, and returns its address.
    pub fn production(&mut self, production: ProductionId) -> usize {
        let Program { grammar, origins, rules, .. } = self.program;
        let (address, origin) = (self.address(), &origins[grammar.rule_of(production).index()]);
        let branch = self.branches[production.index()];
        let level = branch.and_then(|branch| branch.level);
        if let Some(level) = level {
            self.write(WRAP, level.rank);
        }
        // The operators of a rule run in the rule's own frame.
        let ends_node = matches!(origin.kind, OriginKind::Rule | OriginKind::Operators);
        let symbols = grammar.symbols(production);
        for (position, &symbol) in symbols.iter().enumerate() {
            let is_last = position + 1 == symbols.len();
            let item = branch.and_then(|branch| branch.items.get(position));
            let (operation, argument) = match (symbol, item.map(|item| &item.kind)) {
                (_, Some(&ItemKind::Operand(rank))) => {
                    (OPERAND + rank, rules[origin.owner].id.index())
                }
                (Symbol::Token(token), _) => (TOKEN, token.index()),
                (Symbol::Rule(rule), _) => {
                    let callee = &origins[rule.index()];
                    let operation = match callee.kind {
                        OriginKind::Rule => {
                            self.call(origin.owner, callee.owner, branch.filter(|_| is_last))
                        }
                        OriginKind::Operators => OPERATORS,
                        _ if is_last && !ends_node => JUMP,
                        _ => CALL,
                    };
                    (operation, rule.index())
                }
            };
            if let Some(level) = level.filter(|level| is_last && !level.associative) {
                self.write(BAR, level.rank);
            }
            self.write(operation, argument);
        }
        self.write(if ends_node { LEAVE } else { RETURN }, 0);
        address
    }

    /// The operation for a call between two of the user's rules, which may be what `ends` a branch.
    fn call(&self, caller: usize, callee: usize, ends: Option<&Branch>) -> usize {
        let is_tail =
            ends.is_some_and(|branch| matches!(&branch.end, End::Finish(end) if !end.prefix));
        let loops = is_tail && self.calls.share_loop(caller, callee);
        match self.calls.guard(caller, callee) {
            Some(Guard::Nesting) if !loops => NESTING_NODE,
            _ => NODE,
        }
    }

    fn address(&self) -> usize {
        self.bytes.0.len() / 4
    }

    fn write(&mut self, operation: usize, argument: usize) {
        self.bytes.word(operation);
        self.bytes.word(argument);
    }
}
