//! Leaves for which serde has a shape other than their text: `Duration` is a struct, and addresses
//! and UUIDs are bytes in a binary format.

use alloc::string::ToString;
use core::any::TypeId;
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use core::time::Duration;

use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

use crate::build::Target;
use crate::error::{Error, ErrorKind};
use crate::model::{MetaBean, Model, View, cast};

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

/// Refuses an address of which serde's shape would drop a part: its flow label, and in a binary
/// format its scope too.
pub(super) fn check_whole(view: View<'_>, is_human_readable: bool) -> crate::Result<()> {
    let address = match view.any().downcast_ref() {
        Some(SocketAddr::V6(address)) => Some(address),
        _ => view.any().downcast_ref::<SocketAddrV6>(),
    };
    match address.filter(|_| native_name(view.model()).is_some()) {
        Some(address) if address.flowinfo() != 0 => Err(Error::inexact(&address.to_string())),
        Some(address) if address.scope_id() != 0 && !is_human_readable => {
            let expected = "an address with no scope, which serde's binary form lacks";
            Err(Error::expected(ErrorKind::Conversion, expected, address))
        }
        _ => Ok(()),
    }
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

/// What serde calls a struct with no fields. `()` has no name.
pub(super) fn unit_name(model: &Model, meta: &MetaBean) -> Option<&'static str> {
    match meta.name() {
        _ if model.described_type() == TypeId::of::<()>() => None,
        "" => Some("PhantomData"),
        name => Some(name),
    }
}
