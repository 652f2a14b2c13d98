//! Visits every bean in a value.

use alloc::vec;
use core::iter;

use crate::model::{Readable, Ref, Shape, Style, View};

/// Every bean in a value, depth first, the root first.
///
/// Pointers, `Some` and a variant that holds one value are stepped through. Tuples and variants
/// with no fields are not beans, and derived properties are not entered. It uses no stack.
///
/// ```
/// use beans::prelude::*;
///
/// #[derive(Bean)]
/// struct Node {
///     children: Vec<Node>,
/// }
///
/// let tree = Node { children: vec![Node { children: vec![] }] };
/// assert_eq!(beans::walk(&tree).count(), 2);
/// ```
pub fn walk<T: Readable + ?Sized>(value: &T) -> impl Iterator<Item = Ref<'_>> {
    beans_in(value.into())
}

fn beans_in(root: Ref<'_>) -> impl Iterator<Item = Ref<'_>> {
    let mut pending = vec![root];
    iter::from_fn(move || {
        loop {
            let next = pending.pop()?;
            if let Some(inner) = next.project(|view| view.inner().map(Ref::from)) {
                pending.push(inner);
                continue;
            }
            pending.extend(next.parts().into_iter().rev());
            if is_bean(next.view()) {
                return Some(next);
            }
        }
    })
}

fn is_bean(view: View<'_>) -> bool {
    let Shape::Bean(bean) = view.shape() else {
        return false;
    };
    match bean.style() {
        Style::Named => true,
        Style::Unit if bean.variant().is_some() => false,
        _ => !bean.type_name().is_empty(),
    }
}
