//! The cells of the table as `#[lookahead]`, soft keywords and ties leave them, for the command to show.

use ll1_core::{ProductionId, TokenId};

use super::forks::{self, Decisions};
use super::meetings::{self, Contested};
use crate::lexicon::Lexicon;
use crate::program::Program;
use crate::program::forks::{Fork, ForkArm};

/// A cell that holds several productions.
pub struct SharedCell {
    /// Its place and its productions.
    pub fork: Fork,
    /// The pairs of productions that nothing tells apart, each with the token that it parses the next token as.
    pub undecided: Vec<[(ProductionId, TokenId); 2]>,
}

/// The cells that the BNF alone misjudges, in a well-formed program that may have conflicts.
///
/// A cell comes once more for each tie in it.
pub fn shared_cells(program: &Program, lexicon: Option<&Lexicon>) -> Vec<SharedCell> {
    let soft_keywords = lexicon.map_or(&[][..], |lexicon| &lexicon.soft_keywords);
    let contested = Contested::new(program, soft_keywords);
    let Decisions { forks, undecided, .. } = forks::decide(program, contested.as_ref());
    let mut cells = Vec::new();
    for fork in forks {
        let from_row = &undecided[undecided.partition_point(|each| each.row < fork.row)..];
        let pairs = from_row.iter().take_while(|each| each.row == fork.row).map(|each| each.sides);
        let holds = |side: &_| fork.arms.iter().any(|arm| arm.side() == *side);
        let undecided = pairs.filter(|sides| sides.iter().all(holds)).collect();
        cells.push(SharedCell { fork, undecided });
    }
    for tie in lexicon.iter().flat_map(|lexicon| &lexicon.ties) {
        let meeting = tie.tokens().and_then(|(one, other)| meetings::find(program, one, other));
        let Some((row, sides)) = meeting else { continue };
        for (_, token) in sides {
            let fork = Fork { row, token, arms: sides.map(ForkArm::new).into() };
            cells.push(SharedCell { fork, undecided: vec![sides] });
        }
    }
    cells
}
