//! The view of a board that its transport receives.

use core::marker::PhantomData;

use crate::{
    board::Supports,
    bus::{Interface, Link},
    spec::Gate,
};

/// A board as the [`Link`] of its bus `K`.
pub(crate) struct BoardLink<S, K>(S, PhantomData<K>);

impl<S, K> BoardLink<S, K> {
    #[inline(always)]
    pub(crate) fn new(board: S) -> Self {
        Self(board, PhantomData)
    }
}

impl<S: Copy, K> Clone for BoardLink<S, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: Copy, K> Copy for BoardLink<S, K> {}

impl<S: Supports<K>, K> Link for BoardLink<S, K> {
    #[inline(always)]
    fn interface(&self) -> &Interface {
        self.0.interface()
    }

    #[inline(always)]
    fn serial<A, R: Future, U: Future<Output = R::Output>>(
        self,
        arguments: A,
        rare: impl FnOnce(A) -> R,
        usual: impl FnOnce(A) -> U,
    ) -> impl Future<Output = R::Output> {
        S::Gate::either(self.interface().is_odd_serial(), arguments, rare, usual)
    }
}
