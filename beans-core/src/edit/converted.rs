//! Changes to a value that only its own functions can make.

use super::cursor::Change;
use super::{Cursor, Mode, edit};
use crate::Modeled;
use crate::error::Result;
use crate::model::{MetaBean, ViewMut};
use crate::value::Value;

impl Cursor<'_> {
    /// Changes what the opaque value here serializes to, and puts what that deserializes to in its place.
    pub(super) fn serialized(&mut self, meta: &MetaBean, change: Change<'_>) -> Result<()> {
        let write = meta.form.spec.adapter.write;
        let mut new = write.map_or(Ok(Value::null()), |write| write.to_value(self.here.value))?;
        edit(
            ViewMut::new(&mut new, Value::model()),
            Mode::Scratch,
            change,
        )?;
        self.replace_with(|target, _| target.inner(|held| held.own_value(new)))
    }

    /// Puts the bean here, which has been changed, to its `try_from`.
    pub(super) fn reconvert(&mut self, meta: &MetaBean) -> Result<()> {
        self.replace_with(|target, old| {
            target.adopt(&mut |slot| {
                if let Some(mut new) = meta.reconvert(old.any())? {
                    new.exchange(slot);
                }
                Ok(())
            })
        })
    }
}
