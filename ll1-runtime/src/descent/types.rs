//! Types and traits that only shape the types of generated code.

/// A sum type. Rules compiled to loops nest it to store bindings whose types cannot be named.
pub enum Either<L, R> {
    /// The first.
    Left(L),
    /// The second.
    Right(R),
}

/// The bound on a module parameter that is not a reference: it is copied into every rule call.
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

/// Implemented for `()`, it makes `T` reachable from other crates, so that rustc counts the methods of `T` as used.
pub trait Exports<T> {}

/// The value of a branch that never runs. Unlike `unreachable!()`, a call does not make the code after it unreachable.
pub fn never<T>() -> T {
    unreachable!()
}
