//! The object that stands for a bean, a list or a map.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt;
use std::sync::OnceLock;

use beans_core::__private::formats::{Shape, Sort};
use minijinja::Value;
use minijinja::value::{Enumerator, Object, ObjectRepr};

use super::locator::{Locator, name};

pub(super) struct Part {
    pub(super) locator: Locator,
    pub(super) repr: ObjectRepr,
    /// Its stored contents, if it is costly to find again.
    pub(super) loaded: Option<Box<[(Value, Value)]>>,
    /// The places of those in the order of their keys, once one has been looked up.
    pub(super) by_key: OnceLock<Box<[usize]>>,
}

impl Object for Part {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        self.repr
    }

    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        let loaded = self.loaded.as_deref().and_then(|entries| match self.repr {
            ObjectRepr::Seq => entries.get(key.as_usize()?),
            _ => {
                let by_key = self.by_key.get_or_init(|| {
                    let mut places: Box<[usize]> = (0..entries.len()).collect();
                    places.order_by_key(|place| &entries[*place].0);
                    places
                });
                let first = by_key.partition_point(|place| entries[*place].0 < *key);
                Some(&entries[*by_key.get(first)?]).filter(|(own, _)| own == key)
            }
        });
        match loaded {
            Some((_, value)) => Some(value.clone()),
            None => self.locator.lookup(self.locator.find()?.view(), key),
        }
    }

    /// Derived properties are not listed: one that gives its own type would never end.
    fn enumerate(self: &Arc<Self>) -> Enumerator {
        let entries = match (self.repr, &self.loaded) {
            (ObjectRepr::Seq, _) => return Enumerator::Seq(self.enumerator_len().unwrap_or(0)),
            (_, Some(entries)) => entries.to_vec(),
            _ => match self.locator.find() {
                None => return Enumerator::Empty,
                Some(found) => match found.view().present() {
                    Shape::Bean(bean) => {
                        return Enumerator::Values(
                            (0..bean.len()).map(|index| name(bean, index)).collect(),
                        );
                    }
                    _ => self.locator.entries(found.view()),
                },
            },
        };
        Enumerator::RevKeyValueIter(Box::new(entries.into_iter()))
    }

    fn enumerator_len(self: &Arc<Self>) -> Option<usize> {
        if let Some(entries) = &self.loaded {
            return Some(entries.len());
        }
        match self.locator.find()?.view().present() {
            Shape::List(list) => Some(list.len()),
            Shape::Map(map) => Some(map.len()),
            Shape::Bean(bean) => Some(bean.len()),
            _ => None,
        }
    }
}

/// Shows the template's view of the contents, in which secrets are masked.
impl fmt::Debug for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries = self
            .locator
            .find()
            .map(|found| self.locator.entries(found.view()));
        f.debug_map()
            .entries(entries.into_iter().flatten())
            .finish()
    }
}
