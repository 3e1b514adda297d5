//! The control-flow graph of the lexer's fast paths: the part of the DFA that blocks and loops can
//! express.
//!
//! Rust has no `goto`, so the graph must be reducible: every cycle is entered at one node, which
//! dominates the rest of it. An edge that breaks this rule is given a copy of its target, or if that
//! takes too many copies is left to logos.

use ll1_syntax::lexicon::Automaton;

use super::byte_set::ByteSet;
use super::letters::WideLetters;

/// How many states become code, nearest the start first.
const MAX_NODES: usize = 300;
/// How many edges from the start a node may be. This bounds the nesting of the code.
const MAX_DISTANCE: usize = 40;
/// How many nodes may be copies of others.
const MAX_COPIES: usize = 32;
/// How many times the graph is searched for edges that need a copy.
const MAX_ROUNDS: usize = 8;

/// A reducible graph over bytes. Its first node is the start.
pub struct Flow {
    pub nodes: Vec<Node>,
    /// Present if some edge depends on the letter of a character.
    pub letters: Option<WideLetters>,
}

#[derive(Clone, Default)]
pub struct Node {
    /// Its state of the automaton.
    state: usize,
    /// The pattern that has matched here.
    pub accepts: Option<usize>,
    /// The bytes on which it loops to itself.
    pub run: ByteSet,
    pub edges: Vec<(ByteSet, Edge)>,
    /// Whether it is the head of a loop through other nodes.
    pub is_loop: bool,
    /// Whether it has several incoming forward edges.
    pub is_join: bool,
    /// The joins whose immediate dominator it is, in reverse postorder.
    pub joins: Vec<usize>,
    /// Its position in reverse postorder.
    pub order: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edge {
    /// Takes one byte.
    Byte(usize),
    /// Takes the whole character that the byte starts.
    Character(usize),
    /// Takes the whole character, if its letter has its bit in the mask. Only the slow path tests the mask.
    Letters(usize, u64),
    /// Lets logos lex the token from its start.
    Logos,
}

impl Node {
    /// Whether `byte` leads to another node or to logos. The bytes of `run` do not count.
    pub fn goes_on(&self, byte: u8) -> bool {
        self.edges.iter().any(|(bytes, _)| bytes.contains(byte))
    }
}

impl Edge {
    pub fn target(self) -> Option<usize> {
        match self {
            Self::Byte(node) | Self::Character(node) | Self::Letters(node, _) => Some(node),
            Self::Logos => None,
        }
    }
}

impl Flow {
    pub fn new(automaton: &Automaton, is_text: bool) -> Self {
        let mut flow = Self { nodes: Vec::new(), letters: None };
        let (letters, mut tests_letters) = (WideLetters::new(automaton).filter(|_| is_text), false);
        let mut states = vec![(0, 0)];
        let mut node_of = vec![None; automaton.states.len()];
        node_of[0] = Some(0);
        while let Some(&(state, distance)) = states.get(flow.nodes.len()) {
            let mut node = Node { state, ..Node::default() };
            let state = &automaton.states[state];
            node.accepts = state.winner();
            let mut edge_to = |next: usize, edge: &dyn Fn(usize) -> Edge| {
                if node_of[next].is_none() && states.len() < MAX_NODES && distance < MAX_DISTANCE {
                    node_of[next] = Some(states.len());
                    states.push((next, distance + 1));
                }
                node_of[next].map_or(Edge::Logos, edge)
            };
            let beyond_ascii = automaton.next_beyond_ascii(state);
            for byte in 0..=u8::MAX {
                let edge = match beyond_ascii {
                    _ if byte.is_ascii() || !is_text => {
                        automaton.next(state, byte.into()).map(|next| edge_to(next, &Edge::Byte))
                    }
                    // Text is valid UTF-8, so if all non-ASCII characters lead to one state, none
                    // needs decoding.
                    Some(next) => next.map(|next| edge_to(next, &Edge::Character)),
                    None => letters.is_none().then_some(Edge::Logos),
                };
                let Some(edge) = edge else { continue };
                if edge.target() == Some(flow.nodes.len()) {
                    node.run.insert(byte);
                } else if let Some((bytes, _)) = node.edges.iter_mut().find(|each| each.1 == edge) {
                    bytes.insert(byte);
                } else {
                    node.edges.push((ByteSet::of(|other| other == byte), edge));
                }
            }
            if let Some(letters) = letters.as_ref().filter(|_| beyond_ascii.is_none()) {
                tests_letters = true;
                for (next, mask) in letters_by_target(automaton.wide_edges(state)) {
                    let edge = edge_to(next, &|to| Edge::Letters(to, mask));
                    node.edges.push((letters.leads(mask), edge));
                }
            }
            flow.nodes.push(node);
        }
        flow.letters = letters.filter(|_| tests_letters);
        flow.find_structure();
        flow
    }

    pub fn needs_logos(&self) -> bool {
        self.nodes.iter().any(|node| node.edges.iter().any(|(_, edge)| *edge == Edge::Logos))
    }

    /// If every run of `bytes` is a match of `pattern`: the other bytes with which a match may go on after such a run.
    pub fn after_run(&self, bytes: &ByteSet, pattern: usize) -> Option<ByteSet> {
        let (mut reached, mut visited, mut onward) = (vec![0], 0, ByteSet::default());
        while let Some(&index) = reached.get(visited) {
            let node = &self.nodes[index];
            for byte in
                (0..=u8::MAX).filter(|&byte| bytes.contains(byte) && !node.run.contains(byte))
            {
                let (_, Edge::Byte(target)) =
                    *node.edges.iter().find(|edge| edge.0.contains(byte))?
                else {
                    return None;
                };
                (self.nodes[target].accepts == Some(pattern)).then_some(())?;
                reached.extend(Some(target).filter(|target| !reached.contains(target)));
            }
            let goes_on = |byte| node.goes_on(byte) || node.run.contains(byte);
            if index != 0 {
                onward = onward.union(&ByteSet::of(|byte| goes_on(byte) && !bytes.contains(byte)));
            }
            visited += 1;
        }
        Some(onward)
    }

    /// `start` and the nodes that it leads to.
    pub fn reachable_from(&self, start: usize) -> Vec<usize> {
        let mut reached = vec![start];
        let mut visited = 0;
        while let Some(&node) = reached.get(visited) {
            for target in self.nodes[node].edges.iter().filter_map(|(_, edge)| edge.target()) {
                if !reached.contains(&target) {
                    reached.push(target);
                }
            }
            visited += 1;
        }
        reached
    }

    fn find_structure(&mut self) {
        let limit = MAX_NODES.min(self.nodes.len() + MAX_COPIES);
        for round in 0.. {
            let order = self.reverse_postorder();
            let (dominator, irregular) = self.find_dominators(&order);
            if irregular.is_empty() {
                for &node in &order {
                    if let (true, Some(parent)) = (self.nodes[node].is_join, dominator[node]) {
                        self.nodes[parent].joins.push(node);
                    }
                }
                return;
            }
            for (node, index) in irregular {
                let edge = self.nodes[node].edges[index].1;
                let target = edge.target().filter(|_| round < MAX_ROUNDS);
                let twin = target.and_then(|target| self.twin(&dominator, node, target, limit));
                self.nodes[node].edges[index].1 = match (edge, twin) {
                    (Edge::Byte(_), Some(twin)) => Edge::Byte(twin),
                    (Edge::Character(_), Some(twin)) => Edge::Character(twin),
                    (Edge::Letters(_, letters), Some(twin)) => Edge::Letters(twin, letters),
                    _ => Edge::Logos,
                };
            }
        }
    }

    /// Marks the joins and the loops. Gives each node's immediate dominator, and the node and index
    /// of each edge that goes back to a node which does not dominate it.
    fn find_dominators(&mut self, order: &[usize]) -> (Vec<Option<usize>>, Vec<(usize, usize)>) {
        for (position, &node) in order.iter().enumerate() {
            (self.nodes[node].order, self.nodes[node].is_loop) = (position, false);
        }
        // Edges that go forward in this order form no cycle, so one pass finds their dominators.
        let (mut dominator, mut irregular) = (vec![None; self.nodes.len()], Vec::new());
        dominator[0] = Some(0);
        for &node in order {
            for index in 0..self.nodes[node].edges.len() {
                let Some(target) = self.nodes[node].edges[index].1.target() else { continue };
                if self.nodes[target].order > self.nodes[node].order {
                    self.nodes[target].is_join = dominator[target].is_some();
                    let known = dominator[target].unwrap_or(node);
                    dominator[target] = Some(self.common(&dominator, node, known));
                } else if self.common(&dominator, node, target) == target {
                    self.nodes[target].is_loop = true;
                } else {
                    irregular.push((node, index));
                }
            }
        }
        (dominator, irregular)
    }

    /// A node with the state of `target` that `node` can go to: one that dominates it, or else a
    /// new copy, if there are fewer nodes than `limit`.
    fn twin(
        &mut self,
        dominator: &[Option<usize>],
        mut node: usize,
        target: usize,
        limit: usize,
    ) -> Option<usize> {
        while node != 0 {
            if self.nodes[node].state == self.nodes[target].state {
                return Some(node);
            }
            node = dominator[node].unwrap_or(0);
        }
        (self.nodes.len() < limit).then(|| {
            self.nodes.push(self.nodes[target].clone());
            self.nodes.len() - 1
        })
    }

    /// The nearest common dominator of two nodes.
    fn common(&self, dominator: &[Option<usize>], mut one: usize, mut other: usize) -> usize {
        while one != other {
            let later =
                if self.nodes[one].order > self.nodes[other].order { &mut one } else { &mut other };
            *later = dominator[*later].unwrap_or(0);
        }
        one
    }

    fn reverse_postorder(&self) -> Vec<usize> {
        let mut order = Vec::new();
        let mut seen = vec![false; self.nodes.len()];
        let mut path = vec![(0, self.nodes[0].edges.iter())];
        while let Some((node, edges)) = path.last_mut() {
            seen[*node] = true;
            match edges.find_map(|(_, edge)| edge.target().filter(|&target| !seen[target])) {
                Some(target) => path.push((target, self.nodes[target].edges.iter())),
                None => order.extend(path.pop().map(|(node, _)| node)),
            }
        }
        order.reverse();
        order
    }
}

/// Each of the `targets` of the letters, with a mask of the letters that lead to it.
fn letters_by_target(targets: Vec<Option<usize>>) -> Vec<(usize, u64)> {
    let mut masks: Vec<(usize, u64)> = Vec::new();
    for (letter, target) in targets.into_iter().enumerate() {
        match masks.iter_mut().find(|(known, _)| Some(*known) == target) {
            Some((_, mask)) => *mask |= 1 << letter,
            None => masks.extend(target.map(|target| (target, 1 << letter))),
        }
    }
    masks
}
