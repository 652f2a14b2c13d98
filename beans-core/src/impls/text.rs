//! Strings, and leaves that go through `Display` and `FromStr`.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::{String, ToString};
use alloc::sync::Arc;
use core::any::Any;
use core::fmt::Display;
use core::marker::PhantomData;
use core::str::FromStr;

use super::leaf;
use super::parsed::from_str;
use crate::model::{Leaf, LeafOps, Model, Primitive, Scalar, Shared, Slot, Structure, cast, put};

struct Str<T>(PhantomData<fn() -> T>);

impl<T: Any + AsRef<str> + From<String>> LeafOps for Str<T> {
    fn scalar<'a>(&self, value: &'a dyn Any) -> Scalar<'a> {
        Scalar::Text(cast::<T>(value).as_ref().into())
    }

    fn fill(&self, slot: &mut dyn Slot, scalar: &Scalar<'_>) -> Result<(), String> {
        put(slot, T::from(scalar.read_text(str::to_owned)));
        Ok(())
    }
}

macro_rules! strings {
    ($kept:ident $($type:ty),*) => {$(leaf!($kept $type, String, Str::<$type>(PhantomData),
        |text| Scalar::Text(Cow::Borrowed(text)), PartialEq::eq, Ord::cmp);)*};
}

strings!(static String);
strings!(const Box<str>, Rc<str>, Arc<str>, Cow<'static, str>);

/// A leaf that is compared, shown and stored as its `Display` text.
struct AsString<T>(PhantomData<fn() -> T>);

impl<T: Any + Display + FromStr<Err: Display>> LeafOps for AsString<T> {
    fn scalar<'a>(&self, value: &'a dyn Any) -> Scalar<'a> {
        Scalar::Text(cast::<T>(value).to_string().into())
    }

    fn fill(&self, slot: &mut dyn Slot, scalar: &Scalar<'_>) -> Result<(), String> {
        put(slot, scalar.read_text(from_str::<T>)?);
        Ok(())
    }
}

/// The model of an `as_string` type.
pub const fn as_string_model<T: Any + Display + FromStr<Err: Display>>() -> Model {
    let ops = Shared::Static(&AsString::<T>(PhantomData) as &dyn LeafOps);
    let primitive = Primitive::Text;
    Model::new::<T>(Structure::Leaf(Leaf { primitive, ops }), None)
}
