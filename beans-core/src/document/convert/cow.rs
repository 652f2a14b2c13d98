//! A `Value` on its way to a type.

use core::ops::Deref;

use crate::value::{Data, Value};

/// What a conversion reads. The outermost `migrate` needs a copy to change; those inside it change
/// that same copy, so nested versions cost no more than one.
pub(super) enum CowValue<'v> {
    Borrowed(&'v Value),
    Owned(&'v mut Value),
}

impl Deref for CowValue<'_> {
    type Target = Value;

    fn deref(&self) -> &Value {
        match self {
            Self::Borrowed(value) => value,
            Self::Owned(value) => value,
        }
    }
}

impl CowValue<'_> {
    /// What `Some` holds, a list's element, or the value of a row. Past the end it is null.
    pub(super) fn part(&mut self, index: usize) -> CowValue<'_> {
        static NULL: Value = Value::null();
        let part = match self {
            Self::Borrowed(value) => match &value.data {
                Data::Some(inner) => Some(&**inner),
                Data::List(elements) => elements.get(index),
                _ => value
                    .table()
                    .and_then(|table| Some(&table.get(index)?.value)),
            }
            .map(CowValue::Borrowed),
            Self::Owned(value) => match &mut value.data {
                Data::Some(inner) => Some(&mut **inner),
                Data::List(elements) => elements.get_mut(index),
                Data::Map(table) => table.value_mut(index),
                Data::Bean(bean) => bean.1.value_mut(index),
                _ => None,
            }
            .map(CowValue::Owned),
        };
        part.unwrap_or(CowValue::Borrowed(&NULL))
    }

    /// Lends it to `change`, as a copy unless it is one already.
    pub(super) fn change<R>(self, change: impl FnOnce(&mut Value) -> R) -> R {
        match self {
            Self::Borrowed(value) => change(&mut value.clone()),
            Self::Owned(value) => change(value),
        }
    }
}
