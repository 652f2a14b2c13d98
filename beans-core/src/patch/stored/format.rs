//! The version of the stored form.

use alloc::string::String;
use core::any::Any;

use crate::model::{Leaf, LeafOps, Model, Primitive, Scalar, Shared, Slot, Structure, put};

const NUMBER: u32 = 1;

/// A number that can only be [`NUMBER`]. As a leaf it refuses any other before the changes are
/// read, whose notation may be a later one; a check would run after them.
#[derive(Clone)]
pub(in crate::patch) struct Format;

pub(super) static MODEL: Model = Model::new::<Format>(
    Structure::Leaf(Leaf {
        primitive: Primitive::U32,
        ops: Shared::Static(&Format),
    }),
    None,
);

impl LeafOps for Format {
    fn scalar<'a>(&self, _value: &'a dyn Any) -> Scalar<'a> {
        Scalar::U32(NUMBER)
    }

    fn fill(&self, slot: &mut dyn Slot, scalar: &Scalar<'_>) -> Result<(), String> {
        if scalar.borrowed().into_text().parse() != Ok(NUMBER) {
            return Err(alloc::format!(
                "this release reads only patches of format {NUMBER}"
            ));
        }
        put(slot, Self);
        Ok(())
    }
}
