//! Tells which kind a conflict is, with the inputs that show it.

use ll1_core::{Input, ProductionId, TokenId};

use super::Facts;
use super::inquiry::{Inquiry, Language, Rivalry};
use crate::messages::verdict::{self as say, Verdict};

/// How many inputs of each way are looked through for a pair to show.
const MAX_PAIRED: usize = 24;

/// The verdict on `productions`, which compete in one row, or only on `keyword` there.
pub(super) fn of(
    facts: Facts<'_>,
    inquiry: &mut Inquiry<'_>,
    productions: &[ProductionId],
    keyword: Option<TokenId>,
) -> Verdict {
    let (program, language) = (facts.program, inquiry.language);
    let rivalry = match inquiry.beyond_two_tokens(productions) {
        Ok(None) => return Verdict::SecondToken,
        Ok(Some(pair)) => keyword
            .and_then(|keyword| inquiry.rivalry_on(pair, keyword))
            .unwrap_or_else(|| inquiry.rivalry(pair)),
        Err(()) => return Verdict::GivenUp,
    };
    let ways = rivalry.productions.map(|each| &*program.production_origin(each).text);
    if let Some(input) = rivalry.shared.iter().min_by_key(|input| input.tokens.len())
        && let [Some(one), Some(other)] =
            rivalry.productions.map(|each| span(language, input, each))
    {
        let words = facts.words(&input.tokens);
        let rule = program.owner_name(program.grammar.rule_of(productions[0]));
        let readings = [(one, ways[0]), (other, ways[1])]
            .map(|(span, way)| say::reading(&words, span, rule, (one == other).then_some(way)));
        return Verdict::Ambiguous { input: words.join(" "), readings };
    }
    let Some((inputs, common)) = parting(&rivalry) else { return Verdict::GivenUp };
    let words = inputs.map(|input| facts.words(&input.tokens));
    Verdict::Later {
        common: words[0][inputs[0].choice..][..common].join(" "),
        inputs: [0, 1].map(|side| say::parting(&words[side], inputs[side].choice, ways[side])),
    }
}

/// The tokens of `input` that the user's rule matches, if it takes `production` at the cut.
fn span(language: &Language<'_>, input: &Input, production: ProductionId) -> Option<[usize; 2]> {
    let (program, grammar) = (language.program, language.grammar());
    let is_declared = |production| program.is_declared(grammar.rule_of(production));
    let is_helper = |step: &&(ProductionId, usize)| !is_declared(step.0);
    let depth = match is_declared(production) {
        true => 0,
        false => input.path.len().min(1 + input.path.iter().take_while(is_helper).count()),
    };
    let (inside, outside) = input.path.split_at(depth);
    let start = language.cut_further_out(input, depth)?.choice;
    let mut recogniser = language.recogniser(input.tokens.clone());
    let ends = recogniser.ends(&language.onward(Some(production), inside), input.choice)?;
    let rest = language.onward(None, outside);
    let is_end =
        |&end: &usize| ends >> end & 1 == 1 && recogniser.matches(&rest, end) == Some(true);
    Some([start, (input.choice..=input.tokens.len()).rev().find(is_end)?])
}

/// An input of each way, and how many tokens after the cut they have in common: two or more.
fn parting(rivalry: &Rivalry) -> Option<([&Input; 2], usize)> {
    let mut best = None;
    for one in rivalry.own[0].iter().take(MAX_PAIRED) {
        for other in rivalry.own[1].iter().take(MAX_PAIRED) {
            let [(before, after), (other_before, other_after)] =
                [one, other].map(|input| input.tokens.split_at(input.choice));
            let common = after.iter().zip(other_after).take_while(|(a, b)| a == b).count();
            // A pair shows most if it starts alike, and parts only near its end.
            let apart = one.tokens.len() + other.tokens.len() - 2 * common;
            let cost = (before != other_before, apart, common);
            if common >= 2 && best.is_none_or(|(known, _)| cost < known) {
                best = Some((cost, [one, other]));
            }
        }
    }
    best.map(|(cost, inputs)| (inputs, cost.2))
}
