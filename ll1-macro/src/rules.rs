//! One function for each rule: recursive descent that picks its way by the rule's row of the table.
//!
//! A row is compiled to a `match` on constants. An alternative that can be empty is the `_` arm
//! and does not test FOLLOW: a wrong token is then met a little later, at the same position, and
//! by then every row that could have taken a token there has been noted for the error.

mod actions;
mod choices;
mod items;
mod loops;
mod operators;

use ll1_core::TokenSet;
use ll1_syntax::program::{Program, Rule};
use ll1_syntax::{Checked, ast};
use proc_macro2::{Ident, Span, TokenStream};

use crate::calls::Calls;
use crate::kinds::{self, SetList};
use crate::signature::{Input, Signature};
use crate::user_code;

const DEFAULT_MAX_DEPTH: usize = 512;
const DEFAULT_MAX_STACK: usize = 1 << 20;

pub fn expand(checked: &Checked, signature: &Signature) -> TokenStream {
    let program = &checked.program;
    let calls = Calls::new(program);
    let mut emitter = Emitter {
        checked,
        program,
        signature,
        calls: &calls,
        rows: SetList::default(),
        rule: 0,
        operator_rank: None,
    };
    let mut functions = TokenStream::new();
    for (index, rule) in program.rules.iter().enumerate() {
        if !rule.inline && calls.loop_of[index].is_none() {
            functions.extend(emitter.rule_function(index));
        }
    }
    for members in &calls.loops {
        functions.extend(emitter.loop_functions(members));
    }

    let options = &checked.syntax.options;
    let limit =
        |given: &Option<TokenStream>, default| given.as_ref().map_or(default, user_code::relocate);
    let depth = limit(&options.max_depth, code!(#DEFAULT_MAX_DEPTH));
    let stack = limit(&options.max_stack, code!(#DEFAULT_MAX_STACK));
    let chain = limit(&options.max_chain, code!(__ll1::usize::MAX));
    let (row_count, rows) = (emitter.rows.sets.len(), emitter.rows.slices(program));
    code! {
        type __Parser<S> = __ll1::Parser<S, __Error, #row_count>;
        type __Parsed<T> = __ll1::Result<T, __ll1::Stop>;

        pub(super) static __CONFIG: __ll1::Config = __ll1::Config {
            vocabulary: &super::__VOCABULARY,
            rows: #rows,
            limits: __ll1::Limits { depth: #depth, stack: #stack, chain: #chain },
        };

        #functions
    }
}

/// The call of the function for `declaration`, a `pub` rule.
pub fn call_from_entry(
    checked: &Checked,
    signature: &Signature,
    declaration: &ast::Rule,
) -> TokenStream {
    let is_it = |rule: &Rule| std::ptr::eq(&checked.syntax.rules[rule.declaration], declaration);
    let index = checked
        .program
        .rules
        .iter()
        .position(is_it)
        .expect("a rule without parameters has an instance");
    call(checked, signature, index, 0)
}

/// A call of the function for `rule`. If that has operators, it takes those from `rank` up.
fn call(checked: &Checked, signature: &Signature, rule: usize, rank: usize) -> TokenStream {
    let Signature { turbofish, arguments, .. } = signature;
    let name = function_name(checked, rule);
    let rank = checked.program.rules[rule].operators.as_ref().map(|_| code!(#rank,));
    code!(#name #turbofish(p, depth, #rank #arguments))
}

/// A name that hides none of the user's functions from the actions.
fn function_name(checked: &Checked, rule: usize) -> Ident {
    let declaration = &checked.syntax.rules[checked.program.rules[rule].declaration];
    let name = &declaration.name.text;
    let name = if declaration.parameters.is_empty() {
        format!("__rule_{name}")
    } else {
        format!("__rule{rule}_{name}")
    };
    Ident::new(&name, Span::mixed_site())
}

struct Emitter<'grammar> {
    checked: &'grammar Checked,
    program: &'grammar Program,
    signature: &'grammar Signature,
    calls: &'grammar Calls,
    /// The sets that errors may have to name.
    rows: SetList,
    /// The rule whose alternatives are being emitted.
    rule: usize,
    /// The rank of the operator being emitted.
    operator_rank: Option<usize>,
}

/// What is to become of the value of an item or an alternative.
#[derive(Clone)]
enum Goal {
    /// Nobody takes it. The code is of type `()`.
    Drop,
    /// It is that of a rule without a type: `()`, which an action must give too.
    Unit,
    /// It is taken. The type may be `_`.
    Value(TokenStream),
}

/// What is known where some code starts to run.
#[derive(Clone, Default)]
struct Situation {
    /// The current token is one of these.
    current: Option<TokenSet>,
    /// Nothing of the rule comes after this code, and the rule is a loop that keeps nothing.
    may_jump: bool,
}

impl Goal {
    fn of_rule(rule: &Rule) -> Self {
        rule.value_type
            .as_ref()
            .map_or(Self::Unit, |ty| Self::Value(user_code::value_type(Some(ty))))
    }

    fn taken_if(taken: bool) -> Self {
        if taken { Self::Value(code!(_)) } else { Self::Drop }
    }

    fn is_taken(&self) -> bool {
        matches!(self, Self::Value(_))
    }
}

impl Situation {
    fn at(&self, current: &TokenSet) -> Self {
        Self { current: Some(current.clone()), ..self.clone() }
    }
}

impl Emitter<'_> {
    fn rule_function(&mut self, index: usize) -> TokenStream {
        self.rule = index;
        let rule = &self.program.rules[index];
        let (rank, body) = match &rule.operators {
            Some(operators) => {
                (Some(code!(loosest: __ll1::usize,)), self.operator_loop(rule, operators))
            }
            None => {
                let value = self.choice(&rule.body, &Goal::of_rule(rule), &Situation::default());
                (None, code!(let value = #value; __ll1::Ok(value)))
            }
        };
        let value_type = user_code::value_type(rule.value_type.as_ref());
        self.function(&function_name(self.checked, index), &[index], rank, &value_type, &body)
    }

    /// A function that runs the alternatives of `rules`.
    fn function(
        &self,
        name: &Ident,
        rules: &[usize],
        extra_parameter: Option<TokenStream>,
        value_type: &TokenStream,
        body: &TokenStream,
    ) -> TokenStream {
        let Signature { generics, parameters, touch, input, .. } = self.signature;
        let declarations = rules
            .iter()
            .map(|&rule| &self.checked.syntax.rules[self.program.rules[rule].declaration]);
        let lints = declarations.map(|declaration| &declaration.attributes.lints);
        let source = match input {
            Input::Text(_) => code!(__ll1::Text<'input, super::__lexer::Lexer>),
            Input::Tokens(token) => code!(__ll1::External<'_, #token, __Error>),
        };
        code! {
            #(#lints)*
            pub(super) fn #name<#generics>(
                p: &mut __Parser<#source>, depth: __ll1::Depth, #extra_parameter #parameters
            ) -> __Parsed<#value_type> {
                #touch
                #body
            }
        }
    }

    /// Whether the current token is in `set`.
    fn at(&self, set: &TokenSet) -> TokenStream {
        match set.len() {
            0 => code!(false),
            count => {
                let pattern = kinds::pattern(self.program, set);
                if count == 1 {
                    code!((p.kind() == #pattern))
                } else {
                    code!(__ll1::matches!(p.kind(), #pattern))
                }
            }
        }
    }

    /// Notes that a token of `set` could have come.
    fn pass(&mut self, set: &TokenSet) -> TokenStream {
        let row = self.rows.index(set);
        code!(p.pass(#row);)
    }

    /// A statement that declares a counter, and one that counts a link, if chains are limited.
    fn chain_limit(&self) -> (Option<TokenStream>, Option<TokenStream>) {
        let limit = self.checked.syntax.options.max_chain.as_ref();
        limit.map(|_| (code!(let mut links = 0;), code!(p.link(&mut links)?;))).unzip()
    }
}
