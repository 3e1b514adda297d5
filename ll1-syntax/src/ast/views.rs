//! What `#[ast]` and `#[transparent]` make of the rules.

use super::print::{Shape, shortened};
use super::{Alternative, Expr, ExprKind, Grammar, Name, Rule};

/// One variant of the view of a rule that is an enum.
#[derive(Clone, Copy)]
pub enum Variant<'ast> {
    /// `#[variant(Name)]`, which holds a struct of that name.
    Named(&'ast Name),
    /// An alternative that is just this rule or declared token.
    Single(&'ast Name, &'ast Expr),
}

impl Grammar {
    /// Whether its trees depend on the alternatives of their nodes.
    pub fn has_shapes(&self) -> bool {
        let has_transparent =
            |rule: &Rule| rule.alternatives.iter().any(|each| rule.is_transparent(each));
        self.options.ast.is_some() || self.rules.iter().any(has_transparent)
    }

    /// For each rule, the number of its first alternative among those of all rules.
    pub fn first_alternatives(&self) -> Vec<usize> {
        let mut count = 0;
        let first = |rule: &Rule| {
            count += rule.alternatives.len();
            count - rule.alternatives.len()
        };
        self.rules.iter().map(first).collect()
    }
}

impl Rule {
    /// The variant for each alternative, if its view is an enum.
    pub fn variants(&self) -> Option<Vec<Variant<'_>>> {
        let variants = self.alternatives.iter().map(|alternative| self.variant(alternative));
        (self.alternatives.len() > 1).then(|| variants.collect())?
    }

    /// The variant that `alternative` would be.
    pub(crate) fn variant<'ast>(&self, alternative: &'ast Alternative) -> Option<Variant<'ast>> {
        match (&alternative.variant, &alternative.items[..]) {
            (Some(name), _) => Some(Variant::Named(name)),
            (None, [only]) => match &only.expr.kind {
                ExprKind::Name(name, _) if self.parameter(name).is_none() => {
                    Some(Variant::Single(name, &only.expr))
                }
                _ => None,
            },
            (None, _) => None,
        }
    }

    /// Whether `alternative` has no node.
    pub fn is_transparent(&self, alternative: &Alternative) -> bool {
        self.transparent.or(alternative.transparent).is_some()
    }
}

impl Variant<'_> {
    /// Its name in Rust.
    pub fn name(self) -> String {
        match self {
            Self::Named(name) => name.text.clone(),
            Self::Single(name, _) => name.in_camel_case(),
        }
    }
}

impl Name {
    /// `let_binding` as `LetBinding`, `NAME` as `Name`, and `typeName` as `TypeName`.
    pub fn in_camel_case(&self) -> String {
        let mut camel = String::new();
        for word in self.text.split('_') {
            let mut letters = word.chars();
            camel.extend(letters.next().into_iter().flat_map(char::to_uppercase));
            let rest = letters.as_str();
            let is_upper_case = !word.contains(char::is_lowercase);
            camel += &if is_upper_case { rest.to_lowercase() } else { rest.to_owned() };
        }
        match camel.chars().next() {
            _ if camel == "Self" => camel + "_",
            Some(first) if first.is_alphabetic() => camel,
            _ => format!("Rule{camel}"),
        }
    }
}

impl Alternative {
    /// What it matches, as it is written without bindings and actions.
    pub fn shape(&self) -> String {
        shortened(Shape(&self.items[..]), 200)
    }

    /// Whether a binding on the `group` around this alternative passes over its item at `index`. It does if
    /// that item has only literals and another item has a name. So `x:(":" kind)?` names the `kind`.
    ///
    /// An item that is factored together with an alternative of only literals is not passed over.
    pub fn is_punctuation(&self, index: usize, group: &[Self]) -> bool {
        let start = |alternative: &Self| Some(Shape(alternative.items.get(..=index)?).to_string());
        let is_only_literals =
            |each: &&Self| each.items.iter().all(|item| item.expr.is_only_literals());
        self.items[index].expr.is_only_literals()
            && !is_only_literals(&self)
            && group.iter().filter(is_only_literals).all(|other| start(other) != start(self))
    }
}

impl Expr {
    fn is_only_literals(&self) -> bool {
        match &self.kind {
            ExprKind::Literal(_) | ExprKind::Assertion(_) | ExprKind::Boundary(_) => true,
            ExprKind::Name(..) => false,
            ExprKind::Group(alternatives) => alternatives
                .iter()
                .flat_map(|each| &each.items)
                .all(|item| item.expr.is_only_literals()),
            ExprKind::Repeat(repeat) => {
                repeat.item.is_only_literals()
                    && repeat.separator.iter().all(Self::is_only_literals)
            }
        }
    }
}
