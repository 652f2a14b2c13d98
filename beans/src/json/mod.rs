//! Plain JSON, in the shape that serde's derive gives, and the two standard patches over it.
//!
//! Needs the feature `json`.
//!
//! ```
//! use beans::{json, prelude::*};
//!
//! #[derive(Bean, Debug)]
//! struct Server {
//!     #[bean(range = 1024..)]
//!     port: u16,
//!     name: Option<String>,
//! }
//!
//! let server: Server = json::from_str(r#"{"port": 8080}"#)?;
//! assert_eq!(json::to_string(&server)?, r#"{"port":8080,"name":null}"#);
//!
//! let error = json::from_str::<Server>(r#"{"port": "80"}"#).unwrap_err();
//! assert_eq!(error.to_string(), r#"port: expected u16, found "80" (at line 1, column 10)"#);
//! # Ok::<(), beans::Error>(())
//! ```

mod frame;
mod keys;
pub(crate) mod policy;
pub(crate) mod read;
mod read_value;
mod read_version;
mod source;
pub(crate) mod write;
mod write_framed;

#[cfg(feature = "diff")]
pub use crate::json_patch::make_patch;
pub use crate::json_patch::{apply_merge_patch, apply_patch};

use crate::io::entry_points::entry_points;

entry_points! {
    text "plain JSON" in "json",
    write: write::document,
    decode: crate::io::input::decode,
    read: read::document,
}
