//! The functions of a rule.
//!
//! An alternative that calls other rules gets its own function. A debug build gives every temporary
//! its own stack slot, so this keeps a level of nesting from paying for the alternatives that it
//! does not use. An optimised build inlines the functions again where that pays.

use ll1_syntax::program::{Branch, End, Item, ItemKind};
use proc_macro2::{Ident, TokenStream};

use super::names::entry_name;
use super::{Emitter, Goal, Situation, actions};
use crate::signature::{Input, Mode, Signature};

/// A rule is inlined only if its call-free alternatives, times its call sites, are at most this
/// many.
const MAX_INLINED_ALTERNATIVES: usize = 24;

/// The parts in which generated functions differ.
#[derive(Default)]
pub(super) struct Function {
    pub attributes: TokenStream,
    /// Its extra parameters, each with a trailing comma.
    pub parameters: TokenStream,
    pub value_type: TokenStream,
}

impl<'grammar> Emitter<'grammar> {
    /// Defines the functions of a rule that is not tail-recursive.
    pub(super) fn rule_functions(&mut self, index: usize) {
        self.rule = index;
        let rule = &self.program.rules[index];
        let mut function = self.part_of_rule();
        let body = if let Some(operators) = &rule.operators {
            function.parameters = quote_mixed!(loosest: __ll1::usize,);
            self.operator_loop(rule, operators)
        } else {
            let is_inlined = self.is_inlined(index);
            if is_inlined {
                function.attributes.extend(always_inline());
            } else if self.calls.call_counts[index] == 0 {
                // In its entry function, which is its only caller, the parser's state can stay in registers.
                function.attributes.extend(quote_mixed!(#[inline]));
            }
            let situation =
                Situation { defers: self.deferral.of_rule(index), ..Situation::of_rule() };
            let choice = self.rule_choice(&situation, is_inlined);
            self.recovering(index, choice)
        };
        self.define(&self.function_name(index), function, &body);
    }

    /// Whether a rule is inlined. Inlining pays for a rule with both call-free and nesting alternatives, such
    /// as a JSON value, since the call-free ones then cost no call. It also pays for a rule that matches at
    /// most one token, which is less work than its call.
    fn is_inlined(&self, index: usize) -> bool {
        let rule = &self.program.rules[index];
        let leaves = rule.body.branches.iter().filter(|branch| !makes_calls(branch)).count();
        rule.operators.is_none()
            && (leaves < rule.body.branches.len()
                || rule.body.branches.iter().all(is_one_token_at_most))
            && (1..=MAX_INLINED_ALTERNATIVES).contains(&(leaves * self.calls.call_counts[index]))
    }

    /// Whether `branch` only calls a rule that stays out of line, or picks among such calls. Such a branch
    /// is too small to be worth a call of its own.
    fn only_forwards(&self, branch: &Branch) -> bool {
        let ([item], End::Finish(_)) = (&branch.items[..], &branch.end) else { return false };
        match &item.kind {
            ItemKind::Call(callee) => !self.is_inlined(*callee),
            ItemKind::Group(choice) => choice.branches.iter().all(|each| self.only_forwards(each)),
            _ => false,
        }
    }

    /// Defines what the entry function of a `pub` rule calls.
    pub(super) fn entry_function(&mut self, index: usize) {
        self.rule = index;
        let rule = &self.program.rules[index];
        let mut body = self.call_function(index, 0);
        if self.deferral.of_rule(index) {
            let advance = match self.signature.is_contextual {
                true => quote_mixed!(p.advance_in(follow);),
                false => quote_mixed!(p.advance();),
            };
            body = quote_mixed!(let value = #body?; if is_whole { #advance } __ll1::Ok(value));
        } else if self.outline.analysis.nullable(rule.id) && self.signature.mode == Mode::Parse {
            let first =
                |row| self.program.table.row_tokens(row).difference(&self.tokens_left_by_forks());
            let at_first = self.is_in(&|flags| {
                self.program.row_in(rule.id, flags).filter(|_| flags == 0).map(first)
            });
            body = quote_mixed!(if !is_whole && !#at_first { p.empty_prefix(); } #body);
        }
        if self.contexts.as_ref().is_some_and(|names| names.contexts.has_no_skip) {
            body = quote_mixed!(let result = { #body }; p.allow_spacing(); result);
        }
        let function = Function {
            attributes: quote_mixed!(#[inline]),
            parameters: quote_mixed!(is_whole: __ll1::bool,),
            value_type: self.value_type(index),
        };
        self.define(&entry_name(self.declaration(index)), function, &body);
    }

    /// An expression for the `Result` of one alternative of the current rule's body.
    pub(super) fn rule_choice(&mut self, situation: &Situation, is_inlined: bool) -> TokenStream {
        let rule = &self.program.rules[self.rule];
        let goal = Goal::of_rule(rule);
        let is_whole = rule.body.branches.len() == 1 && rule.operators.is_none();
        self.dispatch(&rule.body, situation, &mut |this, branch, situation| {
            let start = actions::start(std::slice::from_ref(branch));
            let body = this.branch(branch, 0, &goal, situation, &mut |this, mut leaf| {
                // An operand's action runs before the operator after it is fetched.
                let last = leaf.branch.items.last().filter(|last| this.deferral.of_item(last));
                if last.is_some() && rule.operators.is_some() && !leaf.situation.defers {
                    leaf.situation.defers = true;
                    let value = this.leaf(&leaf, &goal);
                    let advance = this.advance_to_operator(rule);
                    return quote_mixed!({ let value = #value; #advance __ll1::Ok(value) });
                }
                let value = this.leaf(&leaf, &goal);
                quote_mixed!(__ll1::Ok(#value))
            });
            if is_whole || !makes_calls(branch) {
                return quote_mixed!({ #start #body });
            }
            let (name, mut function) = (this.branch_name(branch), this.part_of_rule());
            if is_inlined {
                function.attributes.extend(match this.only_forwards(branch) {
                    true => always_inline(),
                    false => quote_mixed!(#[inline(never)]),
                });
            }
            this.define(&name, function, &quote_mixed!(#start #body));
            this.signature.call(&name, &TokenStream::new())
        })
    }

    /// A function that holds actions of the current rule, and returns its type.
    pub(super) fn part_of_rule(&self) -> Function {
        let (attributes, value_type) = (self.lints(self.rule), self.value_type(self.rule));
        Function { attributes, value_type, ..Function::default() }
    }

    /// The lint attributes of `rule`, which are meant for its actions.
    pub(super) fn lints(&self, rule: usize) -> TokenStream {
        let lints = &self.declaration(rule).attributes.lints;
        if self.signature.records() { TokenStream::new() } else { lints.clone() }
    }

    pub(super) fn define(&mut self, name: &Ident, function: Function, body: &TokenStream) {
        let Signature { generics, error, rule_parameters, touch, input, .. } = self.signature;
        let (generics, where_clause) = generics.split();
        let has_views = self.has_views();
        let (error, trivia) = match self.signature.records() {
            true => (quote_mixed!(E), Some(quote_mixed!(, __ll1::Recorder<#has_views>))),
            false => (error.path(), None),
        };
        let Function { attributes, parameters: own, value_type } = function;
        let is_contextual = self.signature.is_contextual;
        let keeps_tokens = !self.signature.is_plain;
        let follow = is_contextual.then(|| quote_mixed!(follow: &__Follow,));
        let flags = self.signature.has_flags.then(|| quote_mixed!(flags: __ll1::u16,));
        let source = match input {
            Input::Text(text) if self.signature.replays() => {
                quote_mixed!(__ll1::Replay<'input, #text, (), #error>)
            }
            Input::Tokens(token) if self.signature.replays() => {
                quote_mixed!(__ll1::Replay<'static, (), #token, #error>)
            }
            Input::Text(_) if is_contextual => {
                quote_mixed!(__ll1::ContextualText<'input, super::__lexer::Scanners #trivia>)
            }
            Input::Text(_) => quote_mixed!(__ll1::Text<'input, super::__lexer::Lexer #trivia>),
            Input::Tokens(token) => {
                quote_mixed!(__ll1::External<'_, #token, #error, #keeps_tokens>)
            }
        };
        self.functions.extend(quote_mixed! {
            #attributes
            pub(super) fn #name<#generics>(
                p: &mut __Parser<#source, #error>, depth: __ll1::Depth, #follow #flags #own #rule_parameters
            ) -> __Parsed<#value_type> #where_clause {
                #touch
                #body
            }
        });
    }

    /// A call of the function for `rule`. If the rule has operators, the call takes those from `rank` up.
    pub(super) fn call_function(&self, rule: usize, rank: usize) -> TokenStream {
        let rank = self.program.rules[rule].operators.as_ref().map(|_| quote_mixed!(#rank,));
        self.signature.call(&self.function_name(rule), &quote_mixed!(#rank))
    }
}

/// The attribute that forces a function inline, in an optimised build only.
fn always_inline() -> TokenStream {
    quote_mixed!(#[cfg_attr(not(debug_assertions), inline(always))])
}

fn makes_calls(branch: &Branch) -> bool {
    let mut found = false;
    branch.walk(&mut |item| found |= matches!(item.kind, ItemKind::Call(_) | ItemKind::Operand(_)));
    found
}

fn is_one_token_at_most(branch: &Branch) -> bool {
    matches!(
        (&branch.items[..], &branch.end),
        ([] | [Item { kind: ItemKind::Token(_), .. }], End::Finish(_))
    )
}
