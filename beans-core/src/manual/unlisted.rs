//! A value for which an enum that was built by hand lists no variant.
//!
//! It is a leaf whose text does not read back, so that every writer refuses it as it does those.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use core::any::Any;
use core::cmp::Ordering;

use super::ModelOf;
use crate::model::{
    Leaf, LeafOps, ModelRef, Primitive, Scalar, Shared, Slot, Structure, View, cast,
};

pub(super) struct Unlisted<T> {
    /// The name of the enum.
    pub(super) owner: &'static str,
    pub(super) view: Option<fn(&T) -> View<'_>>,
}

impl<T: Any> Unlisted<T> {
    pub(super) fn into_model(self) -> ModelRef {
        let leaf = Leaf {
            primitive: Primitive::Text,
            ops: Shared::Counted(Arc::new(self)),
        };
        ModelOf::<T>::new(Structure::Leaf(leaf)).link
    }
}

impl<T: Any> LeafOps for Unlisted<T> {
    fn scalar<'a>(&self, value: &'a dyn Any) -> Scalar<'a> {
        let text = match self.stands_for(value) {
            Some(view) => {
                let name = view.model().short_name();
                format!(
                    "{name} is not listed in `implementors!` for {}: {view:?}",
                    self.owner
                )
            }
            None => format!("a value that no variant of {} finds", self.owner),
        };
        Scalar::Lossy(text.into())
    }

    fn stands_for<'a>(&self, value: &'a dyn Any) -> Option<View<'a>> {
        self.view.map(|view| view(cast(value)))
    }

    fn fill(&self, _slot: &mut dyn Slot, _scalar: &Scalar<'_>) -> Result<(), String> {
        Err(String::new())
    }

    fn has_parser(&self) -> bool {
        false
    }

    fn compare(&self, a: &dyn Any, b: &dyn Any) -> Option<Ordering> {
        let view = self.view?;
        Some(view(cast(a)).compare(view(b.downcast_ref()?)))
    }

    fn is_coarse(&self) -> bool {
        true
    }
}
