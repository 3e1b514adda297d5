//! Rewrites spelled-out lists that are not LL(1) to the equivalent list suffix.

use super::Proposal;
use super::factoring::edit_items;
use super::sequences::{Sequence, Sets, Unfolder, body, operand, repeated, same};
use crate::ast::{Count, Expr, Item, Repeat};
use crate::diagnostic::Place;
use crate::messages::fixes::{FixKind, Rewrite};

/// Rewrites the repetition at `place`, or the one that ends the rule called there, together with
/// what follows it.
///
/// `x ** s s?` matches a lone `s`, and `x **? s` does not. That shorter form is proposed only if
/// the list `is_narrowed`, and then no other is.
pub(super) fn as_list(sets: &Sets<'_>, place: Place, is_narrowed: bool) -> Option<Proposal> {
    let (index, mut rule) = sets.rule_at(place);
    let mut unfolder = Unfolder::new(sets, index);
    let (mut list, mut refuses_lone_separator) = (None, false);
    let rewrite = edit_items(&mut rule, place, &mut |items, at| {
        let at = unfolder.open_call(items, at)?;
        // `x (s x)* s?` could be mistaken for a list of `s` separated by `x`, so it is tried first.
        let mut folded = items.clone();
        list = Some(match trailing_separator(&mut folded, at) {
            Some((at, mut list)) => {
                *items = folded;
                refuses_lone_separator = list.count == Count::Any && is_narrowed;
                if list.count == Count::Any && !is_narrowed {
                    list.count = Count::AtLeastOne;
                    let whole = vec![Expr::repeat(list.clone()).into()];
                    let ways = vec![whole, body(list.separator.as_ref()?)];
                    items[at] = repeated(ways, Count::Optional);
                }
                list
            }
            None => last_item_apart(items, at)?,
        });
        Some(())
    })?;
    let list = list.filter(|_| refuses_lone_separator == is_narrowed)?;
    let kind = FixKind::List {
        rewrite: Rewrite { inlined: unfolder.inlined, ..rewrite },
        suffix: list.symbol(),
        trailing: list.trailing,
        refuses_lone_separator,
    };
    Some(Proposal { kind, rules: vec![(index, rule)] })
}

/// `x* x` becomes `x+`, `(x s)* x` becomes `x ++ s`, and `(x s)* x?` becomes `x **? s`.
fn last_item_apart(items: &mut Sequence, at: usize) -> Option<Repeat> {
    let source = items[at].expr.as_repeat().filter(|repeat| is_plain(repeat, Count::Any))?;
    let (round, after) = (body(&source.item), &items[at + 1..]);
    let comes_next =
        |wanted: &[Item]| after.get(..wanted.len()).is_some_and(|next| same(next, wanted));
    let (separator, item) = round.split_last()?;
    let (repeat, taken) = if comes_next(&round) {
        (Repeat { count: Count::AtLeastOne, ..source.clone() }, round.len())
    } else if !item.is_empty() && comes_next(item) {
        (list(item, separator), item.len())
    } else if is_optional(after.first()?, item) {
        (Repeat { count: Count::Any, trailing: true, ..list(item, separator) }, 1)
    } else {
        return None;
    };
    items.splice(at..=at + taken, [Expr::repeat(repeat.clone()).into()]);
    Some(trailing_separator(items, at).map_or(repeat, |(_, list)| list))
}

/// `x (s x)* s?` and `x ++ s s?` become `x ++? s`; an optional list becomes `x **? s`.
/// Gives the list with its position.
fn trailing_separator(items: &mut Sequence, at: usize) -> Option<(usize, Repeat)> {
    let at = fold_loop(items, at).unwrap_or(at);
    let mut repeat = items[at].expr.as_repeat()?.clone();
    if is_plain(&repeat, Count::Optional) {
        let mut inside = body(&repeat.item);
        let last = inside.len().checked_sub(1)?;
        fold_loop(&mut inside, last);
        let [only] = &inside[..] else { return None };
        repeat = Repeat { count: Count::Any, ..only.expr.as_repeat()?.clone() };
    }
    if repeat.trailing || !is_optional(items.get(at + 1)?, &body(repeat.separator.as_ref()?)) {
        return None;
    }
    repeat.trailing = true;
    items.splice(at..=at + 1, [Expr::repeat(repeat.clone()).into()]);
    Some((at, repeat))
}

/// `x x*` becomes `x+`, and `x (s x)*` becomes `x ++ s`. Gives the position of the result.
fn fold_loop(items: &mut Sequence, at: usize) -> Option<usize> {
    let source = items[at].expr.as_repeat().filter(|repeat| is_plain(repeat, Count::Any))?;
    let round = body(&source.item);
    let start_of = |wanted: &[Item]| {
        at.checked_sub(wanted.len()).filter(|&start| start < at && same(&items[start..at], wanted))
    };
    let (start, folded) = match start_of(&round) {
        Some(start) => (start, repeated(vec![round], Count::AtLeastOne)),
        None => {
            let (separator, item) = round.split_first()?;
            (start_of(item)?, Expr::repeat(list(item, separator)).into())
        }
    };
    items.splice(start..=at, [folded]);
    Some(start)
}

fn list(item: &[Item], separator: &Item) -> Repeat {
    Repeat {
        item: operand(vec![item.to_vec()]),
        count: Count::AtLeastOne,
        separator: Some(operand(vec![vec![separator.clone()]])),
        trailing: false,
        operator: Place::call_site(),
    }
}

fn is_plain(repeat: &Repeat, count: Count) -> bool {
    repeat.count == count && repeat.separator.is_none()
}

/// Whether `item` is `wanted` with a `?`.
fn is_optional(item: &Item, wanted: &[Item]) -> bool {
    let repeat = item.expr.as_repeat();
    repeat.is_some_and(|repeat| {
        is_plain(repeat, Count::Optional) && same(&body(&repeat.item), wanted)
    })
}
