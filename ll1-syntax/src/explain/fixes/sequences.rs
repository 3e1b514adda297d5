//! Sequences of items without bindings or actions: their FIRST sets, and how to build and unfold
//! them.

use std::collections::HashMap;

use ll1_core::graph::heights;
use ll1_core::relations::left_corners;
use ll1_core::{RuleId, TokenSet};
use proc_macro2::Ident;

use crate::ast::print::Shape;
use crate::ast::{self, Alternative, Count, Expr, ExprKind, Item, Repeat};
use crate::diagnostic::Place;
use crate::explain::Facts;
use crate::lower::substitute::Substitution;
use crate::program::{Program, Rule};
use crate::validate::names::{Meaning, Names};

pub(super) type Sequence = Vec<Item>;

/// How many times one rewrite may unfold an item or factor a common prefix.
pub(super) const MAX_STEPS: usize = 40;

/// Answers FIRST and nullable queries about syntax, from the analysis of the lowered program.
///
/// A rule parameter counts as a unique token. That may make a proposal wrong, but every proposal is
/// checked.
pub(super) struct Sets<'run> {
    pub syntax: &'run ast::Grammar,
    pub names: &'run Names,
    pub program: &'run Program,
    /// Each rule of the program, by its name.
    instances: HashMap<&'run str, RuleId>,
    /// For each rule of the BNF, the longest chain of rules that it can start with.
    heights: Vec<usize>,
}

/// FIRST and nullable of an item or a sequence.
#[derive(Default)]
pub(super) struct Start {
    pub tokens: TokenSet,
    pub nullable: bool,
    /// The longest chain of left corners: greater than that of any item it can start with. 0 for a
    /// token.
    pub height: usize,
}

impl<'run> Sets<'run> {
    pub fn new(Facts { syntax, names, program, .. }: Facts<'run>) -> Self {
        let Program { grammar, analysis, rules, .. } = program;
        let names_in = program.outline().grammar;
        let instance = |(index, rule): (usize, &Rule)| {
            Some((names_in.rule_name(rule.id), program.first_row(index, rule.id)?))
        };
        let instances = rules.iter().enumerate().filter_map(instance).collect();
        Self {
            syntax,
            names,
            program,
            instances,
            heights: heights(&left_corners(grammar, analysis)),
        }
    }

    /// A copy of the rule in which `place` stands, with its index.
    pub fn rule_at(&self, place: Place) -> (usize, ast::Rule) {
        let index = self.syntax.rule_at(place);
        (index, self.syntax.rules[index].clone())
    }

    /// A rule with no alternatives yet that is named after `parent`, and a call of it.
    pub fn new_rule(&self, parent: &ast::Rule, suffix: &str) -> Option<(ast::Rule, Item)> {
        let (span, place) = (parent.name.ident.span(), parent.name.place);
        let named = |number: usize| {
            let number = if number == 1 { String::new() } else { number.to_string() };
            let text = format!("{}_{suffix}{number}", parent.name.text);
            ast::Name { ident: Ident::new(&text, span), text, place }
        };
        let name = (1..10).map(named).find(|name| self.names.meaning(name).is_none())?;
        let call = name.clone().into();
        let rule = ast::Rule {
            attributes: Default::default(),
            visibility: None,
            alias: None,
            recover: None,
            name,
            value_type: None,
            alternatives: Vec::new(),
            ..parent.clone()
        };
        parent.parameters.is_empty().then_some((rule, call))
    }

    /// The rule of the BNF that `expr` calls.
    pub fn callee(&self, expr: &Expr) -> Option<RuleId> {
        let ExprKind::Name(..) = expr.kind else { return None };
        self.instances.get(Shape(expr).to_string().trim_start_matches("r#")).copied()
    }

    pub fn start(&self, items: &[Item]) -> Start {
        let mut all = Start { nullable: true, ..Start::default() };
        for item in items {
            let start = self.start_of(&item.expr);
            all.tokens.union_with(&start.tokens);
            all.height = all.height.max(start.height);
            all.nullable = start.nullable;
            if !all.nullable {
                break;
            }
        }
        all
    }

    pub fn start_of(&self, expr: &Expr) -> Start {
        let token = |token: Option<_>| Start {
            tokens: token.map(TokenSet::of).unwrap_or_default(),
            ..Start::default()
        };
        match &expr.kind {
            ExprKind::Assertion(_) | ExprKind::Boundary(_) => {
                Start { nullable: true, ..Start::default() }
            }
            ExprKind::Literal(literal) => token(self.names.literal(literal)),
            ExprKind::Name(name, _) => match (self.names.meaning(name), self.callee(expr)) {
                (Some(Meaning::Token(id)), _) => token(Some(id)),
                (_, None) => token(None),
                (_, Some(rule)) => Start {
                    tokens: self.program.analysis.first(rule).clone(),
                    nullable: self.program.analysis.nullable(rule),
                    height: self.heights[rule.index()],
                },
            },
            ExprKind::Group(alternatives) => {
                let mut any = Start::default();
                for start in alternatives.iter().map(|each| self.start(&each.items)) {
                    any.tokens.union_with(&start.tokens);
                    any.nullable |= start.nullable;
                    any.height = any.height.max(start.height + 1);
                }
                any
            }
            ExprKind::Repeat(repeat) => {
                let item = self.start_of(&repeat.item);
                let nullable = item.nullable || repeat.count != Count::AtLeastOne;
                Start { tokens: item.tokens, nullable, height: item.height + 1 }
            }
        }
    }
}

/// Unfolds sequences: replaces a first item by its definition.
pub(super) struct Unfolder<'run> {
    pub sets: &'run Sets<'run>,
    /// The rule being rewritten.
    target: &'run ast::Rule,
    steps_left: usize,
    /// The rules that have been inlined.
    pub inlined: Vec<String>,
}

impl<'run> Unfolder<'run> {
    pub fn new(sets: &'run Sets<'run>, target: usize) -> Self {
        let target = &sets.syntax.rules[target];
        Self { sets, target, steps_left: MAX_STEPS, inlined: Vec::new() }
    }

    /// Counts a step against the limit, since unfolding may not terminate.
    pub fn step(&mut self) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        Some(())
    }

    /// Unfolds the sequence that `pick` selects, until it selects none.
    pub fn unfold_while(
        &mut self,
        mut sequences: Vec<Sequence>,
        pick: &dyn Fn(&[Sequence]) -> Option<usize>,
    ) -> Option<Vec<Sequence>> {
        while sequences.len() <= MAX_STEPS {
            let Some(index) = pick(&sequences) else { return Some(sequences) };
            let unfolded = self.unfold(&sequences[index])?;
            sequences.splice(index..=index, unfolded);
        }
        None
    }

    /// Sequences that together match the same as `items`, with its first item unfolded.
    pub fn unfold(&mut self, items: &[Item]) -> Option<Vec<Sequence>> {
        self.step()?;
        let (head, rest) = items.split_first().filter(|(head, _)| !head.has_attribute())?;
        let starts = match &head.expr.kind {
            ExprKind::Literal(_) | ExprKind::Assertion(_) | ExprKind::Boundary(_) => return None,
            ExprKind::Name(name, arguments) => self.inline(name, arguments)?,
            ExprKind::Group(alternatives) => {
                alternatives.iter().map(|each| bare(&each.items)).collect()
            }
            ExprKind::Repeat(repeat) => {
                let mut once = body(&repeat.item);
                once.extend(after_first(repeat));
                if repeat.count == Count::AtLeastOne { vec![once] } else { vec![once, Vec::new()] }
            }
        };
        Some(starts.iter().map(|start| [start, rest].concat()).collect())
    }

    /// Inlines the item at `at` if it calls a rule with one alternative. Returns the position of
    /// the last item that replaced it.
    pub fn open_call(&mut self, items: &mut Sequence, at: usize) -> Option<usize> {
        let ExprKind::Name(..) = items[at].expr.kind else { return Some(at) };
        let [inlined] = <[_; 1]>::try_from(self.unfold(&items[at..=at])?).ok()?;
        let last = inlined.len().checked_sub(1)?;
        items.splice(at..=at, inlined);
        Some(at + last)
    }

    fn inline(&mut self, name: &ast::Name, arguments: &[Expr]) -> Option<Vec<Sequence>> {
        let Meaning::Rule(index) = self.sets.names.meaning(name)? else { return None };
        let rule = &self.sets.syntax.rules[index];
        let is_hidden = |expr: &Expr| {
            matches!(&expr.kind, ExprKind::Name(name, _)
            if rule.parameter(name).is_none() && self.target.parameter(name).is_some())
        };
        let is_shadowed = self.target.parameter(name).is_some() || rule.exprs().any(is_hidden);
        // A trial wins over the other alternatives of its choice, and would meet new ones.
        let has_trials =
            rule.alternatives.iter().any(|each| each.items.first().and_then(Item::trial).is_some());
        let skips_otherwise = rule.no_skip.is_some() != self.target.no_skip.is_some();
        let is_mistaken = rule.broken || rule.parameters.len() != arguments.len();
        if is_mistaken || rule.has_operators() || has_trials || skips_otherwise || is_shadowed {
            return None;
        }
        if !self.inlined.contains(&name.text) {
            self.inlined.push(name.text.clone());
        }
        let alternatives =
            Substitution { rule, arguments, types: &[] }.alternatives(&rule.alternatives);
        Some(alternatives.iter().map(|each| bare(&each.items)).collect())
    }
}

/// What a repetition matches after its first item.
fn after_first(source: &Repeat) -> Option<Item> {
    let again = || Item::from(Expr::repeat(Repeat { count: Count::Any, ..source.clone() }));
    let Some(separator) = &source.separator else {
        return (source.count != Count::Optional).then(again);
    };
    let (rest, count) = if source.trailing {
        (vec![again()], Count::Optional)
    } else {
        (body(&source.item), Count::Any)
    };
    Some(repeated(vec![[body(separator), rest].concat()], count))
}

/// `items` without bindings, `$`, `@` and actions.
pub(super) fn bare(items: &[Item]) -> Sequence {
    let bare = |Item { greedy, lookahead, expr, .. }: &Item| Item {
        greedy: *greedy,
        lookahead: lookahead.clone(),
        ..bare_expr(expr).into()
    };
    items.iter().map(bare).collect()
}

fn bare_expr(expr: &Expr) -> Expr {
    let alternative = |each: &Alternative| Alternative {
        guard: each.guard.clone(),
        ..Alternative::of(bare(&each.items), each.place)
    };
    expr.map(bare_expr, |group| group.iter().map(alternative).collect())
}

/// The items of a group that has one alternative, or else `expr` alone.
pub(super) fn body(expr: &Expr) -> Sequence {
    match expr.alternatives() {
        [only] => bare(&only.items),
        _ => vec![bare_expr(expr).into()],
    }
}

/// Whether two sequences are written alike.
pub(super) fn same(one: &[Item], other: &[Item]) -> bool {
    one.len() == other.len() && Shape(one).to_string() == Shape(other).to_string()
}

pub(super) fn alternatives(sequences: Vec<Sequence>) -> Vec<Alternative> {
    sequences.into_iter().map(|items| Alternative::of(items, Place::call_site())).collect()
}

/// One expression that matches any of `sequences`, and can take a suffix.
pub(super) fn operand(sequences: Vec<Sequence>) -> Expr {
    match &sequences[..] {
        [only] if matches!(&only[..], [item] if !item.has_attribute()) => only[0].expr.clone(),
        _ => Expr::new(ExprKind::Group(alternatives(sequences)), Place::call_site()),
    }
}

pub(super) fn repeated(sequences: Vec<Sequence>, count: Count) -> Item {
    let (item, operator) = (operand(sequences), Place::call_site());
    Expr::repeat(Repeat { item, count, separator: None, trailing: false, operator }).into()
}

/// One sequence that matches any of `sequences`.
pub(super) fn one_of(mut sequences: Vec<Sequence>) -> Sequence {
    if sequences.len() == 1 {
        return sequences.remove(0);
    }
    match sequences.iter().position(Vec::is_empty) {
        Some(empty) => {
            sequences.remove(empty);
            vec![repeated(sequences, Count::Optional)]
        }
        None => vec![operand(sequences).into()],
    }
}

impl Expr {
    pub(super) fn repeat(repeat: Repeat) -> Self {
        Self::new(ExprKind::Repeat(Box::new(repeat)), Place::call_site())
    }

    pub(super) fn as_repeat(&self) -> Option<&Repeat> {
        match &self.kind {
            ExprKind::Repeat(repeat) => Some(repeat),
            _ => None,
        }
    }
}
