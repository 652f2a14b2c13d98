//! Java's `equals`, which tells `1` from `1L` and the constants of two enums that have one name.
//! A `Value` calls those equal.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use beans_core::__private::formats::{Data, Scalar, Sort};

use crate::Value;

/// Two of these are equal if Java takes their values to be.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Identity<'a> {
    value: &'a Value,
    /// For each leaf in it, its type name and whether it is a `Float`, which binary does not name.
    classes: Vec<(Option<&'a str>, bool)>,
}

impl<'a> Identity<'a> {
    #[inline]
    fn of(value: &'a Value) -> Self {
        let (mut classes, mut pending) = (Vec::new(), vec![value]);
        while let Some(part) = pending.pop() {
            let table = match part.data() {
                Data::Leaf(leaf) => {
                    classes.push((part.type_name(), matches!(leaf, Scalar::F32(_))));
                    continue;
                }
                Data::List(items) => {
                    pending.extend(items);
                    continue;
                }
                Data::Null | Data::Some(_) => continue,
                Data::Set(table) | Data::Map(table) => &**table,
                Data::Bean(bean) => &bean.1,
            };
            let mut rows: Vec<_> = table.rows().collect();
            rows.order_by_key(|row| &row.key);
            pending.extend(rows.into_iter().flat_map(|row| [&row.key, &row.value]));
        }
        Self { value, classes }
    }
}

/// A number for each value, from 0 in the order of first appearance. Java takes those with one number
/// to be equal.
pub(in crate::joda) fn numbered<'a>(
    values: impl Iterator<Item = &'a Value>,
) -> impl Iterator<Item = usize> {
    let mut numbers = BTreeMap::new();
    values.map(move |value| {
        let next = numbers.len();
        *numbers.entry(Identity::of(value)).or_insert(next)
    })
}

/// The place of the first value that Java takes for an earlier one.
pub(in crate::joda) fn first_repeat<'a>(values: impl Iterator<Item = &'a Value>) -> Option<usize> {
    (numbered(values).enumerate()).position(|(place, number)| number != place)
}
