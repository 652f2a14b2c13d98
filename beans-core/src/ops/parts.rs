//! Takes a `Ref` apart into `Ref`s that outlive it.

use alloc::vec::Vec;

use crate::model::{Ref, Shape, View};

impl<'a> Ref<'a> {
    /// The direct parts of the value's shape: what `Some` holds, a list's elements, a set's
    /// members, a bean's stored properties, or a map's keys and values in turn.
    #[doc(hidden)]
    pub fn parts(&self) -> Vec<Ref<'a>> {
        match self.borrowed() {
            Some(view) => parts(view),
            None => (0..)
                .map_while(|place| self.project(move |view| part(view, place)))
                .collect(),
        }
    }
}

fn parts(view: View<'_>) -> Vec<Ref<'_>> {
    match view.shape() {
        Shape::None | Shape::Leaf(_) => Vec::new(),
        Shape::Some(inner) => alloc::vec![inner.into()],
        Shape::List(list) => list.to_vec().into_iter().map(Ref::from).collect(),
        Shape::Map(set) if set.is_set() => set
            .to_vec()
            .into_iter()
            .map(|(member, _)| member.into())
            .collect(),
        Shape::Map(map) => map
            .to_vec()
            .into_iter()
            .flat_map(|(key, value)| [key.into(), value.into()])
            .collect(),
        Shape::Bean(bean) => (0..bean.len()).map(|index| bean.get(index)).collect(),
    }
}

fn part(view: View<'_>, place: usize) -> Option<Ref<'_>> {
    match view.shape() {
        Shape::List(list) => list.get(place).map(Ref::from),
        Shape::Bean(bean) => (place < bean.len()).then(|| bean.get(place)),
        _ => parts(view).into_iter().nth(place),
    }
}
