//! The version of the stored form.

use alloc::string::String;
use core::any::Any;

use crate::model::{Leaf, LeafOps, Model, Primitive, Scalar, Shared, Slot, Structure, cast, put};

/// A number that this release knows. As a leaf it refuses any other before the changes are read,
/// whose notation may be a later one; a check would run after them.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::patch) struct Format(u32);

impl Format {
    /// It does not know the versions of the beans that it edits.
    pub(in crate::patch) const FIRST: Self = Self(1);
    pub(in crate::patch) const CURRENT: Self = Self(2);
}

pub(super) static MODEL: Model = Model::new::<Format>(
    Structure::Leaf(Leaf {
        primitive: Primitive::U32,
        ops: Shared::Static(&Format::CURRENT),
    }),
    None,
);

impl LeafOps for Format {
    fn scalar<'a>(&self, value: &'a dyn Any) -> Scalar<'a> {
        Scalar::U32(cast::<Self>(value).0)
    }

    fn fill(&self, slot: &mut dyn Slot, scalar: &Scalar<'_>) -> Result<(), String> {
        let (first, last) = (Self::FIRST.0, Self::CURRENT.0);
        let number = scalar.borrowed().into_text().parse().ok();
        let Some(number) = number.filter(|number| (first..=last).contains(number)) else {
            return Err(alloc::format!(
                "this release reads only patches up to format {last}"
            ));
        };
        put(slot, Self(number));
        Ok(())
    }
}
