//! Looks for secrets in a value.

use crate::model::{Flags, Shape, View};

impl View<'_> {
    /// Whether a `secret` property is anywhere in the value. It recurses, so the value must not be
    /// too deep to write.
    pub fn holds_secret(self) -> bool {
        let clear = |part: View<'_>| if part.holds_secret() { Err(()) } else { Ok(()) };
        match self.present() {
            Shape::None | Shape::Some(_) | Shape::Leaf(_) => false,
            Shape::List(list) => list.try_each(|_, element| clear(element)).is_err(),
            Shape::Map(map) => map
                .try_each_unordered(|key, value| clear(key).and(clear(value)))
                .is_err(),
            Shape::Bean(bean) => (0..bean.len()).any(|index| {
                bean.flags(index).has(Flags::SECRET) || bean.get(index).view().holds_secret()
            }),
        }
    }
}
