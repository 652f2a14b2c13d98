//! What all formats share: options, limits on input, encodings and output.

#[cfg(any(feature = "json", feature = "xml", feature = "binary"))]
pub(crate) mod entry_points;
#[cfg(any(feature = "json", feature = "xml", feature = "binary"))]
pub(crate) mod input;
mod options;
#[cfg(any(feature = "json", feature = "xml", feature = "binary"))]
pub(crate) mod output;
#[cfg(any(
    feature = "json",
    feature = "xml",
    feature = "binary",
    feature = "postcard"
))]
pub(crate) mod room;

pub use options::ReadOptions;
