//! Assertions and flags, as the user wrote them.

use super::{Expr, Name};
use crate::diagnostic::Place;

/// `&x` or `!x`.
#[derive(Clone)]
pub struct Assertion {
    /// Whether it is written with `!`.
    pub is_negated: bool,
    /// What follows the sign.
    pub subject: Expr,
}

/// What an assertion can test besides tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boundary {
    /// `<end>`
    End,
    /// `<newline>`
    Newline,
}

/// A flag that is on or off: `A` or `!A` in `#[if(…)]`, and `+A` or `-A` in square brackets.
#[derive(Clone)]
pub struct FlagUse {
    /// The flag.
    pub name: Name,
    /// Whether it is on.
    pub is_on: bool,
}

/// The attributes that an alternative may have in a group too.
#[derive(Clone, Default)]
pub struct Guard {
    /// All that its `#[if(…)]` attributes list.
    pub conditions: Vec<FlagUse>,
    /// `#[fallback]`
    pub fallback: Option<Place>,
}

impl Guard {
    /// Whether the alternative has neither attribute.
    pub fn is_empty(&self) -> bool {
        self.conditions.is_empty() && self.fallback.is_none()
    }
}
