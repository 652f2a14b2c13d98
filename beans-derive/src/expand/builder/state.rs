//! The shape of a builder's state, and the places in it.

use proc_macro2::TokenStream;
use quote::quote;

use crate::expand::syntax::number;
use crate::input::Field;

/// The longest tuple that the core takes as a state.
const WIDEST: usize = 12;

/// How many of `count` leaves are below each element of the outermost tuple.
fn span(count: usize) -> usize {
    let mut span = 1;
    while span * WIDEST < count {
        span *= WIDEST;
    }
    span
}

/// A tuple of leaves, or of such tuples if it would be too long.
pub(super) fn tuples(fields: &[&Field], leaf: &impl Fn(&Field) -> TokenStream) -> TokenStream {
    let elements = fields.chunks(span(fields.len())).map(|chunk| match chunk {
        [only] => leaf(only),
        _ => tuples(chunk, leaf),
    });
    quote!((#(#elements,)*))
}

/// The way to leaf `index` among the [`tuples`] of `count` leaves.
pub(super) fn place(index: usize, count: usize) -> TokenStream {
    let span = span(count);
    let rest = match span.min(count - index / span * span) {
        1 => quote!(()),
        below => place(index % span, below),
    };
    let element = number(index / span);
    quote!(__b::In<#element, #rest>)
}
