//! Every format behind one pair of functions.

use std::error::Error;

use beans::{Modeled, ReadOptions};

/// A format that is written and read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    JodaJson,
    Xml,
    Binary,
    Json,
    /// JSON through the serde bridge.
    Serde,
    Bson,
    /// Without the fingerprint, which a fuzzer would only spend time on.
    Postcard,
}

/// The formats of the `joda` target, in the order in which the first byte picks them.
pub const JODA: [Format; 3] = [Format::JodaJson, Format::Xml, Format::Binary];
/// The formats of the `readers` target.
pub const OTHERS: [Format; 4] = [Format::Json, Format::Serde, Format::Bson, Format::Postcard];

impl Format {
    /// The document, unless the format cannot hold the value.
    pub fn write<T: Modeled>(self, value: &T) -> Result<Vec<u8>, Box<dyn Error>> {
        Ok(match self {
            Self::JodaJson => beans::joda_json::to_vec(value)?,
            Self::Xml => beans::xml::to_vec(value)?,
            Self::Binary => beans::binary::to_vec(value)?,
            Self::Json => beans::json::to_vec(value)?,
            Self::Serde => serde_json::to_vec(&beans::Ref::from(value))?,
            Self::Bson => beans::bson::to_document(value)?.to_vec()?,
            Self::Postcard => beans::postcard::to_vec(value)?.split_off(size_of::<u64>()),
        })
    }

    /// `None` if another crate refuses the bytes before this library sees them.
    pub(crate) fn read<T: Modeled>(
        self,
        bytes: &[u8],
        options: &ReadOptions,
    ) -> Option<beans::Result<T>> {
        Some(match self {
            Self::JodaJson => beans::joda_json::from_slice_with(bytes, options),
            Self::Xml => beans::xml::from_slice_with(bytes, options),
            Self::Binary => beans::binary::from_slice_with(bytes, options),
            Self::Json => beans::json::from_slice_with(bytes, options),
            Self::Serde => {
                let mut json = serde_json::Deserializer::from_slice(bytes);
                beans::serde::from_deserializer_with(&mut json, options)
            }
            Self::Bson => {
                let raw = bson::RawDocument::from_bytes(bytes).ok()?;
                beans::bson::from_document_with(&raw.try_into().ok()?, options)
            }
            Self::Postcard => {
                let start = beans::postcard::fingerprint(T::model()).to_le_bytes();
                beans::postcard::from_slice_with(&[&start, bytes].concat(), options)
            }
        })
    }
}
