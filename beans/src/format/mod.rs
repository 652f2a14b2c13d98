//! Documents: what all formats share, and a module for each.

#[cfg(any(feature = "json", feature = "xml", feature = "binary"))]
pub(crate) mod detect;
#[cfg(any(feature = "json", feature = "xml", feature = "binary"))]
mod entry_points;
#[cfg(any(feature = "json", feature = "bson"))]
#[cfg_attr(
    not(feature = "json"),
    expect(dead_code, reason = "BSON needs only a part")
)]
pub(crate) mod form;
#[cfg(any(feature = "json", feature = "xml", feature = "binary"))]
mod input;
#[cfg(any(feature = "json", feature = "xml", feature = "binary"))]
pub(crate) mod joda;
#[cfg(feature = "json")]
pub mod json;
#[cfg(feature = "json")]
mod json_tokens;
#[cfg(any(feature = "json", feature = "xml", feature = "binary"))]
#[cfg_attr(
    not(any(feature = "json", feature = "binary")),
    expect(dead_code, reason = "XML spells no keys")
)]
mod layout;
mod options;
#[cfg(any(feature = "json", feature = "xml", feature = "binary"))]
mod output;

pub use options::ReadOptions;
