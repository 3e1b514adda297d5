//! Compiles tail-recursive rules, mutually recursive ones too, to loops.
//!
//! If no action waits for the tail call, the call is a jump. Otherwise the loop has two halves.
//! `down` matches each alternative up to its tail call and pushes what its action needs on a `Vec`.
//! `back` pops those frames and runs the actions, innermost first, as recursion would.

use ll1_syntax::program::calls::branch_tail_calls;
use ll1_syntax::program::{Branch, Choice, End, Finish, Item, ItemKind};
use ll1_syntax::rust::variables::mentions;
use proc_macro2::{Ident, Span, TokenStream};

use super::actions::{self, numbered};
use super::choices::Leaf;
use super::conditions::change_flags;
use super::functions::Function;
use super::{Emitter, Goal, Situation};
use crate::user_code::may_go_on;

/// The code of an item or alternative that may end in a tail call of the loop.
struct Halves {
    /// Matches it up to the call. Its value is a *frame*: what `back` needs.
    down: TokenStream,
    /// Makes its value from the variable `frame`, and from `result` if there was a call.
    back: TokenStream,
}

impl<'grammar> Emitter<'grammar> {
    /// Defines the functions of `members`, which tail-call one another.
    pub(super) fn loop_functions(&mut self, members: &[usize]) {
        let keeps_nothing = members.iter().all(|&member| {
            let rule = &self.program.rules[member];
            let waiting = self.finishes_around_call(member, &rule.body, true);
            rule.value_type.is_none() && waiting.iter().all(|finish| finish.action.is_none())
        });
        let types: Vec<_> = members.iter().map(|&member| self.value_type(member)).collect();
        let value_type = if keeps_nothing { types[0].clone() } else { sum_type(&types) };
        let body = match keeps_nothing {
            true => self.jumping(members),
            false => self.unwinding(members, &value_type),
        };
        let flags = self.signature.has_flags.then(|| quote_mixed!(let mut flags = flags;));
        let body = quote_mixed!(#flags #body);
        let lints = members.iter().map(|&member| self.lints(member));
        let whole = Function { attributes: lints.collect(), value_type, ..Function::default() };
        if let [only] = members {
            let body = quote_mixed!(let mut rule = 0; #body);
            return self.define(&self.function_name(*only), whole, &body);
        }

        let name = self.loop_name(members[0]);
        let parameters = quote_mixed!(mut rule: __ll1::usize,);
        self.define(&name, Function { parameters, ..whole }, &body);
        for (index, (&member, value_type)) in members.iter().zip(types).enumerate() {
            let mut call = self.signature.call(&name, &quote_mixed!(#index,));
            if !keeps_nothing {
                let own = variant(index, members.len(), quote_mixed!(value));
                call = quote_mixed!(match #call? { #own => __ll1::Ok(value), _ => __ll1::unreachable!() });
            }
            let function = Function { value_type, ..Function::default() };
            self.define(&self.function_name(member), function, &call);
        }
    }

    /// A tail call that no action waits for, as a jump.
    pub(super) fn jump(&self, item: &Item, callee: usize) -> TokenStream {
        let ((index, _), (_, link)) = (self.place_in_loop(callee), self.chain_limit());
        let (record, flags) = (self.record_jump(item), change_flags(item.change));
        may_go_on(&quote_mixed!({ #link #record #flags rule = #index; continue 'rules; }))
    }

    /// The body of a loop in which no action waits for a tail call.
    fn jumping(&mut self, members: &[usize]) -> TokenStream {
        let bodies = members.iter().map(|&member| {
            self.rule = member;
            let situation = Situation { may_jump: true, ..Situation::of_rule() };
            self.choice(&self.program.rules[member].body, &Goal::Unit, &situation)
        });
        let (body, (links, _)) = (by_rule(bodies.collect()), self.chain_limit());
        if self.signature.records() {
            return quote_mixed! {
                let count = p.tail_calls();
                'rules: loop { let last = #body; return p.unwind(count, last); }
            };
        }
        quote_mixed!(#links 'rules: loop { #body; return __ll1::Ok(()); })
    }

    /// The body of a loop with a `down` half and a `back` half.
    fn unwinding(&mut self, members: &[usize], value_type: &TokenStream) -> TokenStream {
        let (mut downs, mut backs) = (Vec::new(), Vec::new());
        for (index, &member) in members.iter().enumerate() {
            self.rule = member;
            let rule = &self.program.rules[member];
            let Halves { down, back } = self.choice_halves(&rule.body, &Goal::of_rule(rule), true);
            let own = |inner| variant(index, members.len(), inner);
            let (frame, value) = (own(quote_mixed!(frame)), own(quote_mixed!(value)));
            downs.push(quote_mixed!({ let frame = #down; #frame }));
            backs.push(quote_mixed!(#frame => { let value = #back; #value }));
        }
        let (down, (links, link)) = (by_rule(downs), self.chain_limit());
        if self.loop_recovers(members[0]) {
            return self.recovering_loop(members, value_type, &down, &backs);
        }
        quote_mixed! {
            #links
            let mut pending = __ll1::Vec::new();
            let mut result: __ll1::Option<#value_type> = 'rules: loop {
                let mut called = false;
                let frame = #down;
                pending.push(frame);
                if !called { break __ll1::None; }
                #link
            };
            while let __ll1::Some(frame) = pending.pop() {
                result = __ll1::Some(match frame { #(#backs)* });
            }
            match result { __ll1::Some(value) => __ll1::Ok(value), __ll1::None => __ll1::unreachable!() }
        }
    }

    /// The halves of `choice`. A top-level alternative with no tail call needs no frame: it leaves
    /// the `down` loop with its value.
    fn choice_halves(&mut self, choice: &'grammar Choice, goal: &Goal, is_rule: bool) -> Halves {
        let leaves = leaves(choice);
        let frames =
            leaves.iter().filter(|leaf| !is_rule || self.has_tail_call(self.rule, leaf)).count();
        let mut arms = Vec::new();
        let down = self.choice_with(choice, goal, &Situation::default(), &mut |this, leaf| {
            if is_rule && !this.has_tail_call(this.rule, leaf.branch) {
                let (index, count) = this.place_in_loop(this.rule);
                let value = this.leaf(&leaf, goal);
                let own = variant(index, count, quote_mixed!(value));
                let leave = match this.loop_recovers(this.rule) {
                    true => quote_mixed!(return __ll1::Ok(__ll1::Either::Right(#own))),
                    false => quote_mixed!(break 'rules __ll1::Some(#own)),
                };
                return quote_mixed!({ let value = #value; #leave; });
            }
            let (Halves { down, back }, kept) = this.leaf_halves(&leaf, goal);
            let (names, patterns): (Vec<_>, Vec<_>) = kept.into_iter().unzip();
            let frame = variant(arms.len(), frames, quote_mixed!((#(#names,)*)));
            let pattern = variant(arms.len(), frames, quote_mixed!((#(#patterns,)*)));
            arms.push(quote_mixed!(#pattern => { #back }));
            quote_mixed!({ #down #frame })
        });
        Halves { down, back: quote_mixed!(match frame { #(#arms)* }) }
    }

    /// Statements for both halves, and the variables that pass between them, each as a name and a pattern.
    fn leaf_halves(
        &mut self,
        leaf: &Leaf<'grammar>,
        goal: &Goal,
    ) -> (Halves, Vec<(Ident, TokenStream)>) {
        let Leaf { branch, finish, matched, .. } = *leaf;
        let last = branch.items.last().filter(|_| self.has_tail_call(self.rule, branch));
        let count = branch.items.len() - usize::from(last.is_some());
        let mut down = self.steps(leaf, count, goal);

        let mut waiting = vec![finish];
        if let Some(inner) = last.and_then(inner_choice) {
            waiting.extend(self.finishes_around_call(self.rule, inner, false));
        }
        let is_needed = |name: &Ident| {
            let name = name.to_string();
            let mut actions = waiting.iter().filter_map(|finish| finish.action.as_ref());
            actions::passes_item_on(finish, goal)
                || actions.any(|action| mentions(action.stream(), &name))
        };
        let holders =
            (0..matched + count).filter_map(|position| actions::holder(finish, position, goal));
        let needed: Vec<_> = holders.filter(|holder| is_needed(&holder.name)).collect();
        // A `mut` binding is declared in both halves, and may be changed in only one.
        let mutable = needed.iter().filter(|holder| holder.is_mutable).map(|holder| &holder.name);
        let mut back = quote_mixed!(#(let _ = &mut #mutable;)*);
        down.extend(back.clone());
        let mut kept: Vec<_> =
            needed.into_iter().map(|holder| (holder.name, holder.pattern)).collect();
        let mut keep = |name: Ident| kept.push((name.clone(), quote_mixed!(#name)));
        if actions::needs_start(finish) {
            keep(Ident::new("start", Span::mixed_site()));
        }

        if let Some(last) = last {
            let position = matched + count;
            if let Some(start) = actions::note_start(finish, position, goal) {
                down.extend(start);
                keep(numbered("start", position));
            }
            let inner = self.item_halves(last, &actions::item_goal(finish, position, goal));
            let inner_down = inner.down;
            down.extend(quote_mixed!(let frame = #inner_down;));
            keep(Ident::new("frame", Span::mixed_site()));
            back.extend(actions::bind(finish, position, goal, &inner.back));
        }
        back.extend(actions::value(finish, goal, &self.signature.error));
        (Halves { down, back }, kept)
    }

    /// The halves of `item`: a call of the loop, or a group or an optional item that can end in one.
    fn item_halves(&mut self, item: &'grammar Item, goal: &Goal) -> Halves {
        let value = goal.is_taken().then(|| quote_mixed!(value));
        match &item.kind {
            &ItemKind::Call(callee) => {
                let (index, count) = self.place_in_loop(callee);
                let own = variant(index, count, quote_mixed!(value));
                let flags = change_flags(item.change);
                Halves {
                    down: quote_mixed!({ #flags rule = #index; called = true; }),
                    back: quote_mixed! {
                        match result.take() { __ll1::Some(#own) => { #value } _ => __ll1::unreachable!() }
                    },
                }
            }
            ItemKind::Group(choice) => self.choice_halves(choice, goal, false),
            ItemKind::Repeat(repeat) => {
                let Halves { down, back } =
                    self.item_halves(&repeat.item, &Goal::taken_if(goal.is_taken()));
                let back = quote_mixed! {
                    let value = match frame {
                        __ll1::Some(frame) => { let value = #back; __ll1::Some(value) }
                        __ll1::None => __ll1::None,
                    };
                };
                let present = quote_mixed!(let value = #down; __ll1::Some(value));
                let down = self.optional(repeat, present, Some(quote_mixed!(__ll1::None)));
                Halves { down, back: quote_mixed!({ #back #value }) }
            }
            ItemKind::Token(_) | ItemKind::Operand(_) | ItemKind::Assertion => {
                unreachable!("none of these ends in a call")
            }
        }
    }

    /// Whether `branch`, a part of `rule`, can end in a call of the rule's loop.
    fn has_tail_call(&self, rule: usize, branch: &Branch) -> bool {
        branch_tail_calls(branch).iter().any(|&callee| self.calls.share_loop(rule, callee))
    }

    /// The alternatives of `choice` that can end in a tail call, and those nested in them. Unless
    /// `only_calling` is set, the other alternatives of those choices are included too.
    fn finishes_around_call(
        &self,
        rule: usize,
        choice: &'grammar Choice,
        only_calling: bool,
    ) -> Vec<&'grammar Finish> {
        let mut finishes = Vec::new();
        for leaf in leaves(choice) {
            let last = leaf.items.last().filter(|_| self.has_tail_call(rule, leaf));
            if last.is_some() || !only_calling {
                finishes.extend(leaf.finishes());
            }
            if let Some(inner) = last.and_then(inner_choice) {
                finishes.extend(self.finishes_around_call(rule, inner, only_calling));
            }
        }
        finishes
    }

    /// The index of `rule` in its loop, and how many rules the loop has.
    fn place_in_loop(&self, rule: usize) -> (usize, usize) {
        let members = self.loop_members(rule);
        (members.partition_point(|&member| member < rule), members.len())
    }
}

/// The branches of `choice` where only one alternative is left.
fn leaves(choice: &Choice) -> Vec<&Branch> {
    let of_branch = |branch| match branch {
        &Branch { end: End::Rest(ref rest), .. } => leaves(rest),
        leaf => vec![leaf],
    };
    choice.branches.iter().flat_map(of_branch).collect()
}

fn inner_choice(item: &Item) -> Option<&Choice> {
    match &item.kind {
        ItemKind::Group(choice) => Some(choice),
        ItemKind::Repeat(repeat) => inner_choice(&repeat.item),
        _ => None,
    }
}

/// Runs the one of `bodies` that the variable `rule` names.
pub(super) fn by_rule(mut bodies: Vec<TokenStream>) -> TokenStream {
    let (last, indices) = (bodies.pop(), 0..bodies.len());
    quote_mixed!(match rule { #(#indices => #bodies,)* _ => #last, })
}

/// A type that holds one of `types`: a balanced tree of `Either`.
fn sum_type(types: &[TokenStream]) -> TokenStream {
    if let [only] = types {
        return only.clone();
    }
    let (left, right) = types.split_at(types.len() / 2);
    let (left, right) = (sum_type(left), sum_type(right));
    quote_mixed!(__ll1::Either<#left, #right>)
}

/// `inner`, an expression or a pattern, as variant `index` of a [`sum_type`] of `count`.
pub(super) fn variant(index: usize, count: usize, inner: TokenStream) -> TokenStream {
    let half = count / 2;
    if count == 1 {
        inner
    } else if index < half {
        let inner = variant(index, half, inner);
        quote_mixed!(__ll1::Either::Left(#inner))
    } else {
        let inner = variant(index - half, count - half, inner);
        quote_mixed!(__ll1::Either::Right(#inner))
    }
}
