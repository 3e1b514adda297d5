//! Patterns to a nondeterministic automaton, by Thompson's construction, built from the end back.

use std::collections::HashMap;

use regex_syntax::hir::{Class, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;

/// How many nodes counted repetitions may unfold to.
const MAX_NODES: usize = 300_000;

/// Sorted, disjoint, inclusive ranges of units: characters, or bytes under `#[bytes]`.
pub(super) type Ranges = Vec<(u32, u32)>;

pub(super) enum Node {
    /// Takes one unit of the class at this index, and goes on to a node.
    Unit { class: usize, next: usize },
    /// Goes on to all of these.
    Split(Vec<usize>),
    /// The pattern at this index has matched.
    Accept(usize),
}

#[derive(Default)]
pub(super) struct Nfa {
    pub nodes: Vec<Node>,
    pub starts: Vec<usize>,
    pub classes: Vec<Ranges>,
    class_index: HashMap<Ranges, usize>,
    /// The class of each class node seen so far, by address: `\w{100}` looks up its ranges once.
    seen: HashMap<*const Hir, usize>,
    bytes: bool,
}

impl Nfa {
    /// The automaton of `patterns`, unless it grows too large.
    pub fn new(patterns: &[&Hir], bytes: bool) -> Option<Self> {
        let mut nfa = Self { bytes, ..Self::default() };
        for (index, pattern) in patterns.iter().enumerate() {
            let accept = nfa.push(Node::Accept(index))?;
            let start = nfa.before(pattern, accept)?;
            nfa.starts.push(start);
        }
        Some(nfa)
    }

    /// A node that matches `hir` and then goes on to `next`.
    fn before(&mut self, hir: &Hir, next: usize) -> Option<usize> {
        match hir.kind() {
            // This still gets a node, so that a huge repetition of an empty regex counts against
            // the limit.
            HirKind::Empty | HirKind::Look(_) => self.push(Node::Split(vec![next])),
            HirKind::Capture(capture) => self.before(&capture.sub, next),
            HirKind::Literal(literal) => {
                let units: Vec<u32> = match str::from_utf8(&literal.0) {
                    Ok(text) if !self.bytes => text.chars().map(u32::from).collect(),
                    _ => literal.0.iter().map(|&byte| byte.into()).collect(),
                };
                units.iter().try_rfold(next, |next, &unit| self.unit(vec![(unit, unit)], next))
            }
            HirKind::Class(Class::Unicode(class)) if self.bytes && !class.is_ascii() => {
                let mut branches = Vec::new();
                let ranges = class.ranges().iter();
                for sequence in ranges.flat_map(|each| Utf8Sequences::new(each.start(), each.end()))
                {
                    let mut units =
                        sequence.as_slice().iter().map(|each| (each.start.into(), each.end.into()));
                    branches.push(units.try_rfold(next, |next, unit| self.unit(vec![unit], next))?);
                }
                self.push(Node::Split(branches))
            }
            HirKind::Class(class) => {
                let address = std::ptr::from_ref(hir);
                let class = match self.seen.get(&address) {
                    Some(&known) => known,
                    None => self.class(ranges(class)),
                };
                self.seen.insert(address, class);
                self.push(Node::Unit { class, next })
            }
            HirKind::Concat(parts) => {
                parts.iter().try_rfold(next, |next, part| self.before(part, next))
            }
            HirKind::Alternation(branches) => {
                let starts: Option<_> =
                    branches.iter().map(|each| self.before(each, next)).collect();
                self.push(Node::Split(starts?))
            }
            HirKind::Repetition(repetition) => {
                let (mut start, mut required) = (next, repetition.min);
                match repetition.max {
                    Some(max) => {
                        for _ in required..max {
                            let once = self.before(&repetition.sub, start)?;
                            start = self.push(Node::Split(vec![once, next]))?;
                        }
                    }
                    None => {
                        let again = self.push(Node::Split(Vec::new()))?;
                        let once = self.before(&repetition.sub, again)?;
                        self.nodes[again] = Node::Split(vec![once, next]);
                        start = if required == 0 { again } else { once };
                        required = required.saturating_sub(1);
                    }
                }
                (0..required).try_fold(start, |next, _| self.before(&repetition.sub, next))
            }
        }
    }

    fn unit(&mut self, ranges: Ranges, next: usize) -> Option<usize> {
        let class = self.class(ranges);
        self.push(Node::Unit { class, next })
    }

    fn class(&mut self, ranges: Ranges) -> usize {
        *self.class_index.entry(ranges).or_insert_with_key(|ranges| {
            self.classes.push(ranges.clone());
            self.classes.len() - 1
        })
    }

    fn push(&mut self, node: Node) -> Option<usize> {
        self.nodes.push(node);
        (self.nodes.len() <= MAX_NODES).then_some(self.nodes.len() - 1)
    }
}

fn ranges(class: &Class) -> Ranges {
    match class {
        Class::Unicode(class) => {
            class.ranges().iter().map(|range| (range.start().into(), range.end().into())).collect()
        }
        Class::Bytes(class) => {
            class.ranges().iter().map(|range| (range.start().into(), range.end().into())).collect()
        }
    }
}
