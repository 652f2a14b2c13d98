//! Options and pointers around a model built by hand.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::sync::Arc;
use core::any::Any;
use core::marker::PhantomData;

use super::ModelOf;
use crate::impls::Wraps;
use crate::model::{Model, Structure, Wrapper, WrapperOps};

impl Model {
    /// An `Option` of what `inner` describes.
    pub fn optional<T: Any>(inner: ModelOf<T>) -> ModelOf<Option<T>> {
        wrap(Structure::Optional, inner)
    }

    /// A `Box` of what `inner` describes.
    pub fn boxed<T: Any>(inner: ModelOf<T>) -> ModelOf<Box<T>> {
        wrap(Structure::Pointer, inner)
    }

    /// An `Rc` of what `inner` describes. A write through a shared one copies first.
    pub fn rc<T: Any>(inner: ModelOf<T>) -> ModelOf<Rc<T>> {
        wrap(Structure::Pointer, inner)
    }

    /// An `Arc` of what `inner` describes. A write through a shared one copies first.
    pub fn arc<T: Any>(inner: ModelOf<T>) -> ModelOf<Arc<T>> {
        wrap(Structure::Pointer, inner)
    }
}

fn wrap<T, W: Any>(kind: fn(Wrapper) -> Structure, inner: ModelOf<T>) -> ModelOf<W>
where
    Wraps<W>: WrapperOps,
{
    ModelOf::new(kind(Wrapper {
        inner: inner.link,
        ops: &Wraps::<W>(PhantomData),
    }))
}
