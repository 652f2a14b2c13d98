//! Where a reader lets a policy have its say.

use beans_core::__private::formats::{Properties, Slot, Target, read_through};

use super::read::Reader;
use crate::{MetaBean, MetaProperty, Result};

/// How far a document is trusted. The methods with no comment are those of `Source`.
pub(crate) trait Policy<'a>: Sized {
    const IS_CLIENT: bool = false;

    fn value(reader: &mut Reader<'a, Self>, target: Target<'_>) -> Result<()> {
        reader.by_model(target)
    }

    #[inline]
    fn member(
        reader: &mut Reader<'a, Self>,
        target: Target<'_>,
        _of: [&MetaBean; 2],
        property: &MetaProperty,
    ) -> Result<()> {
        match property.member().adapter.read {
            None => reader.value(target),
            Some(read) => read_through(reader, target, read),
        }
    }

    /// Whether a leaf may be given for `property` without asking for the [`member`](Self::member).
    #[inline]
    fn may_give(&self, _property: &MetaProperty) -> bool {
        true
    }

    fn supply(_: &mut Reader<'a, Self>, _: &mut Properties<'_, '_>, _object: usize) -> Result<()> {
        Ok(())
    }

    fn adopt(
        _: &mut Reader<'a, Self>,
        target: Target<'_>,
        _value: usize,
        make: &mut dyn FnMut(&mut dyn Slot) -> Result<()>,
    ) -> Result<()> {
        target.adopt(make)
    }
}

/// For a document that may set every property.
pub(crate) struct Trusted;

impl Policy<'_> for Trusted {}
