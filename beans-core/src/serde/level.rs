//! The state of one write.

use core::cell::Cell;

use serde_core::ser::{self, Serialize, Serializer};

use super::format::Format;
use crate::error::{Error, ErrorKind};
use crate::limits::MAX_SERDE_DEPTH;
use crate::model::{Flags, MetaBean, Scalar, VERSION_KEY, simple_name};

/// How deep the writer is, and where its error waits while the format's error unwinds.
#[derive(Clone, Copy)]
pub(super) struct Level<'a> {
    fault: &'a Cell<Option<Error>>,
    depth: usize,
    /// Whether it is in a secret property.
    pub(super) in_secret: bool,
    /// Whether beans are written whole and as they are in Rust.
    pub(super) follows_structure: bool,
}

impl<'a> Level<'a> {
    pub(super) fn top(fault: &'a Cell<Option<Error>>, follows_structure: bool) -> Self {
        Self {
            fault,
            follows_structure,
            depth: 0,
            in_secret: false,
        }
    }

    #[cold]
    pub(super) fn fail<E: ser::Error>(self, error: Error) -> E {
        self.fault.set(Some(error.masked_if(self.in_secret)));
        E::custom("the value cannot be written")
    }

    /// The level of a property that has these attributes.
    #[inline]
    pub(super) fn of(mut self, flags: Flags) -> Self {
        self.in_secret |= flags.has(Flags::SECRET);
        self
    }

    /// The level of a value's parts.
    pub(super) fn deeper<E: ser::Error>(self) -> Result<Self, E> {
        if self.depth == MAX_SERDE_DEPTH {
            return Err(self.fail(Error::too_deep(MAX_SERDE_DEPTH)));
        }
        Ok(Self {
            depth: self.depth + 1,
            ..self
        })
    }

    /// Refuses `@version` as the name of a struct's field where the format would, and says what to do.
    pub(super) fn check_version_key<E: ser::Error>(self, meta: &MetaBean) -> Result<(), E> {
        if Format::of::<E>() != Format::Ron {
            return Ok(());
        }
        let message = format_args!(
            "`{VERSION_KEY}` is no identifier in RON; give {} a `version_field`",
            simple_name(meta.name())
        );
        Err(self.fail(Error::new(ErrorKind::Conversion, message)))
    }

    #[cold]
    pub(super) fn amend(self, change: impl FnOnce(Error) -> Error) {
        self.fault.set(self.fault.take().map(change));
    }

    pub(super) fn scalar<S: Serializer>(
        self,
        scalar: &Scalar<'_>,
        to: S,
    ) -> Result<S::Ok, S::Error> {
        match *scalar {
            Scalar::Bool(x) => to.serialize_bool(x),
            Scalar::I8(n) => to.serialize_i8(n),
            Scalar::I16(n) => to.serialize_i16(n),
            Scalar::I32(n) => to.serialize_i32(n),
            Scalar::I64(n) => to.serialize_i64(n),
            Scalar::I128(n) => to.serialize_i128(n),
            Scalar::Isize(n) => n.serialize(to),
            Scalar::U8(n) => to.serialize_u8(n),
            Scalar::U16(n) => to.serialize_u16(n),
            Scalar::U32(n) => to.serialize_u32(n),
            Scalar::U64(n) => to.serialize_u64(n),
            Scalar::U128(n) => to.serialize_u128(n),
            Scalar::Usize(n) => n.serialize(to),
            Scalar::F32(x) => to.serialize_f32(x),
            Scalar::F64(x) => to.serialize_f64(x),
            Scalar::Char(c) => to.serialize_char(c),
            Scalar::Text(ref text) => to.serialize_str(text),
            Scalar::Bytes(ref bytes) => to.serialize_bytes(bytes),
            Scalar::Lossy(ref text) => Err(self.fail(Error::inexact(text))),
        }
    }
}
