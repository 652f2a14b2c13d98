//! The steps into options, pointers, lists, sets and maps.

use alloc::string::String;
use core::marker::PhantomData;
use core::ops::Deref;

use super::route::{at_most_one, unit_step};
use super::{Many, Maybe, Next, One, Route, Then, chain};
use crate::Modeled;
use crate::access::{Hop, locate};
use crate::build::Gate;
use crate::edit::Mode;
use crate::error::{Error, ErrorKind, Result};
use crate::impls::{Keyed, Sequence};
use crate::model::{Model, Order, Structure, View, cast};
use crate::path::{Path, Step};
use crate::sort::Sort;

// The error for an unknown method cannot be given a note, but it prints the parameter's name.
chain! {
    /// A [`Query`](super::Query) that has arrived at an `Option`.
    OptionSteps<CallSomeToStepInside>
}

impl<T: Modeled, Q: Route<Target = Option<T>>> OptionSteps<Q> {
    /// The value, if there is one.
    #[inline]
    pub fn some(self) -> Next<Q, Present<T>> {
        T::steps(Then::new(self.0, Present::NEW))
    }
}

chain! {
    /// A [`Query`](super::Query) that has arrived at a list.
    ListSteps
}

impl<L: Sequence + Modeled, Q: Route<Target = L>> ListSteps<Q> {
    /// The element at `index`, if there is one.
    #[inline]
    pub fn at(self, index: usize) -> Next<Q, At<L>> {
        L::Element::steps(Then::new(self.0, At(index, PhantomData)))
    }

    /// Every element.
    #[inline]
    pub fn each(self) -> Next<Q, Elements<L>> {
        L::Element::steps(Then::new(self.0, Elements::NEW))
    }
}

chain! {
    /// A [`Query`](super::Query) that has arrived at a map or a set.
    MapSteps
}

impl<M: Keyed + Modeled, Q: Route<Target = M>> MapSteps<Q> {
    /// The value under `key`, or that member of a set, if there is one. The key has the map's key
    /// type, or is a `&str` for a `String`.
    #[inline]
    pub fn key<K: QueryKey<M::Key>>(self, key: K) -> Next<Q, Under<M, K>> {
        M::Found::steps(Then::new(self.0, Under(key, PhantomData)))
    }

    /// Every value, or every member of a set. Those of a hash map or hash set come sorted by key.
    #[inline]
    pub fn each(self) -> Next<Q, Values<M>> {
        M::Found::steps(Then::new(self.0, Values::NEW))
    }
}

unit_step! {
    /// The step through a pointer.
    Pointee<P>
}

impl<P: Modeled + Deref<Target: Sized + 'static>> Route for Pointee<P> {
    type Root = P;
    type Target = P::Target;
    type Count = One;
    at_most_one!();

    #[inline]
    fn one<'a>(&self, root: &'a P) -> Option<&'a P::Target> {
        Some(root)
    }

    #[inline]
    fn open<'a>(&self, root: &'a mut P, _: Mode) -> Option<&'a mut P::Target> {
        match P::model().structure() {
            Structure::Pointer(pointer) => pointer.ops.get_mut(root)?.downcast_mut(),
            _ => None,
        }
    }

    #[inline]
    fn model(&self) -> Option<&'static Model> {
        P::model().wrapped()
    }
}

unit_step! {
    /// The step into `Some`.
    Present<T>
}

impl<T: Modeled> Route for Present<T> {
    type Root = Option<T>;
    type Target = T;
    type Count = Maybe;
    at_most_one!();

    #[inline]
    fn one<'a>(&self, root: &'a Option<T>) -> Option<&'a T> {
        root.as_ref()
    }

    #[inline]
    fn open<'a>(&self, root: &'a mut Option<T>, _: Mode) -> Option<&'a mut T> {
        root.as_mut()
    }

    #[inline]
    fn model(&self) -> Option<&'static Model> {
        Some(T::model())
    }
}

/// The step to one element.
pub struct At<L>(usize, PhantomData<fn() -> L>);

impl<L> Clone for At<L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L> Copy for At<L> {}

impl<L: Sequence + Modeled> Route for At<L> {
    type Root = L;
    type Target = L::Element;
    type Count = Maybe;
    at_most_one!();

    #[inline]
    fn one<'a>(&self, root: &'a L) -> Option<&'a L::Element> {
        root.elements().nth(self.0)
    }

    #[inline]
    fn open<'a>(&self, root: &'a mut L, _: Mode) -> Option<&'a mut L::Element> {
        self.one(root)?;
        root.element_mut(self.0)
    }

    #[inline]
    fn model(&self) -> Option<&'static Model> {
        Some(L::Element::model())
    }

    fn trace(&self, path: &mut Path) {
        path.push(self.0);
    }
}

/// Implements `one` and `trace` for a step to every part.
macro_rules! every {
    () => {
        type Count = Many;

        fn one<'a>(&self, root: &'a Self::Root) -> Option<&'a Self::Target> {
            self.all(root).next()
        }

        fn trace(&self, path: &mut Path) {
            path.push(Step::All);
        }
    };
}

unit_step! {
    /// The step to every element.
    Elements<L>
}

impl<L: Sequence + Modeled> Route for Elements<L> {
    type Root = L;
    type Target = L::Element;
    type All<'a> = L::Elements<'a>;
    every!();

    #[inline]
    fn all<'a>(&self, root: &'a L) -> L::Elements<'a> {
        root.elements()
    }
}

unit_step! {
    /// The step to every value of a map or member of a set.
    Values<M>
}

impl<M: Keyed + Modeled> Route for Values<M> {
    type Root = M;
    type Target = M::Found;
    type All<'a> = alloc::vec::IntoIter<&'a M::Found>;
    every!();

    fn all<'a>(&self, root: &'a M) -> Self::All<'a> {
        let mut entries: alloc::vec::Vec<_> = root.entries().collect();
        if M::ORDER == Order::Arbitrary {
            entries.order_by(|a, b| View::of(a.0).compare(View::of(b.0)));
        }
        entries
            .into_iter()
            .map(M::found)
            .collect::<alloc::vec::Vec<_>>()
            .into_iter()
    }
}

/// What [`key`](MapSteps::key) takes for the key type `K`.
#[diagnostic::on_unimplemented(message = "a `{Self}` is not a key of a map whose keys are `{K}`")]
pub trait QueryKey<K>: Clone {
    /// Finds the entry.
    fn look_up<'a, M: Keyed<Key = K>>(&self, map: &'a M) -> Option<(&'a K, &'a M::Value)>;
    /// The step to it.
    fn step(&self) -> Step<'static>;
    /// Whether that step leads to another key of `map`, or would create one.
    fn is_misread(&self, _map: View<'_>) -> bool {
        false
    }
}

impl<K: Modeled + Clone> QueryKey<K> for K {
    #[inline]
    fn look_up<'a, M: Keyed<Key = K>>(&self, map: &'a M) -> Option<(&'a K, &'a M::Value)> {
        map.entry_of(self)
    }

    fn step(&self) -> Step<'static> {
        View::of(self).key_step()
    }

    fn is_misread(&self, map: View<'_>) -> bool {
        let key = View::of(self);
        match locate(map, &key.key_step()) {
            Ok(Hop::Entry(found, _)) => !found.equal(key),
            _ => Gate::trusting()
                .make::<K>(K::model(), |target| target.text(&key.key_text()))
                .is_ok_and(|parsed| !View::of(&parsed).equal(key)),
        }
    }
}

macro_rules! text_key {
    ($($text:ty),*) => {$(
        impl QueryKey<String> for $text {
            #[inline]
            fn look_up<'a, M: Keyed<Key = String>>(&self, map: &'a M) -> Option<(&'a String, &'a M::Value)> {
                map.entry_of_text(self)?.map(|(key, value)| (cast(key), cast(value)))
            }

            fn step(&self) -> Step<'static> {
                Step::Key(String::from(*self).into())
            }
        }
    )*};
}

text_key!(&str, &String);

/// The step to one value of a map or member of a set.
pub struct Under<M, K>(K, PhantomData<fn() -> M>);

impl<M, K: Clone> Clone for Under<M, K> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<M, K: Copy> Copy for Under<M, K> {}

impl<M: Keyed + Modeled, K: QueryKey<M::Key>> Route for Under<M, K> {
    type Root = M;
    type Target = M::Found;
    type Count = Maybe;
    at_most_one!();

    #[inline]
    fn one<'a>(&self, root: &'a M) -> Option<&'a M::Found> {
        self.0.look_up(root).map(M::found)
    }

    fn trace(&self, path: &mut Path) {
        path.push(self.0.step());
    }

    fn check_keys(&self, root: &M) -> Result<()> {
        if self.0.is_misread(View::of(root)) {
            let message = "the key's text is that of another key, so it names no one entry";
            return Err(Error::new(ErrorKind::Conversion, message));
        }
        Ok(())
    }
}
