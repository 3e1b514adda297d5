//! Says how a grammar looks past one token.

use ll1_core::{ProductionId, RuleId, TokenId};
use ll1_syntax::program::forks::ForkArm;

use super::Document;
use super::cells::{FurtherChoice, Lookahead};
use crate::diagnostic::{Diagnostic, Span};

/// How many second tokens a cell of the table names.
const SHOWN: usize = 8;

impl Document<'_> {
    /// A note on what a choice looks at, placed at its attribute.
    pub fn describe(&self, choice: &FurtherChoice) -> Diagnostic {
        let (labels, owner) = (self.written_labels(), choice.rule);
        let tokens = self.labels().list(choice.tokens.iter());
        let method = match choice.lookahead {
            Lookahead::SecondToken => "two tokens".to_owned(),
            Lookahead::Trial(trial) => format!("a trial of `⟨{}⟩`", labels.name(trial)),
        };
        let title = format!("on {tokens}, `{}` chooses by {method}", labels.name(owner));
        let note = Diagnostic::note(title).about(owner);
        match self.lookahead_span(choice.production) {
            Some(span) => note.at(&span),
            None => note,
        }
    }

    /// When `production` is taken in a cell that `#[lookahead]` decides. Any other cell has no condition.
    pub fn condition(
        &self,
        rule: RuleId,
        token: TokenId,
        production: ProductionId,
    ) -> Option<String> {
        let labels = self.labels();
        let is_own = |each: &&ForkArm| each.production == production;
        let arm = self.fork(rule, token)?.iter().find(is_own)?;
        let members = labels.members(&arm.seconds);
        let seconds = labels.spaced_members(&members[..members.len().min(SHOWN)]);
        let condition = match arm.trial {
            Some(trial) => format!("if {} matches", labels.symbol(trial)),
            None if seconds.is_empty() => "otherwise".to_owned(),
            None if members.len() > SHOWN => format!("second token: {seconds} …"),
            None => format!("second token: {seconds}"),
        };
        Some(match arm.token {
            name if name != token => {
                format!("as {}, {condition}", labels.symbol(self.grammar.token_of(name)))
            }
            _ => condition,
        })
    }

    pub(super) fn lookahead_span(&self, production: ProductionId) -> Option<Span> {
        let invocation = self.invocation()?;
        let origin = &invocation.checked.program.production_origins[production.index()];
        Some(invocation.span(origin.lookahead?.place))
    }
}
