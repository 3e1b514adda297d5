//! From the values of items to the value of an alternative: bindings, `$`, `@` and the action.
//!
//! Where an item's value cannot go straight into its binding, it waits in `item_N`, with its span
//! in `span_N`. `N` is its position in the alternative.

use ll1_syntax::ast::View;
use ll1_syntax::program::{Branch, Finish, Item, Use};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;

use super::Goal;
use crate::signature::error_type::ErrorType;
use crate::user_code::{Action, generated_at};

/// The variable that takes the value of an item.
pub(super) struct Holder {
    pub name: Ident,
    /// The name with its `mut`.
    pub pattern: TokenStream,
    pub is_mutable: bool,
}

pub(super) fn numbered(name: &str, position: usize) -> Ident {
    Ident::new(&format!("{name}_{position}"), Span::mixed_site())
}

/// The span for a value whose type errors should point at `user`. In an editor it is the macro's
/// span, since otherwise the name at `user` would resolve to this value.
fn value_span(user: Span) -> Span {
    if crate::editor::is_client() { Span::mixed_site() } else { generated_at(user) }
}

/// Notes where an alternative starts, if one of `branches` needs its span.
pub(super) fn start(branches: &[Branch]) -> Option<TokenStream> {
    let is_needed = branches.iter().any(|branch| branch.finishes().into_iter().any(needs_start));
    is_needed.then(|| quote_mixed!(let start = p.start();))
}

pub(super) fn needs_start(finish: &Finish) -> bool {
    let action = finish.action.as_ref().map(Action::new);
    action.is_some_and(|action| action.uses_span || action.may_fail)
}

/// Whether the value of the alternative is that of its only item.
pub(super) fn passes_item_on(finish: &Finish, goal: &Goal) -> bool {
    goal.is_taken() && finish.action.is_none() && finish.uses.len() == 1
}

/// The variable for the value of the item at `position`, if that value is used.
pub(super) fn holder(finish: &Finish, position: usize, goal: &Goal) -> Option<Holder> {
    match &finish.uses[position].binding {
        Some(binding) => {
            let name = binding.name.ident.clone();
            let mutable = binding.mutable.map(|span| quote_spanned!(span=> mut));
            Some(Holder {
                pattern: quote_mixed!(#mutable #name),
                name,
                is_mutable: mutable.is_some(),
            })
        }
        None => passes_item_on(finish, goal).then(|| {
            let name = Ident::new("only", value_span(finish.place.start));
            Holder { pattern: quote_mixed!(#name), name, is_mutable: false }
        }),
    }
}

/// The `$` and `@` on the item at `position`, for each alternative of `branch` that uses its value.
pub(super) fn views_taken<'grammar>(
    branch: &'grammar Branch,
    position: usize,
    goal: &Goal,
) -> Vec<&'grammar [View]> {
    let takers =
        branch.finishes().into_iter().filter(|finish| holder(finish, position, goal).is_some());
    takers.map(|finish| finish.uses[position].views.as_slice()).collect()
}

pub(super) fn item_goal(finish: &Finish, position: usize, goal: &Goal) -> Goal {
    let views = &finish.uses[position].views;
    if passes_item_on(finish, goal) && views.is_empty() {
        // Pass the expected type into a group, so that a mismatch is reported at its actions.
        return goal.clone();
    }
    Goal::taken_if(holder(finish, position, goal).is_some() && !views.contains(&View::Text))
}

/// Notes where the item at `position` starts, if its span is needed.
pub(super) fn note_start(finish: &Finish, position: usize, goal: &Goal) -> Option<TokenStream> {
    let start = numbered("start", position);
    let needed =
        !finish.uses[position].views.is_empty() && holder(finish, position, goal).is_some();
    needed.then(|| quote_mixed!(let #start = p.start();))
}

/// Runs `value`, the code of the item at `position`, and binds the result.
pub(super) fn bind(
    finish: &Finish,
    position: usize,
    goal: &Goal,
    value: &TokenStream,
) -> TokenStream {
    match holder(finish, position, goal) {
        None => quote_mixed!(#value;),
        Some(Holder { pattern, .. }) if finish.uses[position].views.is_empty() => {
            let touch = touch(&finish.uses[position]);
            quote_mixed!(let #pattern = #value; #touch)
        }
        Some(_) => {
            let [start, kept, span] =
                ["start", "item", "span"].map(|name| numbered(name, position));
            let bound = bind_shared(finish, position, goal);
            quote_mixed!(let #kept = #value; let #span = p.span(#start); #bound)
        }
    }
}

/// Runs `value`, the code of an item of a factored prefix, and stores it in the numbered variables.
/// `views` are those of [`views_taken`].
pub(super) fn store_shared(position: usize, views: &[&[View]], value: &TokenStream) -> TokenStream {
    let [start, kept, span] = ["start", "item", "span"].map(|name| numbered(name, position));
    match views.iter().all(|views| views.is_empty()) {
        true => quote_mixed!(let #kept = #value;),
        false => {
            quote_mixed!(let #start = p.start(); let #kept = #value; let #span = p.span(#start);)
        }
    }
}

/// Binds the item at `position`, which waits in its numbered variables.
pub(super) fn bind_shared(finish: &Finish, position: usize, goal: &Goal) -> TokenStream {
    let Some(Holder { pattern, .. }) = holder(finish, position, goal) else {
        return TokenStream::new();
    };
    let (kept, span) = (numbered("item", position), numbered("span", position));
    let views = finish.uses[position].views.iter();
    let value = views.rfold(quote_mixed!(#kept), |value, view| match view {
        View::Text => quote_mixed!(p.text(__ll1::Clone::clone(&#span))),
        View::Spanned => {
            quote_mixed!(__ll1::Spanned { value: #value, span: __ll1::Clone::clone(&#span) })
        }
    });
    let touch = touch(&finish.uses[position]);
    quote_mixed!(let #pattern = #value; #touch)
}

/// A statement that uses a binding which is also a method of a view, so that rustc does not call it
/// unused. An action that seems to mention the binding may only mean a field of that name.
fn touch(item: &Use) -> Option<TokenStream> {
    let variable = &item.binding.as_ref().filter(|_| item.name.is_some())?.name.ident;
    Some(quote_mixed!(let _ = &#variable;))
}

/// Binds the shared item at `position` before the alternatives of `branch` part, if an action in
/// `later` uses it and they all bind it alike.
pub(super) fn bind_early(branch: &Branch, position: usize, later: &Item) -> Option<TokenStream> {
    let finishes = branch.finishes();
    let meaning = |finish: &Finish| {
        let Use { binding, views, .. } = &finish.uses[position];
        binding.as_ref().map(|binding| (binding.name.text.clone(), views.clone()))
    };
    let common = meaning(finishes[0]).filter(|(name, _)| later.mentions(name))?;
    if finishes.iter().any(|finish| meaning(finish).as_ref() != Some(&common)) {
        return None;
    }
    let is_mutable = |finish: &&Finish| {
        finish.uses[position].binding.as_ref().is_some_and(|binding| binding.mutable.is_some())
    };
    let representative = finishes.iter().copied().find(is_mutable).unwrap_or(finishes[0]);
    Some(bind_shared(representative, position, &Goal::Drop))
}

/// The end of a block whose value is the alternative's, once its items are bound.
pub(super) fn value(finish: &Finish, goal: &Goal, error: &ErrorType) -> TokenStream {
    let value_type = match goal {
        Goal::Drop => quote_mixed!(_),
        Goal::Unit => quote_mixed!(()),
        Goal::Value(value_type) => value_type.clone(),
    };
    // Where the alternatives of a group differ in type, rustc points at this variable.
    let source = finish.action.as_ref().map_or(finish.place.start, |action| action.span());
    let result = goal.is_taken().then(|| Ident::new("value", value_span(source)));
    let Some(action) = finish.action.as_ref().map(Action::new) else {
        if !goal.is_taken() {
            return TokenStream::new();
        }
        let given = match finish.uses.len() {
            1 => holder(finish, 0, goal).map(|Holder { name, .. }| quote_mixed!(#name)),
            _ => Some(quote_spanned!(value_span(finish.place.start)=> ())),
        };
        return quote_mixed!(let value: #value_type = #given; #result);
    };
    let Action { block, uses_span, may_fail } = action;
    // Unlike a `Range`, a pair is `Copy`, so it stays usable after a `move` closure captures it.
    let span = uses_span
        .then(|| quote_mixed!(let span = p.span(start); let span = (span.start, span.end);));
    if !may_fail {
        return quote_mixed!(#span let value: #value_type = #block; #result);
    }
    let error = error.path();
    quote_mixed! {
        #span
        let outcome = __once(|| -> __ll1::Result<#value_type, #error> {
            let value: #value_type = #block;
            __ll1::Ok(value)
        });
        let value = match outcome {
            __ll1::Ok(value) => value,
            __ll1::Err(error) => return __ll1::Err(p.reject(error, start)),
        };
        #result
    }
}
