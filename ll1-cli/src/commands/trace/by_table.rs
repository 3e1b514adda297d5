//! A parse by the machine, for a `grammar!` with no errors.

use std::collections::HashMap;
use std::convert::Infallible;

use ll1_core::{RuleId, Shortest, Symbol, TokenId};
use ll1_machine::lex::tokenizer::Tokenizer;
use ll1_machine::machine::{Trace, TraceStep};
use ll1_runtime::error::{ErrorKind, Locator};

use super::input::Input;
use super::{MAX_STEPS, Parse, Step};
use crate::document::names::Names;
use crate::machine::compiled::Compiled;
use crate::machine::lexer::Lexer;

/// With no `lexer`, the input is names of tokens.
pub(super) fn parse(compiled: &Compiled, lexer: Option<&Lexer>, input: &mut Input) -> Parse {
    let text = input.text.as_bytes();
    let (trace, failure) = compiled.with_table(|table| {
        let run = |tokenizer: &mut dyn Tokenizer| {
            tokenizer.read(text, |source| Trace::new(table, compiled.entry, source, MAX_STEPS))
        };
        let trace = match lexer {
            Some(lexer) => lexer.with_tokenizer(run),
            None => run(&mut &Names::of_tokens(input.document)),
        };
        let mut trace = trace.expect("every lexer reads UTF-8");
        let error = trace
            .fault
            .take()
            .map(|fault| fault.diagnose::<Infallible>(table, &mut Locator::new(Some(text))));
        let failure = error.map(|error| match error.kind {
            ErrorKind::InvalidToken => format!("{error}, which is no token"),
            ErrorKind::Unclosed => format!("{error}: it is never closed"),
            _ => error.to_string(),
        });
        (trace, failure)
    });
    trace.tokens.iter().for_each(|&token| input.push(token));
    let mut steps = steps(&trace, compiled, input);
    steps.extend(failure.is_some().then_some(Step::Stop("error")));
    Parse { steps, failure }
}

/// The machine's steps, with the derivation of each empty match that it has passed over.
fn steps(trace: &Trace, compiled: &Compiled, input: &Input) -> Vec<Step> {
    let (document, grammar) = (input.document, &input.document.grammar);
    let (shortest, mut steps, mut position) = (Shortest::new(grammar), Vec::new(), 0);
    let program = &compiled.checked.program;
    let cases: HashMap<_, _> =
        grammar.all_tokens().iter().map(|case| (program.column(case), case)).collect();
    // The production by which a rule matches nothing before a token.
    let empty = |rule, next: Option<TokenId>| match next.filter(|_| grammar.has_conditions()) {
        Some(next) => {
            let mut productions = grammar.alternatives(rule).iter().copied();
            productions.find(|&each| program.table.passes(each).contains(next))
        }
        None => shortest.production(rule),
    };
    for &step in &trace.steps {
        let next = input.token(position);
        match step {
            TraceStep::Match
                if next.is_some_and(|next| grammar.token_of(next) == grammar.end()) =>
            {
                steps.push(Step::Stop("accept"))
            }
            TraceStep::Match => {
                steps.push(Step::Match);
                position += 1;
            }
            TraceStep::Predict(address) => {
                let production = compiled.production(address);
                let rule = grammar.rule_of(production);
                let condition = next.and_then(|token| document.condition(rule, token, production));
                steps.push(Step::Expand(production, condition));
            }
            TraceStep::Empty(rule, column) => {
                let next = column.map(|column| cases[&column]);
                let mut pending = vec![Symbol::Rule(RuleId::from_index(rule.into()))];
                while let Some(Symbol::Rule(rule)) = pending.pop()
                    && let Some(production) = empty(rule, next)
                    && steps.len() <= MAX_STEPS
                {
                    steps.push(Step::Expand(production, None));
                    pending.extend(compiled.symbols(production).iter().rev());
                }
            }
        }
    }
    steps
}
