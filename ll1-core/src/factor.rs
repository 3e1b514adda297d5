//! Left factoring: `A → α β₁ | α β₂` becomes `A → α A′` and `A′ → β₁ | β₂`.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Range;

/// A node of the prefix tree: items that some alternatives share, and their different continuations.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Branch {
    /// The first alternative that passes through this branch.
    pub alternative: usize,
    /// The positions in that alternative which this branch matches. Empty where it has nothing left.
    pub items: Range<usize>,
    /// Two or more continuations, or none if `alternative` ends here.
    pub rests: Vec<Branch>,
}

/// Merges the longest common prefixes of the alternatives, repeatedly, so that no two sibling branches start alike.
///
/// Branches keep the order of their first alternatives. Identical alternatives end as two empty rests.
///
/// ```
/// use ll1_core::factor::prefix_tree;
///
/// let tree = prefix_tree(&[vec!["if", "x"], vec!["go"], vec!["if", "x", "else"]]);
/// assert_eq!((tree[0].alternative, tree[0].items.clone()), (0, 0..2));
/// assert_eq!((tree[0].rests[0].alternative, tree[0].rests[0].items.clone()), (0, 2..2));
/// assert_eq!((tree[0].rests[1].alternative, tree[0].rests[1].items.clone()), (2, 2..3));
/// assert_eq!((tree[1].alternative, tree[1].items.clone()), (1, 0..1));
/// ```
pub fn prefix_tree<T: Eq + Hash>(alternatives: &[Vec<T>]) -> Vec<Branch> {
    let mut tree = Vec::new();
    // A task is where to put the branches, the alternatives to divide among them, and the start position.
    let mut tasks = vec![(&mut tree, Vec::from_iter(0..alternatives.len()), 0)];
    while let Some((branches, members, start)) = tasks.pop() {
        let groups = group_by_item(alternatives, &members, start);
        *branches = groups
            .iter()
            .map(|group| Branch {
                alternative: group[0],
                items: start..end_of_agreement(alternatives, group, start),
                rests: Vec::new(),
            })
            .collect();
        for (branch, group) in branches.iter_mut().zip(groups) {
            if group.len() > 1 {
                tasks.push((&mut branch.rests, group, branch.items.end));
            }
        }
    }
    tree
}

/// Groups the alternatives by their item at `position`. One that has already ended gets its own group.
fn group_by_item<T: Eq + Hash>(
    alternatives: &[Vec<T>],
    members: &[usize],
    position: usize,
) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut group_of = HashMap::new();
    for &member in members {
        let new = groups.len();
        let item = alternatives[member].get(position);
        let group = item.map_or(new, |item| *group_of.entry(item).or_insert(new));
        if group == new {
            groups.push(Vec::new());
        }
        groups[group].push(member);
    }
    groups
}

/// The first position from `start` at which the group's alternatives differ, or one of them ends.
fn end_of_agreement<T: Eq>(alternatives: &[Vec<T>], group: &[usize], start: usize) -> usize {
    let model = &alternatives[group[0]];
    let differs = |&at: &usize| {
        group[1..].iter().any(|&other| alternatives[other].get(at) != Some(&model[at]))
    };
    (start..model.len()).find(differs).unwrap_or(model.len())
}
