//! The room that a document starts with. A small one would otherwise spend a third of its time on
//! growing its vector.

use alloc::vec::Vec;

/// Most of the documents that a service writes fit in it.
const START: usize = 512;

#[inline]
pub(crate) fn start() -> Vec<u8> {
    Vec::with_capacity(START)
}

/// Gives back what a short document does not need.
#[inline]
pub(crate) fn trimmed(mut bytes: Vec<u8>) -> Vec<u8> {
    if bytes.len() <= START / 4 {
        bytes.shrink_to(START / 4);
    }
    bytes
}
