//! A `Value` on its way to a type.

use core::ops::Deref;

use super::{Data, Value};

/// What a conversion reads. The outermost `migrate` needs a copy to change; those inside it change
/// that same copy, so nested versions cost no more than one.
pub(super) enum Source<'v> {
    Lent(&'v Value),
    Own(&'v mut Value),
}

impl Deref for Source<'_> {
    type Target = Value;

    fn deref(&self) -> &Value {
        match self {
            Self::Lent(value) => value,
            Self::Own(value) => value,
        }
    }
}

impl Source<'_> {
    /// What `Some` holds, a list's element, or the value of a row. Past the end it is null.
    pub(super) fn part(&mut self, index: usize) -> Source<'_> {
        static NULL: Value = Value::null();
        let part = match self {
            Self::Lent(value) => match &value.data {
                Data::Some(inner) => Some(&**inner),
                Data::List(elements) => elements.get(index),
                _ => value
                    .table()
                    .and_then(|table| Some(&table.rows().get(index)?.value)),
            }
            .map(Source::Lent),
            Self::Own(value) => match &mut value.data {
                Data::Some(inner) => Some(&mut **inner),
                Data::List(elements) => elements.get_mut(index),
                Data::Map(table) => table.value_mut(index),
                Data::Bean(bean) => bean.1.value_mut(index),
                _ => None,
            }
            .map(Source::Own),
        };
        part.unwrap_or(Source::Lent(&NULL))
    }

    /// Lends it to `change`, as a copy unless it is one already.
    pub(super) fn change<R>(self, change: impl FnOnce(&mut Value) -> R) -> R {
        match self {
            Self::Lent(value) => change(&mut value.clone()),
            Self::Own(value) => change(value),
        }
    }
}
