//! Structural faults, each of which causes many conflicts: a nullable repeated item, left
//! recursion, and a rule that derives no finite input.
//!
//! Each is reported once and then repaired, so that the conflicts which remain have other causes.
//!
//! Plain left recursion gives the right sets to every rule outside its cycle, and a repair would
//! hide their conflicts. So it is repaired only to find the conflicts inside the cycle.

use std::collections::HashSet;

use ll1_core::{Analysis, Grammar, GrammarBuilder, LeftRecursion, ProductionId, RuleId, Symbol};

use super::meetings::{copy_production, with_same_names};
use crate::diagnostic::Diagnostic;
use crate::messages::conditions;
use crate::messages::fixes::CycleForm;
use crate::messages::structure as say;
use crate::program::{OriginKind, Program};

/// The faults of a program.
pub(crate) struct Structure {
    pub cycles: Vec<Cycle>,
    /// The errors for all faults but left recursion.
    pub mistakes: Vec<Diagnostic>,
    /// The grammar with every fault repaired but plain left recursion, if it has such faults.
    pub repaired: Option<Repaired>,
    /// The grammar with left recursion repaired too, if it has any.
    pub unwound: Option<Repaired>,
}

/// Rules that can start with one another.
pub(crate) struct Cycle {
    /// The rules, helpers included, in ascending order.
    pub rules: Vec<RuleId>,
    pub form: CycleForm,
    /// The error, still without its help.
    pub error: Diagnostic,
}

/// A program's BNF without its faults. Ids keep their meaning.
///
/// Each production that takes part in a fault starts with a new token, its *guard*, and each rule
/// that never ends has one more production that is only a guard. Guards of the first kind have no
/// name, and the others are named after their rule.
pub(crate) struct Repaired {
    pub grammar: Grammar,
    pub analysis: Analysis,
}

impl Repaired {
    pub fn new(builder: GrammarBuilder) -> Self {
        let grammar = builder.build();
        Self { analysis: Analysis::new(&grammar), grammar }
    }
}

/// Finds the faults of `program`, and repairs them if there are any.
pub(crate) fn check(program: &Program) -> Structure {
    let (mut mistakes, mut cycles) = (Vec::new(), Vec::new());
    let mut guarded = empty_repeats(program, &mut mistakes);
    let recursive = left_recursion(program, &mut cycles);
    let endless = endless_rules(program, &mut mistakes);
    for each in &recursive {
        guarded[each.production.index()] |= each.is_hidden;
    }
    let repaired = (guarded.contains(&true) || !endless.is_empty())
        .then(|| repair(program, &guarded, &endless));
    for each in &recursive {
        guarded[each.production.index()] = true;
    }
    let unwound = (!recursive.is_empty()).then(|| repair(program, &guarded, &endless));
    Structure { cycles, mistakes, repaired, unwound }
}

/// A production that lies on a left-recursive cycle.
struct Recursive {
    production: ProductionId,
    /// Whether the recursion is hidden: the recursive call follows a nullable prefix.
    is_hidden: bool,
}

/// For each production, whether it repeats, or makes optional, something that can be empty.
fn empty_repeats(program: &Program, diagnostics: &mut Vec<Diagnostic>) -> Vec<bool> {
    let Program { grammar, analysis, .. } = program;
    let mut faulty = vec![false; grammar.production_count()];
    let mut reported = HashSet::new();
    for production in grammar.productions() {
        let (rule, symbols) = (grammar.rule_of(production), grammar.symbols(production));
        if symbols.is_empty() || !analysis.nullable_of(symbols) {
            continue;
        }
        let (origin, body) = (program.origin(rule), program.production_origin(production));
        let (place, mistake) = match origin.kind {
            OriginKind::Optional(suffix)
                if symbols.len() == 1
                    && grammar.has_conditions()
                    && analysis.first_of(symbols).is_empty() =>
            {
                (suffix, conditions::optional_assertion(suffix, &body.text))
            }
            OriginKind::Optional(suffix) => {
                (suffix, say::optional_can_be_empty(suffix, &body.text, symbols.len() > 1))
            }
            // Only the loop of `**?` and `++?` ends in another row than itself.
            OriginKind::Loop(suffix) if symbols.last() != Some(&rule.into()) => {
                (suffix, say::separator_can_be_empty(suffix, program.written(symbols[0])))
            }
            OriginKind::Loop(suffix) => (suffix, say::repeat_can_be_empty(suffix, &body.text)),
            OriginKind::Operators => (body.place, say::operator_can_be_empty(body.place)),
            _ => continue,
        };
        faulty[production.index()] = true;
        if reported.insert(place) {
            diagnostics.push(mistake);
        }
    }
    faulty
}

fn left_recursion(program: &Program, cycles: &mut Vec<Cycle>) -> Vec<Recursive> {
    let Program { grammar, analysis, .. } = program;
    let mut faulty = Vec::new();
    for recursion in analysis.left_recursion() {
        let in_group = |symbol: &Symbol| {
            symbol.rule().is_some_and(|rule| recursion.rules.binary_search(&rule).is_ok())
        };
        for &production in recursion.rules.iter().flat_map(|&rule| grammar.alternatives(rule)) {
            let symbols = grammar.symbols(production);
            let solid = symbols.iter().position(|&symbol| !analysis.nullable_of(&[symbol]));
            let leading = &symbols[..solid.map_or(symbols.len(), |solid| solid + 1)];
            if let Some(at) = leading.iter().rposition(in_group) {
                faulty.push(Recursive { production, is_hidden: at > 0 });
            }
        }
        cycles.extend(explain_cycle(program, recursion));
    }
    faulty
}

/// `None` for a cycle of helpers alone. That is a loop over something empty, which has been reported.
fn explain_cycle(program: &Program, recursion: &LeftRecursion) -> Option<Cycle> {
    let (grammar, cycle) = (&program.grammar, &recursion.cycle);
    let mut steps = Vec::new();
    let mut passed = Vec::new();
    // Starting at a user's rule makes the last step a call of it.
    // The operand of a prefix operator calls the row of operands, which stands for the rule there.
    let is_operands = |rule| program.origin(rule).kind == OriginKind::Operand;
    let mut rules = cycle.iter().map(|&(production, _)| grammar.rule_of(production));
    let first = rules.clone().position(|rule| program.is_declared(rule));
    let first = first.or_else(|| rules.position(is_operands));
    let (before, from) = cycle.split_at(first?);
    for &(production, position) in from.iter().chain(before) {
        let symbols = grammar.symbols(production);
        passed.extend(symbols[..position].iter().map(|&symbol| program.written(symbol)));
        let is_helper = !program.is_declared(grammar.rule_of(production));
        let is_written =
            |&callee: &_| program.is_declared(callee) || is_helper && is_operands(callee);
        if let Some(callee) = symbols[position].rule().filter(is_written) {
            steps.push(say::CycleStep {
                caller: program.owner_name(grammar.rule_of(production)),
                callee: program.owner_name(callee),
                place: program.place_of((production, position)),
                after_empty: std::mem::take(&mut passed),
            });
        }
    }
    let form = if recursion.rules.iter().all(|&rule| !program.analysis.terminates(rule)) {
        CycleForm::Endless
    } else if steps.iter().any(|step| !step.after_empty.is_empty()) {
        CycleForm::Hidden
    } else if steps.len() > 1 {
        CycleForm::Indirect
    } else {
        CycleForm::Direct
    };
    Some(Cycle { rules: recursion.rules.clone(), form, error: say::left_recursion(&steps) })
}

/// The rules that derive no finite input. One that only depends on such a rule is not reported.
fn endless_rules(program: &Program, diagnostics: &mut Vec<Diagnostic>) -> Vec<RuleId> {
    let Program { grammar, analysis, .. } = program;
    for group in analysis.endless_groups(grammar) {
        if group.iter().any(|&rule| analysis.is_left_recursive(rule)) {
            continue;
        }
        let mut rows = group.clone();
        rows.sort_by_key(|&row| program.origin(row).owner);
        rows.dedup_by_key(|row| program.origin(*row).owner);
        let names: Vec<_> = rows.iter().map(|&row| program.owner_name(row)).collect();
        let own = program.beside(rows[0], program.owner(rows[0]).id).unwrap_or(rows[0]);
        let place = program.origin(own).place;
        diagnostics.push(say::never_ends(place, &names));
    }
    grammar.rules().filter(|&rule| !analysis.terminates(rule)).collect()
}

fn repair(program: &Program, guarded: &[bool], endless: &[RuleId]) -> Repaired {
    let original = &program.grammar;
    let mut builder = with_same_names(original);
    for production in original.productions() {
        let guard = guarded[production.index()].then(|| Symbol::Token(builder.token("")));
        let symbols = guard.into_iter().chain(original.symbols(production).iter().copied());
        copy_production(original, &mut builder, production, symbols);
    }
    for &rule in endless {
        let guard = builder.token(program.owner_name(rule));
        builder.production(rule, [guard.into()]);
    }
    Repaired::new(builder)
}
