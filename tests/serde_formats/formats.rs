//! The formats, each as a way to write one type and read another.

use serde::Serialize;
use serde::de::DeserializeOwned;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Format {
    Json,
    Toml,
    Yaml,
    Ron,
    Cbor,
    MessagePack,
    /// With structs as arrays.
    CompactMessagePack,
    Csv,
    HeaderlessCsv,
    Query,
    Bson,
    Postcard,
}

pub(crate) type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

impl Format {
    pub(crate) const ALL: [Self; 12] = {
        use Format::*;
        [
            Json,
            Toml,
            Yaml,
            Ron,
            Cbor,
            MessagePack,
            CompactMessagePack,
            Csv,
            HeaderlessCsv,
            Query,
            Bson,
            Postcard,
        ]
    };

    pub(crate) fn is_binary(self) -> bool {
        use Format::*;
        matches!(
            self,
            Cbor | MessagePack | CompactMessagePack | Bson | Postcard
        )
    }

    pub(crate) fn write(self, value: &impl Serialize) -> Outcome<Vec<u8>> {
        Ok(match self {
            Self::Json => serde_json::to_vec(value)?,
            Self::Toml => toml::to_string(value)?.into(),
            Self::Yaml => serde_norway::to_string(value)?.into(),
            Self::Ron => ron::to_string(value)?.into(),
            Self::Cbor => {
                let mut bytes = Vec::new();
                ciborium::into_writer(value, &mut bytes)?;
                bytes
            }
            Self::MessagePack => rmp_serde::to_vec_named(value)?,
            Self::CompactMessagePack => rmp_serde::to_vec(value)?,
            Self::Csv | Self::HeaderlessCsv => {
                let mut out = csv::WriterBuilder::new()
                    .has_headers(self == Self::Csv)
                    .from_writer(Vec::new());
                out.serialize(value)?;
                out.into_inner()?
            }
            Self::Query => serde_urlencoded::to_string(value)?.into(),
            Self::Bson => bson::serialize_to_vec(value)?,
            Self::Postcard => postcard::to_allocvec(value)?,
        })
    }

    pub(crate) fn read<T: DeserializeOwned>(self, bytes: &[u8]) -> Outcome<T> {
        Ok(match self {
            Self::Json => serde_json::from_slice(bytes)?,
            Self::Toml => toml::from_slice(bytes)?,
            Self::Yaml => serde_norway::from_slice(bytes)?,
            Self::Ron => ron::de::from_bytes(bytes)?,
            Self::Cbor => ciborium::from_reader(bytes)?,
            Self::MessagePack | Self::CompactMessagePack => rmp_serde::from_slice(bytes)?,
            Self::Csv | Self::HeaderlessCsv => {
                let mut rows = csv::ReaderBuilder::new()
                    .has_headers(self == Self::Csv)
                    .from_reader(bytes);
                rows.deserialize().next().ok_or("there is no row")??
            }
            Self::Query => serde_urlencoded::from_bytes(bytes)?,
            Self::Bson => bson::deserialize_from_slice(bytes)?,
            Self::Postcard => postcard::from_bytes(bytes)?,
        })
    }
}
