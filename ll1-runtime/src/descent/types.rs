//! Types and traits that only shape the types of generated code.

/// One of two things. Rules that run as loops nest it to keep bindings whose types have no name.
pub enum Either<L, R> {
    /// The first.
    Left(L),
    /// The second.
    Right(R),
}

/// What a module parameter other than a reference must be, since every rule is handed it.
#[diagnostic::on_unimplemented(
    message = "a module parameter must be a reference or `Copy`, and `{Self}` is neither",
    label = "take `&{Self}` or `&mut {Self}`"
)]
pub trait Shareable {}

#[diagnostic::do_not_recommend]
impl<T: Copy> Shareable for T {}

/// Compiles only if `T` can be a module parameter.
pub fn shareable<T: Shareable>() {}

/// `T`, in an alias that must also mention the type parameters in `Unused`.
pub type Using<T, Unused> = <(T, core::marker::PhantomData<Unused>) as Pair>::First;

/// Names the first type of a pair.
pub trait Pair {
    /// That type.
    type First;
}

impl<A, B> Pair for (A, B) {
    type First = A;
}
