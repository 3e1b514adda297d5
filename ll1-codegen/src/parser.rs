//! The typed parser: one recursive-descent function for each rule, which branches on the rule's row
//! of the table.
//!
//! The rows are those of [`ll1_core::Table`], each compiled to a `match` on constants. A row's default
//! production, which is nullable, is the `_` arm and does not test FOLLOW. A wrong token is then rejected
//! later, at the same position, and by then every row that could have taken a token there has been
//! recorded for the error.

mod actions;
mod choices;
mod conditions;
mod contexts;
mod deferral;
mod forks;
mod functions;
mod items;
mod loops;
mod names;
mod nodes;
mod operators;
mod recovery;
mod repeats;
mod rows;
mod usage;

use ll1_core::TokenSet;
use ll1_syntax::program::calls::Calls;
use ll1_syntax::program::flags::Analysed;
use ll1_syntax::program::{Finish, Program, Rule};
use ll1_syntax::table::Table;
use ll1_syntax::{Checked, ast};
use proc_macro2::TokenStream;

use crate::lexer::Guide;
use crate::signature::Signature;
use crate::user_code;
use contexts::ContextNames;
pub use contexts::entry_contexts;
use deferral::Deferral;
use names::Names;
use rows::Rows;

pub fn expand(
    checked: &Checked,
    signature: &Signature,
    calls: &Calls,
    table: &Table,
    guide: &Guide,
) -> TokenStream {
    let program = &checked.program;
    let contexts = table.contexts.as_ref().filter(|_| signature.is_contextual);
    let mut emitter = Emitter {
        checked,
        program,
        outline: program.outline(),
        signature,
        calls,
        deferral: Deferral::new(program, calls),
        names: Names::new(checked),
        guide,
        table,
        contexts: contexts.map(|contexts| ContextNames::new(program, contexts)),
        rows: Rows::new(program),
        lists: 0,
        functions: TokenStream::new(),
        rule: 0,
        operator_rank: None,
        recorded_finish: None,
        first_alternatives: checked.syntax.first_alternatives(),
        has_one_node: Vec::new(),
    };
    if signature.records() {
        emitter.has_one_node = emitter.rules_with_one_node();
    }
    for (index, rule) in program.rules.iter().enumerate() {
        if !rule.inline && calls.loop_of[index].is_none() {
            emitter.rule_functions(index);
        }
        if emitter.declaration(index).visibility.is_some() {
            emitter.entry_function(index);
        }
    }
    for members in &calls.loops {
        emitter.loop_functions(members);
    }

    let limits = match signature.records() {
        true => quote_mixed!(__ll1::RECORDING_LIMITS),
        false => quote_mixed!(super::__entries::__LIMITS),
    };
    let (row_count, rows) = (emitter.rows.len(), emitter.rows.flattened());
    let row_names = emitter.rows.constants();
    let contexts = emitter.contexts.as_ref().map(|contexts| contexts.constants(checked));
    let aid = if signature.is_plain { quote_mixed!(()) } else { quote_mixed!(__ll1::TableAid) };
    let usage = (!signature.records()).then(|| emitter.usage());
    let Emitter { lists, functions, .. } = emitter;
    let imports = guide.imports();
    let methods = [
        (!signature.is_plain).then(|| quote_mixed!(Deciding)),
        signature.is_contextual.then(|| quote_mixed!(InContext)),
        signature.records().then(|| quote_mixed!(Recording)),
        signature.replays().then(|| quote_mixed!(Replaying)),
    ];
    let methods = methods.iter().flatten();
    quote_mixed! {
        #(use self::__ll1::#methods as _;)*
        #imports
        #row_names
        #contexts

        type __Parser<S, E> = __ll1::Parser<S, E, #row_count, #lists, #aid>;
        type __Parsed<T> = __ll1::Result<T, __ll1::Stop>;

        pub(super) static __CONFIG: __ll1::Config = __ll1::Config {
            vocabulary: &super::__VOCABULARY,
            rows: #rows,
            limits: #limits,
        };

        // Calls a closure as `FnOnce`. One called in place could not return a `&mut` that it has
        // captured.
        #[inline(always)]
        fn __once<T>(action: impl ::core::ops::FnOnce() -> T) -> T { action() }

        #functions
        #usage
    }
}

/// The call with which the entry function of `declaration`, a `pub` rule, starts to parse. The call
/// reads the token after the rule only if that token must be the end, or helps to decide.
pub fn call_from_entry(
    signature: &Signature,
    declaration: &ast::Rule,
    is_whole: bool,
) -> TokenStream {
    signature.first_call(&names::entry_name(declaration), &quote_mixed!(#is_whole,))
}

struct Emitter<'grammar> {
    checked: &'grammar Checked,
    program: &'grammar Program,
    /// The BNF that the code is written from.
    outline: Analysed<'grammar>,
    signature: &'grammar Signature,
    calls: &'grammar Calls,
    deferral: Deferral,
    names: Names,
    guide: &'grammar Guide,
    table: &'grammar Table,
    /// Present only if lexing depends on context.
    contexts: Option<ContextNames<'grammar>>,
    /// The sets that errors may have to name.
    rows: Rows<'grammar>,
    /// How many repetitions collect their items.
    lists: usize,
    /// The output so far.
    functions: TokenStream,
    /// The rule whose alternatives are being emitted.
    rule: usize,
    /// The rank of the operator being emitted.
    operator_rank: Option<usize>,
    /// When a tree is recorded: the alternative being emitted.
    recorded_finish: Option<&'grammar Finish>,
    /// The number of the first alternative of each rule in the source.
    first_alternatives: Vec<usize>,
    /// When a tree is recorded: for each rule, whether every match of it leaves exactly one node.
    has_one_node: Vec<bool>,
}

/// How the value of an item or an alternative is used.
#[derive(Clone)]
enum Goal {
    /// The value is unused. The code has type `()`.
    Drop,
    /// The value is that of a rule without a type, so an action must give `()`.
    Unit,
    /// The value is used, with this type, which may be `_`.
    Value(TokenStream),
}

/// What is known where some code starts to run.
#[derive(Clone, Default)]
struct Situation {
    /// The current token is one of these.
    current: Option<TokenSet>,
    /// For an item: the tokens that can come after it. They only guide the lexer.
    next: TokenSet,
    /// For a choice: the code after it will fetch the next token.
    defers: bool,
    /// This code is in tail position in a loop with no pending actions, so a call can be a jump.
    may_jump: bool,
    /// After a factored prefix: the positions of its items that are already bound.
    bound: Vec<usize>,
    /// No item of the rule has been matched yet.
    opens_rule: bool,
    /// When a tree is recorded: the alternative's node is open, or it is known to have none.
    has_settled_node: bool,
    /// The alternative has no node, so the caller will give its own address to all that it matches.
    is_named_by_caller: bool,
    /// The alternative is one token, whose leaf is written together with the node.
    is_twig: bool,
}

impl Goal {
    fn of_rule(rule: &Rule) -> Self {
        rule.value_type.as_ref().map(user_code::relocate_type).map_or(Self::Unit, Self::Value)
    }

    fn taken_if(taken: bool) -> Self {
        if taken { Self::Value(quote_mixed!(_)) } else { Self::Drop }
    }

    fn is_taken(&self) -> bool {
        matches!(self, Self::Value(_))
    }
}

impl Situation {
    fn of_rule() -> Self {
        Self { opens_rule: true, ..Self::default() }
    }

    fn at(&self, current: &TokenSet) -> Self {
        Self { current: Some(current.clone()), ..self.clone() }
    }
}

impl<'grammar> Emitter<'grammar> {
    /// The rule in the source that `rule` was lowered from.
    fn declaration(&self, rule: usize) -> &'grammar ast::Rule {
        &self.checked.syntax.rules[self.program.rules[rule].declaration]
    }

    /// The rules that run in one loop with `rule`, itself included. Empty if it is in no loop.
    fn loop_members(&self, rule: usize) -> &'grammar [usize] {
        self.calls.loop_of[rule].map_or(&[], |index| &self.calls.loops[index])
    }

    /// Whether the rule functions gather the expected tokens. If not, the machine finds a syntax error.
    fn gathers_expected(&self) -> bool {
        self.signature.is_plain && !self.signature.records()
    }

    /// Notes that a token of `set` could have come.
    fn pass(&mut self, set: &TokenSet) -> TokenStream {
        if !self.gathers_expected() {
            return TokenStream::new();
        }
        let row = self.rows.index(set);
        quote_mixed!(p.pass(#row);)
    }

    /// Stops, because a token of `set` had to come.
    fn fail(&mut self, set: &TokenSet) -> TokenStream {
        if !self.gathers_expected() {
            return quote_mixed!(return __ll1::Err(p.give_up()));
        }
        let row = self.rows.index(set);
        quote_mixed!(return __ll1::Err(p.fail(#row)))
    }

    /// The type that the functions of `rule` give.
    fn value_type(&self, rule: usize) -> TokenStream {
        match self.signature.records() {
            true => quote_mixed!(u16),
            false => user_code::value_type(self.program.rules[rule].value_type.as_ref()),
        }
    }

    /// With `max_chain`: a statement that declares the counter, and one that counts an iteration.
    fn chain_limit(&self) -> (Option<TokenStream>, Option<TokenStream>) {
        let counts = self.checked.syntax.options.max_chain.is_some() && !self.signature.records();
        let statements = (quote_mixed!(let mut links = 0;), quote_mixed!(p.link(&mut links)?;));
        counts.then_some(statements).unzip()
    }
}
