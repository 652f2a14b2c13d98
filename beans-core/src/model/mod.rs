//! What a type looks like.

mod adapter;
mod borrowed_fields;
mod by_name;
mod collection;
mod form;
mod leaf;
mod meta_bean;
mod meta_property;
mod mismatch;
mod reachable;
mod reference;
mod registry;
mod removed;
mod report;
mod rule;
mod scalar;
mod shape;
mod shared;
mod slot;
mod splice;
mod text_keys;
mod traits;
mod view;
mod withheld;

use alloc::string::String;
use core::any::{Any, TypeId, type_name};
use core::fmt;

pub use adapter::{Adapter, ReadAs, Unwritable};
pub(crate) use adapter::{Offer, Structs, WriteAs};
pub use borrowed_fields::BorrowedFields;
pub(crate) use borrowed_fields::lend;
pub use by_name::{ByName, by_name};
pub use collection::{List, Map, Order};
pub(crate) use collection::{ListOps, MapOps, Modify, NextEntry, Pair, Wrapper, WrapperOps};
pub use form::{Absent, Form, FormSpec, MemberSpec, Tagging, Unknown, VERSION_KEY, Versioning};
pub(crate) use leaf::LeafOps;
pub use leaf::{Leaf, Primitive};
pub use meta_bean::{BeanSpec, MetaBean, Style, same_bytes, same_name, simple_name};
pub(crate) use meta_bean::{Construct, CustomBean, Fill};
pub(crate) use meta_property::{Access, Annotation, Comparator, CustomAccess};
pub use meta_property::{Flags, MetaProperty, PropertySpec};
pub(crate) use mismatch::Mismatch;
pub use reference::{Ref, RefMut};
pub use registry::Registry;
pub(crate) use removed::{Leaving, Removed, reunited, take_pair};
pub(crate) use report::{Check, Damage, Finding, Soundness};
pub use report::{Checked, Report, check};
pub(crate) use rule::Counts;
pub use rule::RuleSpec;
pub(crate) use scalar::float_order;
pub use scalar::{Integer, Scalar};
pub(crate) use shape::Record;
pub use shape::{BeanView, Header, LeafView, ListView, MapView, Shape};
pub(crate) use shared::{ModelRef, Shared};
pub use slot::{Owned, Slot, cast, cast_mut, put};
pub(crate) use slot::{clone_to, take};
pub use splice::Splice;
pub use text_keys::TextKeys;
pub use traits::{DynBean, Fields, Readable, Writable};
pub use view::{View, ViewMut};

use crate::limits::MAX_WRAPPERS;

/// Describes a type: its [`Kind`], and the models of its parts.
///
/// Every operation is written over models, so a derived type, a model built by hand and a
/// [`Value`](crate::Value) all get the same results.
pub struct Model {
    type_id: TypeId,
    type_name: fn() -> &'static str,
    new_slot: fn() -> Owned,
    /// Whether this is the model that the type has, and not one of several given to it.
    pub(crate) is_own: bool,
    /// A shortcut, compiled for the type itself, that agrees with `compare`.
    pub(crate) same: Option<Same>,
    pub(crate) structure: Structure,
}

type Same = fn(&dyn Any, &dyn Any) -> Mismatch;

/// Tells models apart, the same way in every build. An address alone does not, since the compiler
/// may copy a constant; nor does a `TypeId`, since a type can have many models built by hand.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct ModelId(TypeId, Option<usize>);

impl ModelId {
    /// The type, if this is the one model that it has for good.
    #[inline]
    pub fn own_type(self) -> Option<TypeId> {
        self.1.is_none().then_some(self.0)
    }
}

/// The kinds of [`Model`]. Pointers and `transparent` newtypes have the kind of what they hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A leaf with a text form.
    Value,
    /// Elements in order.
    List,
    /// Distinct members.
    Set,
    /// Values under distinct keys.
    Map,
    /// A value that may be absent.
    Optional,
    /// Named properties: a struct or a tuple.
    Bean,
    /// One of several variants.
    Enum,
    /// A [`Value`](crate::Value), whose kind is known only at run time.
    Dynamic,
}

/// How a type is taken apart and put together.
pub enum Structure {
    /// A leaf.
    Leaf(Leaf),
    /// An `Option`.
    Optional(Wrapper),
    /// A pointer, which no path or format shows.
    Pointer(Wrapper),
    /// A list.
    List(List),
    /// A map or a set.
    Map(Map),
    /// A struct, a tuple or an enum.
    Bean(MetaBean),
    /// A `Value`.
    Dynamic(Dynamic),
}

/// Gives the model a look inside a `Value`.
pub struct Dynamic {
    pub(crate) shape: fn(&dyn Any) -> Shape<'_>,
    /// The Rust value that holds the data, for downcasting.
    pub(crate) contents: fn(&dyn Any) -> &dyn Any,
    /// A bean's property, or what `Some` holds.
    pub(crate) part: fn(&mut dyn Any, usize) -> Option<ViewMut<'_>>,
    /// The list or map that holds the parts, if there is one.
    pub(crate) parts: fn(&mut dyn Any) -> Option<ViewMut<'_>>,
}

impl Model {
    /// The model that `T` has.
    pub(crate) const fn new<T: Any>(structure: Structure, same: Option<Same>) -> Self {
        let mut model = Self::given::<T>(structure);
        (model.is_own, model.same) = (true, same);
        model
    }

    /// One of any number of models for a `T`.
    pub(crate) const fn given<T: Any>(structure: Structure) -> Self {
        Self {
            is_own: false,
            type_id: TypeId::of::<T>(),
            type_name: type_name::<T>,
            new_slot: slot::empty::<T>,
            same: None,
            structure,
        }
    }

    /// What kind of thing the type is.
    pub fn kind(&self) -> Kind {
        match &self.visible().structure {
            Structure::Leaf(_) => Kind::Value,
            Structure::Optional(_) | Structure::Pointer(_) => Kind::Optional,
            Structure::List(_) => Kind::List,
            Structure::Map(map) if map.is_set() => Kind::Set,
            Structure::Map(_) => Kind::Map,
            Structure::Bean(meta) if meta.form.spec.is_opaque => Kind::Dynamic,
            Structure::Bean(meta) if meta.style() == Style::Enum => Kind::Enum,
            Structure::Bean(_) => Kind::Bean,
            Structure::Dynamic(_) => Kind::Dynamic,
        }
    }

    /// The model of a list's or a set's elements, or of what an `Option` holds.
    pub fn element(&self) -> Option<&Model> {
        match &self.visible().structure {
            Structure::Optional(option) => Some(option.inner()),
            Structure::List(list) => Some(list.element()),
            Structure::Map(set) if set.is_set() => Some(set.key()),
            _ => None,
        }
    }

    /// The model of a map's keys.
    pub fn key(&self) -> Option<&Model> {
        match &self.visible().structure {
            Structure::Map(map) if !map.is_set() => Some(map.key()),
            _ => None,
        }
    }

    /// The model of a map's values.
    pub fn value(&self) -> Option<&Model> {
        match &self.visible().structure {
            Structure::Map(map) if !map.is_set() => Some(map.value()),
            _ => None,
        }
    }

    /// The meta-bean of a bean or an enum.
    pub fn meta_bean(&self) -> Option<&MetaBean> {
        match &self.visible().structure {
            Structure::Bean(meta) => Some(meta),
            _ => None,
        }
    }

    /// The identity of the type that is described.
    #[inline]
    pub fn described_type(&self) -> TypeId {
        self.type_id
    }

    /// The type's name, as [`core::any::type_name`] gives it.
    pub fn type_name(&self) -> &'static str {
        (self.type_name)()
    }

    #[doc(hidden)]
    #[inline]
    pub fn structure(&self) -> &Structure {
        &self.structure
    }

    /// Which model this is, for as long as it lives.
    #[doc(hidden)]
    #[inline]
    pub fn id(&self) -> ModelId {
        let address = core::ptr::from_ref(self).addr();
        ModelId(self.type_id, (!self.is_own).then_some(address))
    }

    /// The first model inward from this one that is neither a pointer nor `transparent`.
    #[doc(hidden)]
    pub fn visible(&self) -> &Model {
        let mut model = self;
        for _ in 0..MAX_WRAPPERS {
            model = match &model.structure {
                Structure::Pointer(pointer) => pointer.inner(),
                Structure::Bean(meta) if meta.style() == Style::Transparent => {
                    meta.stored()[0].model()
                }
                _ => break,
            };
        }
        model
    }

    /// What an option, a pointer, a newtype struct or a `transparent` one holds.
    #[doc(hidden)]
    pub fn wrapped(&self) -> Option<&Model> {
        match &self.structure {
            Structure::Optional(wrapper) | Structure::Pointer(wrapper) => Some(wrapper.inner()),
            Structure::Bean(meta)
                if matches!(meta.style(), Style::Transparent | Style::Newtype) =>
            {
                Some(meta.stored().first()?.model())
            }
            _ => None,
        }
    }

    /// The first struct or enum inward from here, through options and pointers.
    #[doc(hidden)]
    pub fn bean_inside(&self) -> Option<&MetaBean> {
        let inward = core::iter::successors(Some(self), |model| model.wrapped());
        inward
            .take(MAX_WRAPPERS)
            .find_map(|model| match model.structure() {
                Structure::Bean(meta) => Some(meta),
                _ => None,
            })
    }

    /// Whether a property of this type may be left out, for `None`.
    #[doc(hidden)]
    pub fn is_optional(&self) -> bool {
        matches!(self.visible().structure, Structure::Optional(_))
    }

    /// Whether this is the leaf that `T` has out of the box, and not a text form given by hand.
    #[doc(hidden)]
    #[inline]
    pub fn is_own_leaf<T: Any>(&self) -> bool {
        self.own_leaf() == Some(TypeId::of::<T>())
    }

    /// The type for which [`is_own_leaf`](Self::is_own_leaf) holds, if there is one.
    #[doc(hidden)]
    #[inline]
    pub fn own_leaf(&self) -> Option<TypeId> {
        (self.is_own && matches!(self.structure, Structure::Leaf(_))).then_some(self.type_id)
    }

    /// An empty slot on the heap for a value of this type.
    #[doc(hidden)]
    pub fn new_slot(&self) -> Owned {
        (self.new_slot)()
    }

    /// The type's name for a message: `Vec<Address>`.
    #[doc(hidden)]
    pub fn short_name(&self) -> String {
        without_modules(self.type_name())
    }
}

pub(crate) fn without_modules(type_name: &str) -> String {
    let mut short = String::new();
    let mut parts = type_name.split("::").peekable();
    while let Some(part) = parts.next() {
        short.push_str(match parts.peek() {
            Some(_) => part.trim_end_matches(|c: char| c.is_alphanumeric() || "_{}".contains(c)),
            None => part,
        });
    }
    short
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model")
            .field("type", &self.type_name())
            .field("kind", &self.kind())
            .finish()
    }
}
