//! serde_json's `Value`, `Map` and `Number`, each as the document that it holds.

use alloc::string::String;
use core::any::Any;
use core::marker::PhantomData;

use serde_core::de::{DeserializeOwned, Deserializer};
use serde_core::{Serialize, Serializer};
use serde_json::{Map, Number, Value};

use crate::model::{Slot, cast, clone_to, put};
use crate::serde::{Reads, Writes, opaque};
use crate::{Model, Modeled};

macro_rules! documents {
    ($($type:ty),*) => {$(
        impl Modeled for $type {
            crate::no_steps!();

            fn model() -> &'static Model {
                opaque::<Self, OwnTraits<Self>, 0>()
            }
        }
    )*};
}

documents!(Value, Map<String, Value>, Number);

/// The traits of `T` itself.
struct OwnTraits<T>(PhantomData<T>);

impl<T: Any + Serialize + Clone> Writes<0> for OwnTraits<T> {
    fn __write<S: Serializer>(value: &dyn Any, to: S) -> Result<S::Ok, S::Error> {
        cast::<T>(value).serialize(to)
    }

    fn __clone(value: &dyn Any, slot: &mut dyn Slot) -> bool {
        clone_to::<T>(value, slot)
    }
}

impl<T: Any + DeserializeOwned> Reads<0> for OwnTraits<T> {
    fn __read<'de, D: Deserializer<'de>>(
        from: D,
        out: &mut dyn Slot,
    ) -> Result<Result<(), String>, D::Error> {
        put(out, T::deserialize(from)?);
        Ok(Ok(()))
    }
}
