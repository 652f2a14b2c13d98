//! Compact positional binary with no names, behind a fingerprint of the model.
//!
//! Needs the feature `postcard`.
//!
//! A document is the eight bytes of the [`fingerprint`], least significant first, and then what
//! the `postcard` crate writes for the type. Bytes of another shape are refused and not misread, so
//! this suits caches and messages, and not data that has to outlive a change of its type.
//!
//! ```
//! use beans::prelude::*;
//!
//! #[derive(Bean)]
//! struct Point {
//!     x: u8,
//!     y: u8,
//! }
//!
//! let bytes = beans::postcard::to_vec(&Point { x: 1, y: 2 })?;
//! assert_eq!(bytes[8..], [1, 2]);
//! assert_eq!(beans::postcard::from_slice::<Point>(&bytes)?.y, 2);
//! assert!(beans::postcard::from_slice::<(u8, u8)>(&bytes).is_err());
//! # Ok::<(), beans::Error>(())
//! ```

mod direct;
mod fingerprint;

use alloc::vec::Vec;

use beans_core::__private::formats::{Refusal, read, write};
use postcard::ser_flavors::Flavor;
use postcard::{Deserializer, Serializer};

pub use fingerprint::fingerprint;

use crate::io::room;
use crate::{Error, ErrorKind, Modeled, ReadOptions, Ref, Result};

/// Writes a `&T` or a [`Ref`].
///
/// # Errors
///
/// `Limit` for nesting deeper than 128, and `Conversion` for a leaf that would not read back, such
/// as a path that is not UTF-8 or a `SystemTime` before 1970.
///
/// ```
/// assert_eq!(beans::postcard::to_vec(&(7_u8, true))?[8..], [7, 1]);
/// # Ok::<(), beans::Error>(())
/// ```
pub fn to_vec<'a>(value: impl Into<Ref<'a>>) -> Result<Vec<u8>> {
    let value = value.into();
    let view = value.view();
    let unwritten = |why: postcard::Error| Error::new(ErrorKind::Conversion, why);
    let mut bytes = room::start();
    bytes.extend(fingerprint::remembered(view.model()).to_le_bytes());
    let mut serializer = Serializer {
        output: Bytes(bytes),
    };
    write(view, true, &mut serializer)
        .map_err(|(theirs, ours)| ours.unwrap_or_else(|| unwritten(theirs)))?;
    Ok(room::trimmed(serializer.output.0))
}

struct Bytes(Vec<u8>);

impl Flavor for Bytes {
    type Output = Vec<u8>;

    #[inline]
    fn try_push(&mut self, byte: u8) -> postcard::Result<()> {
        self.0.push(byte);
        Ok(())
    }

    #[inline]
    fn try_extend(&mut self, bytes: &[u8]) -> postcard::Result<()> {
        match bytes {
            // Most lengths and numbers, for which a call to copy them is too slow.
            [only] => self.0.push(*only),
            _ => self.0.extend_from_slice(bytes),
        }
        Ok(())
    }

    fn finalize(self) -> postcard::Result<Vec<u8>> {
        Ok(self.0)
    }
}

/// Reads a `T`, through `pre_build` and every check.
///
/// # Errors
///
/// `TypeMismatch` if the bytes were written for another shape, `Syntax` if they are cut short,
/// damaged or followed by more, `Conversion`, `Limit`, and `Invalid` with every failed check.
///
/// ```
/// let bytes = beans::postcard::to_vec(&(7_u8, true))?;
/// assert_eq!(beans::postcard::from_slice::<(u8, bool)>(&bytes)?, (7, true));
/// # Ok::<(), beans::Error>(())
/// ```
pub fn from_slice<T: Modeled>(bytes: &[u8]) -> Result<T> {
    from_slice_with(bytes, &ReadOptions::new())
}

/// As [`from_slice`], with options. `max_depth` can only lower the limit of 128.
///
/// # Errors
///
/// As for [`from_slice`].
///
/// ```
/// let bytes = beans::postcard::to_vec(&vec![0_u8; 100])?;
/// let options = beans::ReadOptions::new().max_bytes(64);
/// assert!(beans::postcard::from_slice_with::<Vec<u8>>(&bytes, &options).is_err());
/// # Ok::<(), beans::Error>(())
/// ```
pub fn from_slice_with<T: Modeled>(bytes: &[u8], options: &ReadOptions) -> Result<T> {
    options.check_size(bytes.len())?;
    let Some((start, contents)) = bytes.split_first_chunk() else {
        let message = "the input ends before its fingerprint does";
        return Err(Error::new(ErrorKind::Syntax, message).at(bytes.len()));
    };
    let (found, expected) = (
        u64::from_le_bytes(*start),
        fingerprint::remembered(T::model()),
    );
    if found != expected {
        return Err(Error::expected(
            ErrorKind::TypeMismatch,
            format_args!(
                "the fingerprint of {}, {expected:016x}",
                T::model().short_name()
            ),
            format_args!("{found:016x}, which is that of another shape"),
        )
        .at(0));
    }
    if let Ok(value) = (options.gate()).make(T::model(), |target| {
        direct::document(contents, target, options.max_depth)
    }) {
        return Ok(value);
    }
    let mut deserializer = Deserializer::from_bytes(contents);
    let read = read(&mut deserializer, true, options.gate(), options.max_depth)
        .map_err(Refusal::into_ours);
    let left = deserializer.finalize().map_or(0, <[u8]>::len);
    match read {
        Ok(value) if left == 0 => return Ok(value),
        Ok(_) => Err(Error::new(ErrorKind::Syntax, "more bytes follow the value")),
        Err(error) if error.kind() == ErrorKind::Invalid => return Err(error),
        Err(error) => Err(error),
    }
    .map_err(|error| error.at(bytes.len() - left))
}
