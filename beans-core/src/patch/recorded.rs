//! Compares what a patch has recorded with what a target has.

use crate::build::{Gate, Stack};
use crate::error::{ErrorKind, Result};
use crate::model::{BeanView, Comparator, Model, Owned, Shape, VERSION_KEY, View};
use crate::value::Value;

/// Whether `found` equals a value that was copied from its type.
pub(super) fn holds(
    found: View<'_>,
    expected: &Value,
    order: Option<Comparator>,
    stack: Stack,
) -> Result<bool> {
    Ok(View::of(expected).equal(found) || holds_converted(found, expected, order, stack)?)
}

/// As [`holds`], where a bean of an older version is migrated even if it looks the same.
pub(super) fn holds_migrated(
    found: View<'_>,
    expected: &Value,
    order: Option<Comparator>,
    stack: Stack,
) -> Result<bool> {
    let copy = View::of(expected);
    Ok((copy.equal(found) && upgrades(copy) == upgrades(found))
        || holds_converted(found, expected, order, stack)?)
}

/// Only the type knows its comparators, aliases and migrations.
fn holds_converted(
    found: View<'_>,
    expected: &Value,
    order: Option<Comparator>,
    stack: Stack,
) -> Result<bool> {
    match converted(expected, found.model(), stack) {
        Ok(typed) => {
            let typed = View::in_slot(&*typed, found.model());
            Ok(typed.is_some_and(|typed| typed.equal_by(order, found)))
        }
        // A model that was built by hand may have no way to make a value.
        Err(error) if error.kind() == ErrorKind::ReadOnly => Ok(false),
        Err(error) => Err(error),
    }
}

/// What is merely compared need not pass any check.
pub(super) fn converted(value: &Value, model: &Model, stack: Stack) -> Result<Owned> {
    let gate = Gate::trusting().since(stack);
    gate.make_owned(model, |target| target.value(value))
}

/// The version of a bean, which an object from plain JSON has as a member.
pub(super) fn version(bean: BeanView<'_>) -> u32 {
    let member = || {
        let member = bean.get(bean.position(VERSION_KEY)?);
        let Shape::Leaf(number) = member.view().shape() else {
            return None;
        };
        number.scalar().integer()?.fit().filter(|n| *n > 0)
    };
    match bean {
        BeanView::Typed { .. } => bean.version(),
        BeanView::Dynamic(_) => member().unwrap_or(bean.version()),
    }
}

/// How far the beans in a value are past version 1, all together.
fn upgrades(value: View<'_>) -> u64 {
    let mut sum = 0;
    match value.present() {
        Shape::None | Shape::Some(_) | Shape::Leaf(_) => {}
        Shape::List(list) => list.each(|element| sum += upgrades(element)),
        Shape::Map(map) => map.each_unordered(|key, value| sum += upgrades(key) + upgrades(value)),
        Shape::Bean(bean) => {
            sum = u64::from(version(bean).saturating_sub(1));
            bean.compared()
                .for_each(|at| sum += upgrades(bean.get(at).view()));
        }
    }
    sum
}
