//! Checks that each need only one declaration: attributes, bindings and options in their place.

use std::collections::HashSet;

use crate::ast::{Alternative, Expr, ExprKind, Fixity, Grammar, Item, Lookahead, Name, Rule, View};
use crate::diagnostic::Diagnostic;
use crate::messages::names::duplicate;
use crate::messages::rules as say;
use crate::messages::{conditions, context, lookahead};

pub(crate) fn check(grammar: &mut Grammar, diagnostics: &mut Vec<Diagnostic>) {
    if let Some(external) = &grammar.external {
        let options = &grammar.options;
        let for_text =
            [options.ignore_case, options.bytes, options.keep_bom, options.no_fast_paths];
        diagnostics.extend(for_text.into_iter().flatten().map(say::option_needs_text));
        let mut contextual: Vec<_> = grammar.contextual_places().collect();
        contextual.dedup();
        diagnostics.extend(contextual.into_iter().map(context::needs_built_in_lexer));
        if !grammar.patterns.is_empty()
            || grammar.literals.iter().any(|each| each.contextual.is_none())
        {
            diagnostics.push(say::two_lexers(external.place));
        }
    }
    for &place in &grammar.newlines {
        diagnostics
            .extend(grammar.external.as_ref().map(|_| conditions::newline_with_extern(place)));
        diagnostics.extend(grammar.indent.as_ref().map(|_| conditions::newline_with_indent(place)));
    }
    let parameters = grammar.module.as_ref().map_or(&[][..], |module| &module.parameters);
    for (index, (name, _)) in parameters.iter().enumerate() {
        if let Some((first, _)) =
            parameters[..index].iter().find(|(first, _)| first.text == name.text)
        {
            diagnostics.push(duplicate(name, first, false));
        }
    }
    let context = Context {
        parameters: parameters.iter().map(|(name, _)| name).collect(),
        has_text: grammar.external.is_none(),
        has_soft_keywords: grammar.literals.iter().any(|each| each.contextual.is_some()),
        tokens: grammar
            .patterns
            .iter()
            .filter_map(|each| Some(&*each.name.as_ref()?.text))
            .collect(),
    };
    for rule in grammar.rules.iter_mut().filter(|rule| !rule.broken) {
        if rule.visibility.is_some() && !rule.parameters.is_empty() {
            diagnostics.push(say::public_with_parameters(&rule.name));
            rule.visibility = None;
        }
        if rule.visibility.is_some() && rule.name.text == "GRAMMAR" {
            diagnostics.push(say::named_like_the_table(&rule.name));
            rule.visibility = None;
        }
        for alternative in rule.all_alternatives() {
            context.check_items(alternative, diagnostics);
        }
        let known = diagnostics.len();
        check_operators(rule, diagnostics);
        rule.broken = diagnostics.len() > known;
    }
}

struct Context<'ast> {
    parameters: Vec<&'ast Name>,
    has_text: bool,
    /// Whether the grammar may have soft keywords. `#[greedy]` is then allowed on a literal, a rule and a parameter.
    has_soft_keywords: bool,
    /// The names of the tokens that have a regex.
    tokens: HashSet<&'ast str>,
}

impl Context<'_> {
    fn check_items(&self, alternative: &Alternative, diagnostics: &mut Vec<Diagnostic>) {
        let mut bound = HashSet::new();
        for (position, item) in alternative.items.iter().enumerate() {
            check_lookahead(item, position, diagnostics);
            if !self.has_text && item.views.contains(&View::Text) {
                diagnostics.push(say::no_text(item.expr.place));
            }
            let may_be_keyword = match &item.expr.kind {
                ExprKind::Name(name, _) => !self.tokens.contains(&*name.text),
                kind => matches!(kind, ExprKind::Literal(_)),
            };
            if let Some(place) = item.greedy
                && !(position == 0 && alternative.has_left_operand())
                && !item.expr.has_choice()
                && !(self.has_soft_keywords && may_be_keyword)
            {
                diagnostics.push(say::greedy_without_choice(place));
            }
            let Some(binding) = &item.binding else { continue };
            let name = &binding.name;
            if self.parameters.iter().any(|parameter| parameter.text == name.text) {
                diagnostics.push(say::binding_hides_parameter(name));
            } else if !bound.insert(name.text.clone()) {
                diagnostics.push(say::bound_twice(name));
            }
        }
    }
}

fn check_lookahead(item: &Item, position: usize, diagnostics: &mut Vec<Diagnostic>) {
    let Some(Lookahead { place, trial }) = &item.lookahead else { return };
    match (&item.expr.kind, trial) {
        (ExprKind::Repeat(_), _) | (ExprKind::Group(_), None) => {}
        _ if position == 0 => {}
        _ => diagnostics.push(lookahead::without_choice(*place)),
    }
    for Alternative { items, action, place, .. } in
        trial.iter().flat_map(Expr::exprs).flat_map(Expr::alternatives)
    {
        if action.is_some() || items.iter().any(|item| item.binding.is_some()) {
            diagnostics.push(lookahead::value_in_trial(*place));
        }
    }
}

/// Whether `expr` would be an operand of `rule`, but for a change of flags.
pub(crate) fn changes_flags_of(rule: &Rule, expr: &Expr) -> bool {
    !expr.changes.is_empty() && rule.is_own_call(&Expr::new(expr.kind.clone(), expr.place))
}

fn check_operators(rule: &Rule, diagnostics: &mut Vec<Diagnostic>) {
    let mut infixes = Vec::new();
    let operators = || rule.alternatives.iter().filter_map(|each| Some((each, each.operator?)));
    let has_levels = operators().any(|(_, operator)| operator.level.is_some());
    for (alternative, operator) in operators() {
        let is_own = |item: Option<&Item>| item.is_some_and(|item| rule.is_own_call(&item.expr));
        let (starts, ends) = (is_own(alternative.items.first()), is_own(alternative.items.last()));
        if has_levels && operator.level.is_none() {
            diagnostics.push(say::level_missing(operator));
        } else if operator.fixity == Fixity::Prefix {
            let last = alternative.items.last().map(|item| &item.expr);
            if let Some(operand) = last.filter(|last| changes_flags_of(rule, last)) {
                diagnostics.push(conditions::flags_on_prefix_operand(operand.place));
            } else if starts || !ends {
                diagnostics.push(say::not_a_prefix(operator, &rule.name, starts));
            }
        } else if !starts {
            diagnostics.push(say::not_an_infix(operator, &rule.name, ends));
        } else if alternative.items.len() == 1 {
            diagnostics.push(say::operator_without_token(alternative.place, &rule.name));
        } else {
            infixes.push(operator);
        }
    }
    infixes.sort_by_key(|operator| operator.level.unwrap_or(0));
    for level in infixes.chunk_by(|one, other| one.level == other.level) {
        let odd = level.iter().filter(|operator| operator.fixity != level[0].fixity);
        diagnostics.extend(odd.map(|&operator| say::mixed_level(operator, level[0])));
    }
}
