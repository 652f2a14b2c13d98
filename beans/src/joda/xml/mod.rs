//! The XML format of Joda-Beans 2.
//!
//! Needs the feature `xml`.
//!
//! ```
//! use beans::prelude::*;
//!
//! #[derive(Bean)]
//! #[bean(name = "com.example.Point")]
//! struct Point {
//!     x: i32,
//!     label: Option<String>,
//! }
//!
//! let text = beans::xml::to_string(&Point { x: 7, label: None })?;
//! assert!(text.ends_with(r#"<bean type="com.example.Point"><x>7</x></bean>"#));
//! assert_eq!(beans::xml::from_str::<Point>(&text)?.x, 7);
//! # Ok::<(), beans::Error>(())
//! ```

mod encoding;
mod sink;
mod source;

use beans_core::__private::formats::{Target, View};

use crate::io::entry_points::entry_points;
use crate::io::output::Output;
use crate::{ReadOptions, Result};

/// The name of the root element.
const ROOT: &str = "bean";

entry_points! {
    text "Joda XML" in "xml",
    write: write,
    decode: encoding::decode,
    read: read,
}

fn write(view: View<'_>, out: &mut Output<'_>, pretty: bool) -> Result<()> {
    super::write::document(sink::XmlSink::new(out, pretty), view)
}

fn read(text: &str, target: Target<'_>, options: &ReadOptions) -> Result<()> {
    super::read::document(source::XmlSource::new(text, options)?, target, options)
}
