//! Gives a derived model one address.
//!
//! A `static` would do that, but a static is compiled whether or not it is used, along with every
//! function that it points to, and that takes several times as long as the rest of the derive. A
//! constant is compiled only where it is needed, but may be copied. So the model is a constant, and
//! the first copy to be asked for stands for them all.

use crate::model::{Fields, Model};

/// This crate's copy of the model. Inlining would make more.
#[inline(never)]
pub fn table<T: Fields>() -> &'static Model {
    T::__MODEL
}

/// Remembers which copy of a model came first.
#[cfg(feature = "std")]
pub struct ModelCell(std::sync::OnceLock<&'static Model>);

#[cfg(feature = "std")]
impl ModelCell {
    /// A cell that has not been asked yet.
    pub const fn vacant() -> Self {
        Self(std::sync::OnceLock::new())
    }

    /// The one copy.
    #[inline]
    pub fn get(&self, table: fn() -> &'static Model) -> &'static Model {
        self.0.get_or_init(table)
    }
}

/// `Modeled::model` for a type that is not generic.
#[cfg(feature = "std")]
#[doc(hidden)]
#[macro_export]
macro_rules! __one_model {
    () => {
        #[inline]
        fn model() -> &'static $crate::Model {
            static CELL: $crate::__private::generated::ModelCell =
                $crate::__private::generated::ModelCell::vacant();
            CELL.get($crate::__private::generated::table::<Self>)
        }
    };
}

/// `Modeled::model` for a type that is not generic. With no lock to be had, it is compiled once,
/// used or not.
#[cfg(not(feature = "std"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __one_model {
    () => {
        #[inline(never)]
        fn model() -> &'static $crate::Model {
            <Self as $crate::__private::generated::Fields>::__MODEL
        }
    };
}
