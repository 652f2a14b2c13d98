//! The JSON format of Joda-Beans 2. For JSON in the shape that serde gives, see
//! [`json`](crate::json).
//!
//! Needs the feature `json`.
//!
//! ```
//! use beans::prelude::*;
//!
//! #[derive(Bean)]
//! #[bean(name = "com.example.Point")]
//! struct Point {
//!     x: i32,
//! }
//!
//! let text = beans::joda_json::to_string(&Point { x: 7 })?;
//! assert_eq!(text, r#"{"@bean":"com.example.Point","x":7}"#);
//! assert_eq!(beans::joda_json::from_str::<Point>(&text)?.x, 7);
//! # Ok::<(), beans::Error>(())
//! ```

mod sink;
mod source;

use beans_core::__private::formats::{Target, View};

use super::read::NodeSource;
use crate::io::entry_points::entry_points;
use crate::io::input;
use crate::io::output::Output;
use crate::json_tokens::Emitter;
use crate::{ReadOptions, Result};

/// The key of a bean's type name.
const BEAN: &str = super::JSON_MARKS[0];
/// The key of a leaf's type name.
const LEAF: &str = super::JSON_MARKS[1];
/// The key of a metatype.
const COLLECTION: &str = super::JSON_MARKS[2];

entry_points! {
    // Unless the features show that Joda's formats are wanted, only a caller compiles this one.
    #[cfg_attr(not(any(feature = "xml", feature = "binary")), inline)]
    text "Joda JSON" in "joda_json",
    write: write,
    decode: input::decode,
    read: read,
}

#[inline]
fn write(view: View<'_>, out: &mut Output<'_>, pretty: bool) -> Result<()> {
    let emitter = Emitter::new(out, pretty.into());
    super::write::document(sink::JsonSink { emitter }, view)?;
    if pretty {
        out.push(b'\n');
    }
    Ok(())
}

#[inline]
fn read(text: &str, target: Target<'_>, options: &ReadOptions) -> Result<()> {
    super::read::document(source::JsonSource::new(text, options), target, options)
}

/// Whether the root of a JSON text names its type, as only Joda JSON does.
#[inline]
pub(crate) fn names_its_root(text: &str, options: &ReadOptions) -> bool {
    let root = source::JsonSource::new(input::without_mark(text), options).open();
    root.is_ok_and(|root| {
        root.tag
            .is_some_and(|tag| tag.name.is_some() || tag.metatype.is_some())
    })
}
