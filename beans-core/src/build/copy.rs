//! Copies a value through its model, where no `Clone` bound is at hand.

use alloc::format;

use super::{Gate, Target};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{ListView, MapView, MetaBean, Owned, Structure, View, cast};
use crate::value::Value;

impl View<'_> {
    /// An exact copy. No check runs on it.
    pub fn copy(self) -> Result<Owned> {
        Gate::trusting().make_owned(self.model, |target| target.copy(self))
    }
}

impl Target<'_> {
    /// Puts in a copy of a value that has the same model.
    pub fn copy(self, view: View<'_>) -> Result<()> {
        let value = view.value;
        match self.structure() {
            Structure::Leaf(leaf) if leaf.ops.clone_to(value, self.slot) => Ok(()),
            Structure::Leaf(leaf) => self.scalar(&leaf.ops.scalar(value)),
            Structure::Dynamic(_) => self.value(cast::<Value>(value)),
            Structure::Pointer(pointer) if pointer.ops.share(value, self.slot) => Ok(()),
            Structure::Optional(wrapper) | Structure::Pointer(wrapper) => match wrapper
                .ops
                .get(value)
            {
                Some(inner) => self.inner(|target| target.copy(View::new(inner, wrapper.inner()))),
                None => self.none(),
            },
            Structure::List(list) => {
                let elements = ListView { value, list }.to_vec();
                self.list_of(elements, |target, element| target.copy(element))
            }
            Structure::Map(map) => {
                let entries = MapView { value, map }.to_vec();
                self.map_of(entries, |target, part| target.copy(part))
            }
            Structure::Bean(meta) => self.copy_bean(meta, view),
        }
    }

    /// Puts in a copy of a value that has passed no gate, and runs every check in it.
    pub fn checked_copy(self, view: View<'_>) -> Result<()> {
        view.copy()?.exchange(self.slot);
        self.validate();
        Ok(())
    }

    fn copy_bean(self, meta: &MetaBean, view: View<'_>) -> Result<()> {
        if meta
            .spec
            .clone
            .is_some_and(|clone| clone(view.value, self.slot))
        {
            return Ok(());
        }
        if meta.spec.skips {
            let message = format!(
                "this change needs a copy of {}, which has a skipped field and is not known to be `Clone`",
                view.model.short_name()
            );
            return Err(Error::new(ErrorKind::ReadOnly, message));
        }
        let active = meta.active(view.value);
        self.bean(active, |properties| {
            for (index, property) in active.stored().iter().enumerate() {
                if let Some(value) = property.read(view.value) {
                    properties.read(index, |target| target.copy(value.view()))?;
                }
            }
            Ok(())
        })
    }

    /// Makes a list with an element for each of `items`.
    pub fn list_of<I: IntoIterator>(
        self,
        items: I,
        mut fill: impl FnMut(Target<'_>, I::Item) -> Result<()>,
    ) -> Result<()> {
        let mut items = items.into_iter();
        self.list(|target| {
            items
                .next()
                .map_or(Ok(false), |item| fill(target, item).map(|()| true))
        })
    }

    /// Makes a map with an entry for each of `pairs`, or a set with a member for each key.
    pub fn map_of<P>(
        self,
        pairs: impl IntoIterator<Item = (P, P)>,
        mut fill: impl FnMut(Target<'_>, P) -> Result<()>,
    ) -> Result<()> {
        let is_set = matches!(self.structure(), Structure::Map(set) if set.is_set());
        let mut pairs = pairs.into_iter();
        self.map(|entry| {
            let Some((key, value)) = pairs.next() else {
                return Ok(false);
            };
            fill(entry.key(), key)?;
            if !is_set {
                fill(entry.value(), value)?;
            }
            Ok(true)
        })
    }
}
