//! Leaves rare paths out of a future's size.
//!
//! A constant condition removes a branch's code, but the future still reserves room for that
//! branch's state, because a future's size is fixed by its types. Whether a board needs any rare
//! path is therefore a type too, which saves that RAM on the boards that need none.

/// Whether a board needs more than plain transfers: reversed bits, pauses, several controllers
/// or an icon row.
pub trait Gate {
    /// Returns the future of `rare` if `is_rare`, and the future of `usual` otherwise.
    fn either<A, R: Future, U: Future<Output = R::Output>>(
        is_rare: bool,
        arguments: A,
        rare: impl FnOnce(A) -> R,
        usual: impl FnOnce(A) -> U,
    ) -> impl Future<Output = R::Output>;
}

/// Marks a board that never takes a rare path. `is_rare` is ignored.
#[derive(Debug)]
pub enum Plain {}

/// Marks a board that may take a rare path, so that its futures keep room for one.
#[derive(Debug)]
pub enum Any {}

impl Gate for Plain {
    #[inline(always)]
    fn either<A, R: Future, U: Future<Output = R::Output>>(
        _: bool,
        arguments: A,
        _: impl FnOnce(A) -> R,
        usual: impl FnOnce(A) -> U,
    ) -> impl Future<Output = R::Output> {
        usual(arguments)
    }
}

impl Gate for Any {
    #[inline(always)]
    async fn either<A, R: Future, U: Future<Output = R::Output>>(
        is_rare: bool,
        arguments: A,
        rare: impl FnOnce(A) -> R,
        usual: impl FnOnce(A) -> U,
    ) -> R::Output {
        if is_rare {
            rare(arguments).await
        } else {
            usual(arguments).await
        }
    }
}
