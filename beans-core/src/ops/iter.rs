//! The iterator over parts that the public API hands out.

use alloc::vec::{IntoIter, Vec};
use core::iter::FusedIterator;
use core::marker::PhantomData;

/// The parts of a value that is borrowed for `'a`, as [`select`](crate::select) and a
/// [`ModelVisitor`](crate::ModelVisitor) get them.
#[derive(Clone, Debug)]
#[must_use = "an iterator does nothing until it is consumed"]
pub struct Parts<'a, T>(IntoIter<T>, PhantomData<crate::Ref<'a>>);

impl<T> Parts<'_, T> {
    pub(crate) fn new(parts: Vec<T>) -> Self {
        Self(parts.into_iter(), PhantomData)
    }
}

impl<T> Iterator for Parts<'_, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<T> ExactSizeIterator for Parts<'_, T> {}

impl<T> FusedIterator for Parts<'_, T> {}
