//! The fields of `implement(Debug)`.

use core::any::Any;
use core::fmt::{self, Debug, Formatter};

use crate::error::MASK;
use crate::model::{Flags, Model, Shape, Structure, View};

/// Stands for a secret.
pub struct Masked;

impl Debug for Masked {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(MASK)
    }
}

/// Shows a field by its own `Debug`, or by its model where that might print a secret.
pub struct Guarded<'a, T>(pub &'a T, pub &'a Model);

impl<T: Any + Debug> Debug for Guarded<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match View::new(self.0, self.1) {
            view if exposes_secret(view) => view.fmt(f),
            _ => self.0.fmt(f),
        }
    }
}

/// Whether it has a secret that no `Debug` of this library's stands in front of.
fn exposes_secret(view: View<'_>) -> bool {
    let clear = |part: View<'_>| {
        if exposes_secret(part) {
            Err(())
        } else {
            Ok(())
        }
    };
    match view.model.structure() {
        Structure::Dynamic(_) => return false,
        Structure::Bean(meta) if meta.spec.has_masking_debug => return false,
        _ if let Some(inner) = view.unwrapped() => return exposes_secret(inner),
        _ => {}
    }
    match view.shape() {
        Shape::None | Shape::Leaf(_) => false,
        Shape::Some(inner) => exposes_secret(inner),
        Shape::List(list) => list.try_each(|_, element| clear(element)).is_err(),
        Shape::Map(map) => map
            .try_each_unordered(|key, value| clear(key).and(clear(value)))
            .is_err(),
        Shape::Bean(bean) => (0..bean.len()).any(|index| {
            bean.flags(index).has(Flags::SECRET) || exposes_secret(bean.get(index).view())
        }),
    }
}
