//! The cells of the table as `#[lookahead]`, soft keywords and ties leave them, for the command to show.

use ll1_core::{Analysis, ProductionId, TokenId, TokenSet};

use super::forks::{Decider, Decisions, looks_ahead};
use super::meetings::{self, Contested};
use crate::lexicon::Lexicon;
use crate::program::Program;
use crate::program::forks::{Fork, ForkArm};

/// A cell that holds several productions.
pub struct SharedCell {
    /// Its place and its productions.
    pub fork: Fork,
    /// The pairs of them that nothing tells apart, each with what it takes the next token as.
    pub undecided: Vec<[(ProductionId, TokenId); 2]>,
}

/// The cells that the BNF alone misjudges, in a well-formed program that may have conflicts.
///
/// A cell comes once more for each tie in it.
pub fn shared_cells(program: &Program, lexicon: Option<&Lexicon>) -> Vec<SharedCell> {
    let soft_keywords = lexicon.map_or(&[][..], |lexicon| &lexicon.soft_keywords);
    let has_soft = !soft_keywords.is_empty();
    let sets = has_soft.then(|| Analysis::new(&Contested::new(program, soft_keywords).grammar));
    let mut decider =
        Decider::new(program, soft_keywords, sets.as_ref().unwrap_or(&program.analysis));
    let mut cells = Vec::new();
    for row in program.grammar.rules().filter(|&row| has_soft || looks_ahead(program, row)) {
        decider.row(row);
        let Decisions { forks, undecided, .. } = std::mem::take(&mut decider.decisions);
        for fork in forks {
            let holds = |side: &(ProductionId, TokenId)| {
                fork.arms.iter().any(|each| (each.production, each.token) == *side)
            };
            let pairs = undecided.iter().map(|each| each.sides);
            let undecided = pairs.filter(|sides| sides.iter().all(holds)).collect();
            cells.push(SharedCell { fork, undecided });
        }
    }
    for tie in lexicon.iter().flat_map(|lexicon| &lexicon.ties) {
        let tokens = tie.patterns[0].token.zip(tie.patterns[1].token);
        let meeting = tokens.and_then(|(one, other)| meetings::find(program, one, other));
        let Some((row, sides)) = meeting else { continue };
        let arms = sides.map(|(production, token)| ForkArm {
            production,
            token,
            trial: None,
            seconds: TokenSet::new(),
        });
        for (_, token) in sides {
            let fork = Fork { row, token, arms: arms.to_vec() };
            cells.push(SharedCell { fork, undecided: vec![sides] });
        }
    }
    cells
}
