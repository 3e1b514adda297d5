//! What a parse consists of, as actions receive it and as views give it.

use std::collections::BTreeMap;
use std::ops::Range;

/// The match of a token or of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    /// With the address of its text, which tells equal tokens apart.
    Token(usize),
    Node {
        view: &'static str,
        span: Range<usize>,
        bindings: BTreeMap<&'static str, Vec<Part>>,
    },
    /// The value of a `#[recover]`.
    Broken(Range<usize>),
    /// The error of a getter.
    Missing,
}

impl Part {
    pub fn node(view: &'static str, span: Range<usize>, bound: Vec<(&'static str, Self)>) -> Self {
        let mut bindings = BTreeMap::<_, Vec<_>>::new();
        bound.into_iter().for_each(|(name, part)| bindings.entry(name).or_default().push(part));
        Self::Node { view, span, bindings }
    }

    /// Calls `visit` on this part and on all below it.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        if let Self::Node { bindings, .. } = self {
            bindings.values().flatten().for_each(|part| part.walk(visit));
        }
    }

    /// An empty match that opens a group lies inside that, but a tree has no groups.
    pub fn forget_empty_spans(&mut self) {
        if let Self::Node { span, bindings, .. } = self {
            if span.start == span.end {
                *span = 0..0;
            }
            bindings.values_mut().flatten().for_each(Self::forget_empty_spans);
        }
    }

    /// This part without spans, and without what `input` lacks.
    pub fn present_in(&self, input: &str) -> Option<Self> {
        match self {
            &Self::Token(address) => input
                .as_bytes()
                .as_ptr_range()
                .contains(&(address as *const u8))
                .then_some(Self::Token(address)),
            Self::Node { view, bindings, .. } => {
                let bound = bindings
                    .iter()
                    .flat_map(|(&name, parts)| parts.iter().map(move |part| (name, part)));
                let bound = bound.filter_map(|(name, part)| Some((name, part.present_in(input)?)));
                Some(Self::node(view, 0..0, bound.collect()))
            }
            Self::Broken(_) => Some(self.clone()),
            Self::Missing => None,
        }
    }
}

/// The value of any item.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Value {
    /// What a binding on the item names.
    pub parts: Vec<Part>,
    /// What the bindings inside the item name.
    bound: Vec<(&'static str, Part)>,
}

/// Each item of an alternative: its binding, its value, and whether a binding on the group names it.
type Items = Vec<(&'static str, Value, bool)>;

impl Value {
    pub fn group(items: Items) -> Self {
        let mut whole = Self::default();
        for (name, Self { parts, bound }, is_named) in items {
            whole.bound.extend(parts.iter().map(|part| (name, part.clone())).chain(bound));
            whole.parts.extend(parts.into_iter().filter(|_| is_named));
        }
        whole
    }

    pub fn node(view: &'static str, span: Range<usize>, items: Items) -> Self {
        Part::node(view, span, Self::group(items).bound).into()
    }
}

impl From<Part> for Value {
    fn from(part: Part) -> Self {
        Self { parts: vec![part], bound: Vec::new() }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Part::Token(text.as_ptr().addr()).into()
    }
}

impl<T: Into<Self>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        let mut whole = Self::default();
        for Self { parts, bound } in items.into_iter().map(Into::into) {
            whole.parts.extend(parts);
            whole.bound.extend(bound);
        }
        whole
    }
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(item: Option<T>) -> Self {
        item.map(Into::into).unwrap_or_default()
    }
}

/// Whatever a getter returns.
pub trait Report {
    fn parts(self) -> Vec<Part>;
}

impl<R: ll1::Syntax<Text = str>> Report for ll1::Leaf<'_, R> {
    fn parts(self) -> Vec<Part> {
        Value::from(self.text()).parts
    }
}

impl<T: Report> Report for Result<T, ll1::Missing> {
    fn parts(self) -> Vec<Part> {
        self.map_or(vec![Part::Missing], T::parts)
    }
}

impl<T: Report> Report for Option<T> {
    fn parts(self) -> Vec<Part> {
        self.map(T::parts).unwrap_or_default()
    }
}

impl<'tree, R: ll1::Syntax, T: Report + ll1::View<'tree, R>> Report for ll1::Children<'tree, R, T> {
    fn parts(self) -> Vec<Part> {
        self.flat_map(T::parts).collect()
    }
}
