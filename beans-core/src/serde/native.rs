//! Leaves for which serde has a shape other than their text: `Duration` is a struct, and addresses
//! and UUIDs are bytes in a binary format.

use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use core::time::Duration;

use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

use crate::build::Target;
use crate::model::{Model, View, cast};

macro_rules! natives {
    ($($(#[$cfg:meta])? $name:literal: $type:ty;)*) => {
        /// The lasting name of a leaf that has a shape of its own.
        pub fn native_name(model: &Model) -> Option<&'static str> {
            $($(#[$cfg])? if model.is_own_leaf::<$type>() {
                return Some($name);
            })*
            None
        }

        /// Writes such a leaf, or hands the serializer back.
        pub(super) fn write<S: Serializer>(view: View<'_>, to: S) -> Result<Result<S::Ok, S::Error>, S> {
            $($(#[$cfg])? if view.model().is_own_leaf::<$type>() {
                return Ok(cast::<$type>(view.any()).serialize(to));
            })*
            Err(to)
        }

        /// Reads a leaf that has a [`native_name`].
        pub(super) fn read<'de, D: Deserializer<'de>>(target: Target<'_>, from: D) -> Result<(), D::Error> {
            $($(#[$cfg])? if target.model().is_own_leaf::<$type>() {
                return <$type>::deserialize(from).map(|value| target.put(value));
            })*
            Ok(())
        }
    };
}

natives! {
    "Duration": Duration;
    #[cfg(feature = "std")]
    "SystemTime": std::time::SystemTime;
    "IpAddr": IpAddr;
    "Ipv4Addr": Ipv4Addr;
    "Ipv6Addr": Ipv6Addr;
    "SocketAddr": SocketAddr;
    "SocketAddrV4": SocketAddrV4;
    "SocketAddrV6": SocketAddrV6;
    #[cfg(feature = "uuid")]
    "Uuid": uuid::Uuid;
}
