//! A type's own `Serialize` and `Deserialize`, for a type that may lack them.
//!
//! Each item exists only where the trait does. `with_serde!` puts a trait with items of the same
//! names behind them, which the compiler takes where it finds none.

use alloc::string::String;
use core::any::Any;
use core::marker::PhantomData;

use serde_core::de::{DeserializeOwned, Deserializer};
use serde_core::ser::{Serialize, Serializer};

use super::{Reads, Through, Writes};
use crate::model::{Adapter, Slot, cast, put};

struct Own<T>(PhantomData<T>);

impl<T: Any + Serialize> Writes<0> for Own<T> {
    fn __write<S: Serializer>(value: &dyn Any, to: S) -> Result<S::Ok, S::Error> {
        cast::<T>(value).serialize(to)
    }
}

impl<T: Any + DeserializeOwned> Reads<0> for Own<T> {
    fn __read<'de, D: Deserializer<'de>>(
        from: D,
        out: &mut dyn Slot,
    ) -> Result<Result<(), String>, D::Error> {
        put(out, T::deserialize(from)?);
        Ok(Ok(()))
    }
}

impl<T: Any + Serialize> Through<T, 0> {
    /// Writes by `Serialize`.
    pub const OWN_WRITE: Adapter = Adapter {
        write: Some(&Through::<Own<T>, 0>::NEW),
        ..Adapter::NONE
    };

    /// Calls `Serialize`.
    pub fn own_write<S: Serializer>(value: &T, to: S) -> Result<S::Ok, S::Error> {
        value.serialize(to)
    }
}

impl<T: Any + DeserializeOwned> Through<T, 0> {
    /// Reads by `Deserialize`.
    pub const OWN_READ: Adapter = Adapter {
        read: Some(&Through::<Own<T>, 0>::NEW),
        ..Adapter::NONE
    };

    /// Calls `Deserialize`.
    pub fn own_read<'de, D: Deserializer<'de>>(from: D) -> Result<T, D::Error> {
        T::deserialize(from)
    }
}
