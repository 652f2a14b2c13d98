//! Calls serde's traits, and the functions in its attributes, for the routes that are not serde's.

mod deserializer;
mod own;
mod serializer;

use alloc::string::{String, ToString};
use core::any::{Any, TypeId};
use core::fmt::{self, Display};
use core::marker::PhantomData;

use serde_core::de::{self, Deserializer};
use serde_core::ser::{self, Serialize, Serializer};

use crate::Modeled;
use crate::error::{Error, ErrorKind, Excerpt, Message, Result};
use crate::generated::meta_bean;
use crate::model::{
    Access, Adapter, BeanSpec, Fill, Flags, FormSpec, MetaProperty, Model, ModelRef, Offer,
    PropertySpec, ReadAs, Shared, Slot, Structure, Style, View, WriteAs,
};
use crate::value::Value;
pub(super) use deserializer::ValueDeserializer;
use serializer::ValueSerializer;

/// A type's function number `N` that writes a value: the type itself, a variant or a field.
pub trait Writes<const N: usize> {
    /// Calls it.
    fn __write<S: Serializer>(value: &dyn Any, to: S) -> Result<S::Ok, S::Error>;

    /// Fills `slot` with a clone of an opaque value, if it is known to be `Clone`.
    fn __clone(_value: &dyn Any, _slot: &mut dyn Slot) -> bool {
        false
    }
}

/// A type's function number `N` that reads a value.
pub trait Reads<const N: usize> {
    /// Calls it. The inner error is that of a `try_from`.
    fn __read<'de, D: Deserializer<'de>>(
        from: D,
        out: &mut dyn Slot,
    ) -> Result<Result<(), String>, D::Error>;
}

/// The functions number `N` of `B`, with their types erased.
pub struct Through<B, const N: usize>(PhantomData<fn() -> B>);

impl<B, const N: usize> Through<B, N> {
    /// The one value.
    pub const NEW: Self = Self(PhantomData);
}

struct Written<'a, B, const N: usize>(&'a dyn Any, PhantomData<B>);

impl<B: Writes<N>, const N: usize> Serialize for Written<'_, B, N> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        B::__write(self.0, to)
    }
}

// Each function is compiled only for the erased serializer and deserializer.
impl<B: Writes<N>, const N: usize> WriteAs for Through<B, N> {
    fn to_value(&self, value: &dyn Any) -> Result<Value> {
        to_value(&Written::<B, N>(value, PhantomData))
    }

    fn lend(
        &self,
        value: &dyn Any,
        take: &mut dyn FnMut(&dyn erased_serde::Serialize),
    ) -> Result<()> {
        take(&Written::<B, N>(value, PhantomData));
        Ok(())
    }
}

impl<B: Reads<N>, const N: usize> ReadAs for Through<B, N> {
    fn read_value(&self, given: &Offer<'_>, out: &mut dyn Slot) -> Result<()> {
        read_value(self, given, out)
    }

    fn read_format(
        &self,
        from: &mut dyn erased_serde::Deserializer<'_>,
        out: &mut dyn Slot,
    ) -> Result<Result<()>, erased_serde::Error> {
        Ok(B::__read(from, out)?.map_err(Error::refused))
    }
}

fn to_value(value: &dyn erased_serde::Serialize) -> Result<Value> {
    value
        .serialize(ValueSerializer::TOP)
        .map_err(|why| Error::foreign("it cannot be written", &why))
}

fn read_value(read: &dyn ReadAs, given: &Offer<'_>, out: &mut dyn Slot) -> Result<()> {
    let from = &mut <dyn erased_serde::Deserializer<'_>>::erase(ValueDeserializer::new(given));
    read.read_format(from, out)
        .map_err(|why| Error::foreign("it cannot be read", &why))?
}

impl Error {
    /// An error in the words of serde or of a user's function, which may show the value.
    #[cold]
    pub(super) fn foreign(start: &str, why: &dyn Display) -> Self {
        Self::of(
            ErrorKind::Conversion,
            Message::showing(format_args!("{start}: "), Excerpt(why)),
        )
    }
}

/// The error of the serializer and the deserializer for a `Value`.
#[derive(Debug)]
pub(super) struct Fault(String);

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl core::error::Error for Fault {}

impl ser::Error for Fault {
    fn custom<T: Display>(message: T) -> Self {
        Self(message.to_string())
    }
}

impl de::Error for Fault {
    fn custom<T: Display>(message: T) -> Self {
        Self(message.to_string())
    }
}

/// The model of a `T` that is known only by the functions number `N` of `B`: a newtype around what
/// it serializes to.
pub fn opaque<T: Any, B: Writes<N> + Reads<N> + 'static, const N: usize>() -> &'static Model {
    fn construct<B: Reads<N>, const N: usize>(out: &mut dyn Slot, fill: Fill<'_>) -> Result<()> {
        let mut given = None::<Value>;
        fill(&mut [&mut given]);
        given.map_or(Ok(()), |given| {
            Through::<B, N>::NEW.read_value(&Offer::new(&View::of(&given).to_plain()?, false), out)
        })
    }

    const {
        &Model::given::<T>(Structure::Bean(meta_bean(
            BeanSpec {
                style: Style::Newtype,
                try_construct: Some(construct::<B, N>),
                clone: Some(B::__clone),
                form: const {
                    &FormSpec {
                        is_declared: true,
                        is_reshaped: true,
                        is_opaque: true,
                        adapter: Adapter {
                            write: Some(&Through::<B, N>::NEW),
                            read: Some(&Through::<B, N>::NEW),
                            is_check: false,
                        },
                        ..FormSpec::PLAIN
                    }
                },
                ..BeanSpec::PLAIN
            },
            const { &[serialized(TypeId::of::<T>(), &Through::<B, N>::NEW)] },
            1,
        )))
    }
}

const fn serialized(owner: TypeId, write: &'static dyn WriteAs) -> MetaProperty {
    MetaProperty {
        name: "0",
        doc: "",
        flags: Flags::NONE,
        owner,
        model: ModelRef::Static(Value::model),
        access: Access::Serialized(write),
        spec: Shared::Static(&PropertySpec::PLAIN),
    }
}
