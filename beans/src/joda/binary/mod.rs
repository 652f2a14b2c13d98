//! The standard binary format of Joda-Beans 2, which is MessagePack.
//!
//! Needs the feature `binary`.
//!
//! ```
//! use beans::prelude::*;
//!
//! #[derive(Bean)]
//! struct Point {
//!     x: i32,
//! }
//!
//! let bytes = beans::binary::to_vec(&Point { x: 7 })?;
//! assert_eq!(beans::binary::from_slice::<Point>(&bytes)?.x, 7);
//! # Ok::<(), beans::Error>(())
//! ```

mod sink;
mod source;

use beans_core::__private::formats::{Target, View};

pub(super) use self::sink::spell_key;
use crate::io::entry_points::entry_points;
use crate::io::output::Output;
use crate::{ReadOptions, Result};

/// The start of the array `[1, root]`.
const HEADER: [u8; 2] = [0x92, 1];
/// The extension type of a bean's type name.
const BEAN: u8 = 32;
/// The extension type of a leaf's type name.
const LEAF: u8 = 33;
/// The extension type of a metatype.
const COLLECTION: u8 = 34;

// The markers that hold a short length in their low bits. They are the commonest, and are told by a
// comparison in less time than a `match` on all markers takes.
const FIX_MAP: u8 = 0x80;
const FIX_ARRAY: u8 = 0x90;
const FIX_STR: u8 = 0xA0;

entry_points! {
    binary "Joda binary" in "binary",
    write: write,
    read: read,
}

fn write(view: View<'_>, out: &mut Output<'_>) -> Result<()> {
    out.extend(HEADER);
    super::write::document(sink::BinarySink { out }, view)
}

fn read(bytes: &[u8], target: Target<'_>, options: &ReadOptions) -> Result<()> {
    super::read::document(source::BinarySource::new(bytes)?, target, options)
}
