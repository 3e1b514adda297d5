//! Operator precedence, which BNF does not express.

use std::collections::{HashMap, HashSet};

use ll1_core::{ProductionId, RuleId};
use ll1_syntax::program::Level;

/// What the BNF of a `grammar!` leaves out about its operators.
#[derive(Default)]
pub struct Precedence {
    /// The rules that loop over operators.
    pub loops: HashSet<RuleId>,
    /// The productions of those rules.
    pub levels: HashMap<ProductionId, Level>,
    /// For the position of an operator's last operand: the expression rule, and the lowest precedence allowed in it.
    pub operands: HashMap<(ProductionId, usize), (RuleId, usize)>,
}
