//! How the error of an `extern` lexer becomes the grammar's error.

use core::marker::PhantomData;

/// What an `extern` lexer may fail with, when the grammar's error type is `E`.
///
/// Anything that `?` converts into `E` reaches the caller as [`Action`](crate::error::ErrorKind::Action).
/// `()`, the default error of logos, is [`InvalidToken`](crate::error::ErrorKind::InvalidToken) unless it
/// converts too. The other two parameters are inferred; they keep these cases apart. Implement
/// `From`, and never this trait, whose hidden parts may change.
#[diagnostic::on_unimplemented(
    message = "the lexer's error `{Self}` does not convert into the grammar's error `{E}`",
    note = "implement `From<{Self}>` for the grammar's `type Error`, or `Error` for `{Self}` if it has none"
)]
pub trait LexerError<E, How, const FROM_UNIT: bool> {
    #[doc(hidden)]
    fn convert(self) -> Option<E>;
}

/// Marks errors that `?` converts.
pub enum Converted {}

/// Marks `()`, which carries no information.
pub enum Silent {}

#[diagnostic::do_not_recommend]
impl<L, E: From<L>, const FROM_UNIT: bool> LexerError<E, Converted, FROM_UNIT> for L {
    fn convert(self) -> Option<E> {
        Some(self.into())
    }
}

#[diagnostic::do_not_recommend]
impl<E> LexerError<E, Silent, false> for () {
    fn convert(self) -> Option<E> {
        None
    }
}

/// `UnitProbe::<E>::FROM_UNIT` says whether `()` converts into `E`: an inherent constant, where
/// it applies, is chosen before a trait's.
pub struct UnitProbe<E>(PhantomData<E>);

impl<E: From<()>> UnitProbe<E> {
    /// `()` converts into `E`.
    pub const FROM_UNIT: bool = true;
}

/// The fallback for [`UnitProbe`] when its inherent constant does not apply.
pub trait NotFromUnit {
    /// `()` does not convert into `E`.
    const FROM_UNIT: bool = false;
}

impl<E> NotFromUnit for UnitProbe<E> {}
