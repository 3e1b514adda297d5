//! Sets of tokens.

use std::fmt;
use std::sync::Arc;

use crate::TokenId;

/// A bit set of tokens that shares memory with the sets it was made from.
///
/// In the chain `Aᵢ → tᵢ | Aᵢ₊₁` the FIRST sets hold n²/2 tokens between them, yet each differs from the next by one.
/// So the 64-bit words of a set are the leaves of an immutable radix tree (a Patricia tree). A clone takes constant
/// time, an operation copies only the paths that it changes, and a set within one word allocates nothing.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct TokenSet(Node);

/// Equal sets have equal trees. A tree is at most 26 pairs deep, which bounds the recursion in this file.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    /// The 64 tokens from id `64 * index`. Only the empty set has no bits set, and its index is 0.
    Word {
        index: u32,
        bits: u64,
    },
    Pair(Arc<Pair>),
}

/// An inner node of the tree.
#[derive(PartialEq, Eq, Hash)]
struct Pair {
    span: Span,
    len: usize,
    /// The lower and upper half of the span. Neither is empty.
    halves: [Node; 2],
}

/// The `1 << level` words from `start`, which is a multiple of that number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Span {
    start: u32,
    level: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum Operation {
    Union,
    Intersection,
    Difference,
}

impl TokenSet {
    /// The empty set.
    pub fn new() -> Self {
        Self::default()
    }

    /// The set of one token.
    pub fn of(token: TokenId) -> Self {
        Self(Node::Word { index: (token.index() / 64) as u32, bits: 1 << (token.index() % 64) })
    }

    /// Whether the token is in the set.
    pub fn contains(&self, token: TokenId) -> bool {
        let word = (token.index() / 64) as u32;
        let mut node = &self.0;
        loop {
            match node {
                Node::Word { index, bits } => {
                    return *index == word && bits >> (token.index() % 64) & 1 == 1;
                }
                Node::Pair(pair) => node = &pair.halves[pair.span.half_of(word)],
            }
        }
    }

    /// Adds a token, and says whether it was new.
    pub fn insert(&mut self, token: TokenId) -> bool {
        self.union_with(&Self::of(token))
    }

    /// Adds the tokens of `other`, and says whether any was new.
    pub fn union_with(&mut self, other: &Self) -> bool {
        let before = self.len();
        self.0 = Operation::Union.apply(&self.0, &other.0);
        self.len() > before
    }

    /// The tokens that are in either set.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self(Operation::Union.apply(&self.0, &other.0))
    }

    /// The tokens that are in both sets.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        Self(Operation::Intersection.apply(&self.0, &other.0))
    }

    /// The tokens of this set that are not in `other`.
    #[must_use]
    pub fn difference(&self, other: &Self) -> Self {
        Self(Operation::Difference.apply(&self.0, &other.0))
    }

    /// The tokens in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = TokenId> + Clone {
        let mut next = Some(&self.0);
        let mut later = Vec::new();
        let (mut base, mut unread) = (0, 0_u64);
        std::iter::from_fn(move || {
            while unread == 0 {
                match next.take().or_else(|| later.pop())? {
                    Node::Word { index, bits } => (base, unread) = (*index as usize * 64, *bits),
                    Node::Pair(pair) => {
                        next = Some(&pair.halves[0]);
                        later.push(&pair.halves[1]);
                    }
                }
            }
            let lowest = unread.trailing_zeros() as usize;
            unread &= unread - 1;
            Some(TokenId::from_index(base + lowest))
        })
    }

    /// The token with the lowest id.
    pub fn lowest(&self) -> Option<TokenId> {
        self.iter().next()
    }

    /// The number of tokens, in constant time.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there is no token.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl Operation {
    fn apply(self, left: &Node, right: &Node) -> Node {
        if let Some(result) = self.shortcut(left, right) {
            return result.clone();
        }
        let span = left.span().covering(right.span());
        if let (Node::Word { bits: a, .. }, Node::Word { bits: b, .. }, 0) =
            (left, right, span.level)
        {
            let bits = match self {
                Self::Union => a | b,
                Self::Intersection => a & b,
                Self::Difference => a & !b,
            };
            return if bits == 0 {
                Node::default()
            } else {
                Node::Word { index: span.start, bits }
            };
        }
        let (lefts, rights) = (left.halves_in(span), right.halves_in(span));
        let [low, high] = [0, 1].map(|half| self.apply(lefts[half], rights[half]));
        // The result is a subset or superset of any operand that it could equal, so comparing sizes tests equality.
        match (low.len(), high.len()) {
            (0, _) => high,
            (_, 0) => low,
            (a, b) if a + b == left.len() => left.clone(),
            (a, b) if a + b == right.len() && self != Self::Difference => right.clone(),
            (a, b) => Node::Pair(Arc::new(Pair { span, len: a + b, halves: [low, high] })),
        }
    }

    /// The result without recursion, if an operand is empty or both are the same shared tree.
    fn shortcut<'a>(self, left: &'a Node, right: &'a Node) -> Option<&'a Node> {
        let shared = matches!((left, right), (Node::Pair(a), Node::Pair(b)) if Arc::ptr_eq(a, b));
        match self {
            Self::Difference if shared => Some(&EMPTY),
            _ if shared => Some(left),
            _ if left.len() > 0 && right.len() > 0 => None,
            Self::Union if left.len() == 0 => Some(right),
            Self::Union | Self::Difference => Some(left),
            Self::Intersection => Some(&EMPTY),
        }
    }
}

static EMPTY: Node = Node::Word { index: 0, bits: 0 };

impl Node {
    fn len(&self) -> usize {
        match self {
            Self::Word { bits, .. } => bits.count_ones() as usize,
            Self::Pair(pair) => pair.len,
        }
    }

    fn span(&self) -> Span {
        match self {
            Self::Word { index, .. } => Span { start: *index, level: 0 },
            Self::Pair(pair) => pair.span,
        }
    }

    /// The parts of this node in the lower and upper half of a span that covers it.
    fn halves_in(&self, span: Span) -> [&Self; 2] {
        match self {
            Self::Pair(pair) if pair.span == span => pair.halves.each_ref(),
            _ if span.half_of(self.span().start) == 0 => [self, &EMPTY],
            _ => [&EMPTY, self],
        }
    }
}

impl Span {
    /// The smallest span that covers both.
    fn covering(self, other: Self) -> Self {
        let apart = u32::BITS - (self.start ^ other.start).leading_zeros();
        let level = apart.max(self.level).max(other.level);
        Self { start: self.start >> level << level, level }
    }

    fn half_of(self, word: u32) -> usize {
        (word >> (self.level - 1) & 1) as usize
    }
}

impl Default for Node {
    fn default() -> Self {
        EMPTY.clone()
    }
}

impl FromIterator<TokenId> for TokenSet {
    fn from_iter<I: IntoIterator<Item = TokenId>>(tokens: I) -> Self {
        let mut set = Self::new();
        for token in tokens {
            set.insert(token);
        }
        set
    }
}

impl fmt::Debug for TokenSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter().map(TokenId::index)).finish()
    }
}
