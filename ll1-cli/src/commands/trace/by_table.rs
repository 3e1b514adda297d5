//! A parse by the runtime's machine, for a `grammar!` with no errors.

use ll1_core::{RuleId, Shortest, Symbol};
use ll1_runtime::ErrorKind;
use ll1_runtime::private::{TokenSource, Trace, TraceStep};

use super::input::Input;
use super::{MAX_STEPS, Parse, Step};
use crate::document::names::Names;
use crate::machine::compiled::Compiled;
use crate::machine::lexer::Lexer;
use crate::machine::names::NameSource;

/// With no `lexer`, the input is names of tokens.
pub(super) fn parse(compiled: &Compiled, lexer: Option<&Lexer>, input: &mut Input) -> Parse {
    let (text, names) = (input.text, Names::of_tokens(input.document));
    let mut source: Box<dyn TokenSource> = match lexer {
        Some(lexer) => lexer.source(text.as_bytes()),
        None => Box::new(NameSource { names: &names, text }),
    };
    let table = &compiled.grammar.0;
    let trace = Trace::new(table, compiled.entry, &mut *source, text.as_bytes(), MAX_STEPS);
    trace.tokens.iter().for_each(|&token| input.push(token));

    let mut steps = steps(&trace, compiled, input);
    let failure = trace.error.map(|error| match error.kind() {
        ErrorKind::InvalidToken => format!("{error}, which is no token"),
        ErrorKind::Unclosed => format!("{error}: it is never closed"),
        _ => error.to_string(),
    });
    steps.extend(failure.is_some().then_some(Step::Stop("error")));
    Parse { steps, failure }
}

/// The machine's steps, with the derivation of each empty match that it has passed over.
fn steps(trace: &Trace, compiled: &Compiled, input: &Input) -> Vec<Step> {
    let (document, grammar) = (input.document, &input.document.grammar);
    let (shortest, mut steps, mut position) = (Shortest::new(grammar), Vec::new(), 0);
    for &step in &trace.steps {
        let next = input.token(position);
        match step {
            TraceStep::Match if next == Some(grammar.end()) => steps.push(Step::Stop("accept")),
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
            TraceStep::Empty(rule) => {
                let mut pending = vec![Symbol::Rule(RuleId::from_index(rule.into()))];
                while let Some(Symbol::Rule(rule)) = pending.pop()
                    && let Some(production) = shortest.production(rule)
                    && steps.len() <= MAX_STEPS
                {
                    steps.push(Step::Expand(production, None));
                    pending.extend(compiled.symbols(production).into_iter().rev());
                }
            }
        }
    }
    steps
}
