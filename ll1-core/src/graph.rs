//! Directed graphs, given as the list of each node's successors.

use crate::TokenSet;

/// The strongly connected components, by Tarjan's algorithm without recursion.
///
/// A component comes after those that it points to, and its nodes are in ascending order.
///
/// ```
/// use ll1_core::graph::strongly_connected_components;
///
/// let components = strongly_connected_components(&[vec![1], vec![0, 2], vec![]]);
/// assert_eq!(components, [vec![2], vec![0, 1]]);
/// ```
pub fn strongly_connected_components(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = usize::MAX;
    const FINISHED: usize = usize::MAX - 1;
    // Tarjan's lowlink: for an open node, the lowest position in `open` that it is known to reach.
    let mut lowest = vec![UNSEEN; successors.len()];
    let mut open = Vec::new();
    let mut path = Vec::new();
    let mut components = Vec::new();

    for root in 0..successors.len() {
        let mut entering = (lowest[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                lowest[node] = open.len();
                path.push((node, open.len(), successors[node].iter()));
                open.push(node);
            }
            let Some(&mut (node, place, ref mut edges)) = path.last_mut() else {
                break;
            };
            match edges.next() {
                Some(&next) if lowest[next] == UNSEEN => entering = Some(next),
                Some(&next) => lowest[node] = lowest[node].min(lowest[next]),
                None => {
                    path.pop();
                    if lowest[node] == place {
                        let mut component = open.split_off(place);
                        component.sort_unstable();
                        for &member in &component {
                            lowest[member] = FINISHED;
                        }
                        components.push(component);
                    } else if let Some(&(parent, ..)) = path.last() {
                        lowest[parent] = lowest[parent].min(lowest[node]);
                    }
                }
            }
        }
    }
    components
}

/// The nodes that lead back to themselves.
pub fn on_cycles(successors: &[Vec<usize>]) -> Vec<usize> {
    let mut components = strongly_connected_components(successors);
    components.retain(|nodes| is_cycle(successors, nodes));
    components.concat()
}

/// Whether the nodes of a strongly connected `component` lead back to themselves.
pub fn is_cycle(successors: &[Vec<usize>], component: &[usize]) -> bool {
    component.len() > 1 || successors[component[0]].contains(&component[0])
}

/// For each node, how many nodes the longest path from it has. On a cycle, one of the edges is not counted.
pub fn heights(successors: &[Vec<usize>]) -> Vec<usize> {
    let mut heights = vec![0; successors.len()];
    for node in strongly_connected_components(successors).concat() {
        heights[node] = 1 + successors[node].iter().map(|&next| heights[next]).max().unwrap_or(0);
    }
    heights
}

/// The graph with each edge turned round. Each list is in ascending order.
pub fn reversed(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut predecessors = vec![Vec::new(); successors.len()];
    for (node, nexts) in successors.iter().enumerate() {
        for &next in nexts {
            predecessors[next].push(node);
        }
    }
    predecessors
}

/// Whether each node is among `pending`, or can be reached from there.
pub fn reachable(successors: &[Vec<usize>], mut pending: Vec<usize>) -> Vec<bool> {
    let mut seen = vec![false; successors.len()];
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            pending.extend_from_slice(&successors[node]);
        }
    }
    seen
}

/// Grows each set to the least solution of "`sets[n]` includes `sets[m]` for every `m` in `includes[n]`".
///
/// All nodes of a cycle end with the same set, so one union for each edge is enough (DeRemer and Pennello).
pub(crate) fn propagate(sets: &mut [TokenSet], includes: &[Vec<usize>]) {
    for component in strongly_connected_components(includes) {
        let mut all = TokenSet::new();
        for &node in &component {
            all.union_with(&sets[node]);
            for &included in &includes[node] {
                all.union_with(&sets[included]);
            }
        }
        for &node in &component {
            sets[node] = all.clone();
        }
    }
}

/// Union-find over the numbers below a bound.
pub(crate) struct Partition {
    parent: Vec<usize>,
}

impl Partition {
    pub(crate) fn new(len: usize) -> Self {
        Self { parent: (0..len).collect() }
    }

    /// Merges the sets of two numbers, and returns whether they were different sets.
    pub(crate) fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        self.parent[b] = a;
        a != b
    }

    fn root(&mut self, mut node: usize) -> usize {
        while self.parent[node] != node {
            self.parent[node] = self.parent[self.parent[node]];
            node = self.parent[node];
        }
        node
    }
}
