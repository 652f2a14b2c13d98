//! Takes a `Ref` apart into `Ref`s that outlive it.

use alloc::rc::Rc;
use alloc::vec::Vec;

use crate::model::{Ref, Shape, View};

impl<'a> Ref<'a> {
    /// What any pointers, `transparent` newtypes and `Some`s around it hold.
    pub(crate) fn present(&self) -> Self {
        let mut value = self.clone();
        while let Some(inner) = value.project(|view| match view.shape() {
            Shape::Some(inner) => Some(inner.into()),
            _ => view.unwrapped().map(Ref::from),
        }) {
            value = inner;
        }
        value
    }

    /// The direct parts of the value's shape: what `Some` holds, a list's elements, a set's
    /// members, a bean's stored properties, or a map's keys and values in turn.
    #[doc(hidden)]
    pub fn parts(&self) -> Vec<Ref<'a>> {
        match self.borrowed() {
            Some(view) => parts(view),
            None => self.entries_by_key().unwrap_or_else(|| {
                let at = |place| self.project(move |view| part(view, place));
                (0..).map_while(at).collect()
            }),
        }
    }

    /// A part of a computed value is found again at each look. In a map, finding it by its place
    /// would mean sorting the map each time, so each part keeps a copy of its key.
    fn entries_by_key(&self) -> Option<Vec<Ref<'a>>> {
        let Shape::Map(map) = self.view().shape() else {
            return None;
        };
        let mut parts = Vec::new();
        for (key, _) in map.to_vec() {
            let copy = Rc::new(key.copy().ok()?);
            // A container that was modeled by hand may hold a key twice.
            if !core::ptr::addr_eq(map.get(copy.value()?)?.0.any(), key.any()) {
                return None;
            }
            for is_key in [true, false]
                .into_iter()
                .take(if map.is_set() { 1 } else { 2 })
            {
                let copy = Rc::clone(&copy);
                parts.push(self.project(move |view| {
                    let Shape::Map(map) = view.shape() else {
                        return None;
                    };
                    let (key, value) = map.get(copy.value()?)?;
                    Some(if is_key { key } else { value }.into())
                })?);
            }
        }
        Some(parts)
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
