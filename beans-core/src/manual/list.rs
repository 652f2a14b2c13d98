//! Any container as a list.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;

use super::ModelOf;
use super::construct::{Refusal, no_constructor, refused};
use crate::error::Result;
use crate::impls::collect;
use crate::model::{
    List, ListOps, Model, Modify, Shared, Slot, Splice, Structure, cast, cast_mut, put,
};

/// The items of a container. They are boxed because a closure cannot name the iterator that it
/// borrows.
pub(super) type Items<'a, I> = Box<dyn Iterator<Item = I> + 'a>;

/// Makes a container of its items.
pub(super) type FromItems<C, I> = Box<dyn Fn(Vec<I>) -> Result<C, Refusal> + Send + Sync>;

impl Model {
    /// A list of what `element` describes, held in any container. It can be read but not made or
    /// changed: see [`list_with`](Self::list_with).
    ///
    /// ```
    /// use beans::Model;
    /// use std::collections::LinkedList;
    ///
    /// let list = Model::list(Model::of::<u8>(), |list: &LinkedList<u8>| Box::new(list.iter()));
    /// assert_eq!(list.get(&LinkedList::from([5, 6]), "[1]")?.to_string(), "6");
    /// # Ok::<(), beans::Error>(())
    /// ```
    pub fn list<C: Any, E: Any>(
        element: ModelOf<E>,
        items: impl Fn(&C) -> Items<'_, &E> + Send + Sync + 'static,
    ) -> ModelOf<C> {
        list(element, Box::new(items), None)
    }

    /// As [`list`](Self::list), with a way to make the container, so that it can be read from a
    /// document. A change copies the elements and makes the container anew, and is refused if
    /// `from_items` fails or does not keep the elements as they are given.
    pub fn list_with<C: Any, E: Any + Clone>(
        element: ModelOf<E>,
        items: impl Fn(&C) -> Items<'_, &E> + Send + Sync + 'static,
        from_items: impl Fn(Vec<E>) -> Result<C, Refusal> + Send + Sync + 'static,
    ) -> ModelOf<C> {
        let maker = Maker {
            from_items: Box::new(from_items),
            clone: E::clone,
        };
        list(element, Box::new(items), Some(maker))
    }
}

type Elements<C, E> = Box<dyn Fn(&C) -> Items<'_, &E> + Send + Sync>;

struct Maker<C, E> {
    from_items: FromItems<C, E>,
    clone: fn(&E) -> E,
}

struct Ops<C, E> {
    element: ModelOf<E>,
    items: Elements<C, E>,
    maker: Option<Maker<C, E>>,
}

fn list<C: Any, E: Any>(
    element: ModelOf<E>,
    items: Elements<C, E>,
    maker: Option<Maker<C, E>>,
) -> ModelOf<C> {
    ModelOf::new(Structure::List(List {
        is_indexed: false,
        element: element.link.clone(),
        fixed_len: None,
        ops: Shared::Counted(Arc::new(Ops {
            element,
            items,
            maker,
        })),
    }))
}

impl<C: Any, E: Any> Ops<C, E> {
    fn maker(&self) -> Result<&Maker<C, E>> {
        self.maker.as_ref().ok_or_else(no_constructor::<C>)
    }

    fn make(&self, elements: Vec<E>) -> Result<C> {
        (self.maker()?.from_items)(elements)
            .map_err(|why| refused(&why, self.element.holds_secret()))
    }

    fn rebuild<R>(
        &self,
        list: &mut dyn Any,
        change: impl FnOnce(&mut Vec<E>) -> Result<R>,
    ) -> Result<R> {
        let clone = self.maker()?.clone;
        let mut elements: Vec<E> = (self.items)(cast(list)).map(clone).collect();
        let result = change(&mut elements)?;
        let made = self.make(elements.iter().map(clone).collect())?;
        // A change is taken back by index, so a container that sorts or drops would lose data.
        let mut kept = (self.items)(&made);
        let is_next = |given| {
            kept.next()
                .is_some_and(|kept| self.element.equal(kept, given))
        };
        if !elements.iter().all(is_next) || kept.next().is_some() {
            let why = "the list would not keep its elements in these places; replace it whole";
            return Err(refused(&why, false));
        }
        drop(kept);
        *cast_mut(list) = made;
        Ok(result)
    }
}

impl<C: Any, E: Any> ListOps for Ops<C, E> {
    fn len(&self, list: &dyn Any) -> usize {
        count((self.items)(cast(list)))
    }

    fn get<'a>(&self, list: &'a dyn Any, index: usize) -> Option<&'a dyn Any> {
        Some((self.items)(cast(list)).nth(index)?)
    }

    fn each<'a>(&self, list: &'a dyn Any, visit: &mut dyn FnMut(&'a dyn Any) -> bool) {
        (self.items)(cast(list)).all(|element| visit(element));
    }

    fn build(
        &self,
        out: &mut dyn Slot,
        next: &mut dyn FnMut(&mut dyn Slot) -> Result<bool>,
    ) -> Result<()> {
        self.make(collect(next)?).map(|list| put(out, list))
    }

    fn modify(&self, list: &mut dyn Any, index: usize, change: Modify<'_>) -> Result<()> {
        self.rebuild(list, |elements| {
            elements
                .get_mut(index)
                .map_or(Ok(()), |element| change(element))
        })
    }

    fn splice(&self, list: &mut dyn Any, splice: Splice) -> Result<Splice> {
        self.rebuild(list, |elements| Ok(splice.apply(elements)))
    }
}

/// Counts without walking where the iterator knows its length.
pub(super) fn count<I>(items: Items<'_, I>) -> usize {
    match items.size_hint() {
        (least, Some(most)) if least == most => least,
        _ => items.count(),
    }
}
