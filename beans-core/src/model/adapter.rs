//! A user's own functions that write and read a value: serde's `with`, `from` and `into`, and the
//! traits of an `opaque` type.

use alloc::collections::BTreeMap;
use core::any::Any;
use core::cell::{Cell, RefCell};

use super::Slot;
use crate::Value;
use crate::error::{Error, ErrorKind, Result};

/// The functions that stand between a value and its document.
#[derive(Clone, Copy)]
pub struct Adapter {
    /// What writes it.
    pub write: Option<&'static dyn WriteAs>,
    /// What reads it.
    pub read: Option<&'static dyn ReadAs>,
    /// Whether `read` is a `try_from`, which every change has to pass again.
    pub is_check: bool,
}

impl Adapter {
    /// The value is written and read by its model.
    pub const NONE: Self = Self {
        write: None,
        read: None,
        is_check: false,
    };

    /// Whether there is a function for either direction.
    #[inline]
    pub const fn is_some(&self) -> bool {
        self.write.is_some() || self.read.is_some()
    }
}

/// Writes a value.
pub trait WriteAs: Sync {
    /// Its document.
    fn to_value(&self, value: &dyn Any) -> Result<Value>;

    /// Whether it writes no value at all.
    fn refuses_all(&self) -> bool {
        false
    }

    /// Lends it to a serde format, so that the function meets the format's own serializer.
    #[cfg(feature = "serde")]
    fn lend(
        &self,
        value: &dyn Any,
        _take: &mut dyn FnMut(&dyn erased_serde::Serialize),
    ) -> Result<()> {
        self.to_value(value).map(drop)
    }
}

/// Reads a value.
pub trait ReadAs: Sync {
    /// Fills `out` from a document. The refusal of a `try_from` is `Invalid`.
    fn read_value(&self, given: &Offer<'_>, out: &mut dyn Slot) -> Result<()>;

    /// Fills `out` from a serde format. The outer error is the format's.
    #[cfg(feature = "serde")]
    fn read_format(
        &self,
        from: &mut dyn erased_serde::Deserializer<'_>,
        out: &mut dyn Slot,
    ) -> Result<Result<()>, erased_serde::Error>;
}

/// What a function is given to read.
#[cfg_attr(
    not(feature = "serde"),
    expect(dead_code, reason = "only serde's functions read")
)]
pub struct Offer<'a> {
    pub(crate) value: &'a Value,
    /// Whether text is only text, and never a number.
    pub(crate) is_exact: bool,
    /// Whether the value is the rest of an object, of which the function may take a part.
    pub(crate) is_flattened: bool,
    /// The keys that it asked for, if it did.
    pub(crate) asked: Cell<Option<&'static [&'static str]>>,
    /// The structs that it has read, if those are to be noted.
    pub(crate) structs: Option<RefCell<Structs>>,
}

/// The name and the keys of each struct, by the address of the object that it was read from.
pub(crate) type Structs = BTreeMap<usize, (&'static str, &'static [&'static str])>;

impl<'a> Offer<'a> {
    pub(crate) fn new(value: &'a Value, is_exact: bool) -> Self {
        Self {
            value,
            is_exact,
            is_flattened: false,
            asked: Cell::new(None),
            structs: None,
        }
    }
}

/// Refuses to write a variant that has `skip_serializing`.
pub struct Unwritable(pub &'static str);

impl WriteAs for Unwritable {
    fn refuses_all(&self) -> bool {
        true
    }

    fn to_value(&self, _value: &dyn Any) -> Result<Value> {
        let message = format_args!("the variant {} is skipped and cannot be written", self.0);
        Err(Error::new(ErrorKind::Conversion, message))
    }
}
