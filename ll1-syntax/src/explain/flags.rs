//! How flags bear on a conflict.

use ll1_core::{Example, ProductionId, RuleId};

use super::Facts;
use crate::ast::print::Shape;
use crate::program::flags::{Flags, Switches};
use crate::validate::declarations::changes_flags_of;

/// Each flag that the conflict between `productions` needs, and whether it must be on. `rows` has the rows of all
/// conflicts with its cause, its own first.
///
/// Those are the flags that the alternatives in its `example` test, and those on which the copies that
/// have the conflict agree, and differ from some other.
pub(super) fn needed(
    Facts { syntax, program, .. }: Facts<'_>,
    rows: &[RuleId],
    productions: [ProductionId; 2],
    example: Option<&Example>,
) -> Vec<(String, bool)> {
    let chains = example.into_iter().flat_map(|Example { choices, follow_chain, .. }| {
        [follow_chain, &choices[0].first_chain, &choices[1].first_chain]
    });
    let used = productions.into_iter().chain(chains.flatten().map(|step| step.0));
    let origins = used.filter_map(|each| program.production_origins.get(each.index()));
    let mut needed = origins.fold(Switches::default(), |all, origin| origin.condition.then(all));

    let own = program.origin(rows[0]);
    let copies = rows.iter().map(|&row| program.origin(row)).filter(|each| each.row == own.row);
    let varying = |settings: &mut dyn Iterator<Item = Flags>| {
        settings.fold(0, |varying, flags| varying | flags ^ own.flags)
    };
    let telling = varying(&mut program.settings(own.owner).iter().copied())
        & !varying(&mut copies.map(|each| each.flags));
    needed = Switches { on: own.flags & telling, off: !own.flags & telling }.then(needed);

    let flags =
        (0..Flags::BITS).zip(&syntax.flags).filter(|(bit, _)| needed.mask() >> bit & 1 == 1);
    flags.map(|(bit, name)| (name.text.clone(), needed.on >> bit & 1 == 1)).collect()
}

/// The last item of the operator that `production` stands for, if only a change of flags keeps it from being an operand.
pub(super) fn false_operand(
    Facts { syntax, program, .. }: Facts<'_>,
    production: ProductionId,
) -> Option<String> {
    let place = program.production_origin(production).place;
    let operator = syntax
        .alternative_at(place)
        .filter(|each| each.place == place && each.has_left_operand())?;
    let last = &operator.items.last()?.expr;
    changes_flags_of(&syntax.rules[syntax.rule_at(place)], last).then(|| Shape(last).to_string())
}
