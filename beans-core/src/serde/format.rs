//! Which format is at the other end, where no one call suits them all.
//!
//! serde has no way to ask. A format's error type passes through every wrapper and buffer, so this
//! goes by the crate that defines that. Any other format gets the calls of serde's derive.

use core::any::type_name;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Format {
    Bson,
    Cbor,
    Csv,
    Json,
    MessagePack,
    Query,
    Ron,
    Toml,
    Yaml,
    #[default]
    Other,
}

impl Format {
    /// The format whose errors are `E`.
    #[inline]
    pub(super) fn of<E>() -> Self {
        Self::named(type_name::<E>())
    }

    /// It is inlined, so that the optimiser works it out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn named(error: &str) -> Self {
        macro_rules! by_crate {
            ($($($name:literal)|+ => $format:ident,)*) => {$(
                if $(error.starts_with(concat!($name, "::")))||+ {
                    return Self::$format;
                }
            )*};
        }
        by_crate! {
            "bson" => Bson,
            "ciborium" => Cbor,
            "csv" => Csv,
            "serde_json" => Json,
            "rmp_serde" => MessagePack,
            "ron" => Ron,
            "toml" | "toml_edit" => Toml,
            "serde_norway" | "serde_yaml" | "serde_yaml_ng" => Yaml,
        }
        // serde_urlencoded has no error type of its own.
        match error == type_name::<serde_core::de::value::Error>() {
            true => Self::Query,
            false => Self::Other,
        }
    }

    /// Whether it refuses to give a number to one who asks for a string. The others give the number,
    /// or its very digits.
    pub(super) fn refuses_number_for_text(self) -> bool {
        matches!(self, Self::Cbor | Self::Json | Self::Ron)
    }

    /// Whether it can be binary, and still be read by way of serde's buffer.
    pub(super) fn can_be_buffered_binary(self) -> bool {
        matches!(self, Self::Bson | Self::Cbor | Self::MessagePack)
    }
}

/// Whether `D` is the buffer of a type that serde's derive tags or flattens. It has the values that
/// the format gave unasked, and calls itself human-readable whatever the format is.
pub(super) fn is_buffer<D>() -> bool {
    type_name::<D>().starts_with("serde::private::de::")
}
