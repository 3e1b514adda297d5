//! The type of each binding, and how often it matches, from the syntax tree alone.
//!
//! So a refused grammar has its views too, and their callers compile.

use std::collections::{HashMap, HashSet};

use ll1_core::graph::on_cycles;
use ll1_syntax::ast::views::Variant;
use ll1_syntax::ast::{Alternative, Count, Expr, ExprKind, Grammar, Item, Name, Rule};

/// What a binding gives for one match.
#[derive(Clone, PartialEq)]
pub enum Type {
    Leaf,
    /// The view of the rule at this index, with the type of each argument.
    View(usize, Vec<Type>),
    /// The type of the argument for the parameter at this index.
    Parameter(usize),
    /// Any element of the tree, where the matches differ in type.
    Element,
}

/// How many matches valid input has: 0, 1, or 2 for more.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Times {
    pub least: u8,
    pub most: u8,
}

const ONCE: Times = Times { least: 1, most: 1 };
const ANY: Times = Times { least: 0, most: 2 };

/// The matches that a binding or an expression stands for. `of_type` is `None` if there are none.
#[derive(Clone, Default)]
pub struct Matches {
    pub of_type: Option<Type>,
    pub times: Times,
}

/// A parameter, by the index of its rule and its own.
type Parameter = (usize, usize);

pub struct Model<'ast> {
    syntax: &'ast Grammar,
    rules: HashMap<&'ast str, usize>,
    /// The parameters for which some argument is other than one match.
    irregular: HashSet<Parameter>,
    /// For each rule, the bindings that its arguments bring.
    brought: Vec<Vec<(&'ast Name, Matches)>>,
    /// The parameters that the views mention.
    generic: HashSet<Parameter>,
    /// For each rule, the names of its parameters as types.
    pub type_parameters: Vec<Vec<String>>,
}

impl<'ast> Model<'ast> {
    pub fn new(syntax: &'ast Grammar) -> Self {
        // If two rules share a name, the first one counts.
        let rules = syntax.rules.iter().enumerate().rev();
        let rules = rules.map(|(index, rule)| (rule.name.text.as_str(), index)).collect();
        let brought = vec![Vec::new(); syntax.rules.len()];
        let mut model = Self {
            syntax,
            rules,
            irregular: HashSet::new(),
            brought,
            generic: HashSet::new(),
            type_parameters: type_parameters(syntax),
        };
        let arguments = model.arguments();
        until_stable(|| {
            for &(caller, parameter, argument) in &arguments {
                if model.matches(caller, argument).times != ONCE {
                    model.irregular.insert(parameter);
                }
            }
            model.irregular.len()
        });
        for &(caller, parameter, argument) in &arguments {
            model.bring(caller, parameter, argument, &arguments);
        }
        until_stable(|| {
            for (index, rule) in syntax.rules.iter().enumerate() {
                if !rule.parameters.is_empty() {
                    for of_type in model.types_in_view(index) {
                        model.note_parameters(index, &of_type);
                    }
                }
            }
            model.generic.len()
        });
        model
    }

    /// The indices of the parameters of `rule` that its view mentions.
    pub fn generic_parameters(&self, rule: usize) -> impl Iterator<Item = usize> {
        let indices = 0..self.syntax.rules[rule].parameters.len();
        indices.filter(move |&index| self.generic.contains(&(rule, index)))
    }

    /// The bindings in `alternatives` of the rule at `rule`, in source order.
    pub fn bindings(
        &self,
        rule: usize,
        alternatives: &'ast [Alternative],
    ) -> Vec<(&'ast Name, Matches)> {
        let mut names = Vec::new();
        names_in_alternatives(alternatives, &mut names);
        let own = |name: &'ast Name| (name, self.bound_in(rule, alternatives, &name.text));
        let mut bindings: Vec<_> = names.into_iter().map(own).collect();
        for (name, matches) in &self.brought[rule] {
            match bindings.iter_mut().find(|(known, _)| known.text == name.text) {
                Some((_, known)) => *known = known.then(matches),
                None => bindings.push((name, matches.clone())),
            }
        }
        bindings
    }

    /// The rules whose enums would hold themselves. They are left-recursive, which has been reported.
    pub fn endless_enums(&self) -> Vec<usize> {
        let held = |variant: &Variant<'_>| match variant {
            Variant::Single(name, _) => self.rules.get(name.text.as_str()).copied(),
            Variant::Named(_) => None,
        };
        let of_rule = |rule: &Rule| rule.variants().iter().flatten().filter_map(held).collect();
        on_cycles(&self.syntax.rules.iter().map(of_rule).collect::<Vec<_>>())
    }

    /// What a binding on `expr` names, in the rule at `rule`.
    pub fn matches(&self, rule: usize, expr: &Expr) -> Matches {
        let one = |of_type| Matches { of_type: Some(of_type), times: ONCE };
        match &expr.kind {
            ExprKind::Assertion(_) | ExprKind::Boundary(_) => Matches::default(),
            ExprKind::Literal(_) => one(Type::Leaf),
            ExprKind::Name(name, arguments) => {
                if let Some(index) = self.syntax.rules[rule].parameter(name) {
                    let times = if self.irregular.contains(&(rule, index)) { ANY } else { ONCE };
                    return Matches { of_type: Some(Type::Parameter(index)), times };
                }
                let Some(&callee) = self.rules.get(name.text.as_str()) else {
                    return one(Type::Leaf);
                };
                let type_of = |each| self.matches(rule, each).of_type.unwrap_or(Type::Element);
                one(Type::View(callee, arguments.iter().map(type_of).collect()))
            }
            ExprKind::Group(group) => {
                Matches::of_choice(group, &|alternative, index| match alternative
                    .is_punctuation(index, group)
                {
                    true => Matches::default(),
                    false => self.matches(rule, &alternative.items[index].expr),
                })
            }
            ExprKind::Repeat(repeat) => self.matches(rule, &repeat.item).repeated(repeat.count),
        }
    }

    /// What the bindings called `name` in `alternatives` name together.
    fn bound_in(&self, rule: usize, alternatives: &[Alternative], name: &str) -> Matches {
        Matches::of_choice(alternatives, &|alternative, index| match &alternative.items[index] {
            Item { binding: Some(binding), expr, .. } if binding.name.text == name => {
                let (own, inner) = (self.matches(rule, expr), self.bound_inside(rule, expr, name));
                // `x:(":" x:kind { x })` names one match twice.
                if own.of_type == inner.of_type && own.times == inner.times {
                    own
                } else {
                    own.then(&inner)
                }
            }
            Item { expr, .. } => self.bound_inside(rule, expr, name),
        })
    }

    /// What the bindings called `name` inside `expr` name together.
    fn bound_inside(&self, rule: usize, expr: &Expr, name: &str) -> Matches {
        match &expr.kind {
            ExprKind::Literal(_)
            | ExprKind::Name(..)
            | ExprKind::Assertion(_)
            | ExprKind::Boundary(_) => Matches::default(),
            ExprKind::Group(alternatives) => self.bound_in(rule, alternatives, name),
            ExprKind::Repeat(repeat) => {
                let items = self.bound_inside(rule, &repeat.item, name).repeated(repeat.count);
                let Some(separator) = &repeat.separator else { return items };
                items.then(&self.bound_inside(rule, separator, name).repeated(Count::Any))
            }
        }
    }

    /// Each argument, after the rule that it is written in and the parameter that it is for.
    fn arguments(&self) -> Vec<(usize, Parameter, &'ast Expr)> {
        let mut all = Vec::new();
        for (caller, rule) in self.syntax.rules.iter().enumerate() {
            rule.walk(&mut |expr| {
                if let ExprKind::Name(name, arguments) = &expr.kind
                    && let Some(&callee) = self.rules.get(name.text.as_str())
                {
                    for (index, argument) in arguments.iter().enumerate() {
                        all.push((caller, (callee, index), argument));
                    }
                }
            });
        }
        all
    }

    /// Gives the bindings in `argument` to each rule that it is handed on to, whose nodes hold their matches.
    fn bring(
        &mut self,
        caller: usize,
        parameter: Parameter,
        argument: &'ast Expr,
        arguments: &[(usize, Parameter, &'ast Expr)],
    ) {
        let mut names = Vec::new();
        names_in(argument, &mut names);
        let (mut takers, mut next) = (vec![parameter], 0);
        while let Some(&(rule, index)) = takers.get(next).filter(|_| !names.is_empty()) {
            for name in &names {
                let of_type = self.bound_inside(caller, argument, &name.text).of_type;
                let of_type =
                    of_type.map(|each| if each.has_parameter() { Type::Element } else { each });
                self.brought[rule].push((name, Matches { of_type, times: ANY }));
            }
            for &(_, inner, handed) in arguments.iter().filter(|each| each.0 == rule) {
                if !takers.contains(&inner)
                    && mentions_parameter(&self.syntax.rules[rule], handed, index)
                {
                    takers.push(inner);
                }
            }
            next += 1;
        }
    }

    /// The types that the view of the rule at `index` gives or holds.
    fn types_in_view(&self, index: usize) -> Vec<Type> {
        let rule = &self.syntax.rules[index];
        let of_bindings = |alternatives| {
            let bindings = self.bindings(index, alternatives);
            bindings.into_iter().filter_map(|(_, each)| each.of_type).collect()
        };
        let Some(variants) = rule.variants() else { return of_bindings(&rule.alternatives) };
        let of_variant = |(at, variant): (usize, &Variant<'_>)| match variant {
            Variant::Named(_) => of_bindings(&rule.alternatives[at..=at]),
            Variant::Single(_, expr) => Vec::from_iter(self.matches(index, expr).of_type),
        };
        variants.iter().enumerate().flat_map(of_variant).collect()
    }

    /// Adds the parameters of `rule` that `of_type` mentions to `generic`.
    fn note_parameters(&mut self, rule: usize, of_type: &Type) {
        match of_type {
            Type::Parameter(index) => _ = self.generic.insert((rule, *index)),
            Type::View(callee, arguments) => {
                for (index, argument) in arguments.iter().enumerate() {
                    if self.generic.contains(&(*callee, index)) {
                        self.note_parameters(rule, argument);
                    }
                }
            }
            Type::Leaf | Type::Element => {}
        }
    }
}

/// For each rule, its parameters in camel case. A name that would hide a view or another parameter gets a `_`.
fn type_parameters(syntax: &Grammar) -> Vec<Vec<String>> {
    let alternatives = syntax.rules.iter().flat_map(|rule| &rule.alternatives);
    let variants = alternatives.filter_map(|each| Some(each.variant.as_ref()?.text.clone()));
    let views: HashSet<_> =
        syntax.rules.iter().map(|rule| rule.name.in_camel_case()).chain(variants).collect();
    let of_rule = |rule: &Rule| {
        let mut names = Vec::new();
        for parameter in &rule.parameters {
            let mut name = parameter.name.in_camel_case();
            while views.contains(&name) || names.contains(&name) {
                name.push('_');
            }
            names.push(name);
        }
        names
    };
    syntax.rules.iter().map(of_rule).collect()
}

/// Repeats `grow` until the size that it returns stays the same.
fn until_stable(mut grow: impl FnMut() -> usize) {
    let mut size = 0;
    while std::mem::replace(&mut size, grow()) != size {}
}

fn mentions_parameter(rule: &Rule, expr: &Expr, index: usize) -> bool {
    let mut found = false;
    expr.walk(&mut |inner| {
        found |=
            matches!(&inner.kind, ExprKind::Name(name, _) if rule.parameter(name) == Some(index))
    });
    found
}

/// Adds the names of the bindings in `alternatives` that `names` lacks.
fn names_in_alternatives<'ast>(alternatives: &'ast [Alternative], names: &mut Vec<&'ast Name>) {
    for item in alternatives.iter().flat_map(|alternative| &alternative.items) {
        let own = item.binding.as_ref().map(|binding| &binding.name);
        names.extend(own.filter(|own| names.iter().all(|known| known.text != own.text)));
        names_in(&item.expr, names);
    }
}

/// Adds the names of the bindings inside `expr`, but for those in arguments.
fn names_in<'ast>(expr: &'ast Expr, names: &mut Vec<&'ast Name>) {
    match &expr.kind {
        ExprKind::Literal(_)
        | ExprKind::Name(..)
        | ExprKind::Assertion(_)
        | ExprKind::Boundary(_) => {}
        ExprKind::Group(alternatives) => names_in_alternatives(alternatives, names),
        ExprKind::Repeat(repeat) => {
            names_in(&repeat.item, names);
            repeat.separator.iter().for_each(|separator| names_in(separator, names));
        }
    }
}

impl Type {
    fn has_parameter(&self) -> bool {
        match self {
            Self::Parameter(_) => true,
            Self::View(_, arguments) => arguments.iter().any(Self::has_parameter),
            Self::Leaf | Self::Element => false,
        }
    }
}

impl Matches {
    /// The matches of any one of `alternatives`. `of_item` gives the matches of the item at an index.
    fn of_choice(
        alternatives: &[Alternative],
        of_item: &dyn Fn(&Alternative, usize) -> Self,
    ) -> Self {
        let sequences = alternatives.iter().map(|alternative| {
            (0..alternative.items.len())
                .fold(Self::default(), |all, index| all.then(&of_item(alternative, index)))
        });
        let either = |one: Self, other: Self| {
            let least = one.times.least.min(other.times.least);
            let most = one.times.most.max(other.times.most);
            Self { times: Times { least, most }, ..one.then(&other) }
        };
        sequences.reduce(either).unwrap_or_default()
    }

    /// These matches followed by those of `other`.
    fn then(&self, other: &Self) -> Self {
        let of_type = match (&self.of_type, &other.of_type) {
            (Some(one), Some(other)) if one != other => Some(Type::Element),
            (one, other) => one.as_ref().or(other.as_ref()).cloned(),
        };
        let least = (self.times.least + other.times.least).min(2);
        let most = (self.times.most + other.times.most).min(2);
        Self { of_type, times: Times { least, most } }
    }

    fn repeated(mut self, count: Count) -> Self {
        self.times.least *= u8::from(count == Count::AtLeastOne);
        self.times.most =
            if count == Count::Optional { self.times.most } else { (2 * self.times.most).min(2) };
        self
    }
}
