//! What all formats share: options, limits on input, encodings and output.

#[cfg(any(feature = "json", feature = "xml", feature = "binary"))]
pub(crate) mod common_leaf;
#[cfg(any(feature = "json", feature = "xml", feature = "binary"))]
pub(crate) mod entry_points;
#[cfg(any(feature = "json", feature = "xml", feature = "binary"))]
pub(crate) mod input;
#[cfg(any(feature = "json", feature = "xml", feature = "binary"))]
#[cfg_attr(
    not(feature = "binary"),
    expect(dead_code, reason = "only the binary format spells keys")
)]
pub(crate) mod layout;
mod options;
#[cfg(any(feature = "json", feature = "xml", feature = "binary"))]
pub(crate) mod output;

pub use options::ReadOptions;
