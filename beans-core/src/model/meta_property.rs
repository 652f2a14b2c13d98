//! The description of one property.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::any::{Any, TypeId};
use core::cmp::Ordering;
use core::fmt;

use super::{MemberSpec, MetaBean, Model, ModelRef, Modify, Ref, RuleSpec, Slot, View, WriteAs};
use crate::error::{Error, ErrorKind, Result};
use crate::path::Step;

/// Describes one property of a bean, and reads and writes it on any instance.
///
/// ```
/// use beans::prelude::*;
///
/// #[derive(Bean)]
/// struct Server {
///     /// Where to listen.
///     port: u16,
/// }
///
/// let port = Server::meta_bean().property("port").unwrap();
/// let mut server = Server { port: 80 };
/// port.set_str(&mut server, "8080")?;
/// assert_eq!(port.get(&server)?.downcast_ref(), Some(&8080_u16));
/// assert_eq!(port.doc(), "Where to listen.");
/// # Ok::<(), beans::Error>(())
/// ```
pub struct MetaProperty {
    pub(crate) name: &'static str,
    pub(crate) doc: &'static str,
    pub(crate) flags: Flags,
    pub(crate) owner: TypeId,
    pub(crate) model: ModelRef,
    pub(crate) access: Access,
    pub(crate) spec: super::Shared<PropertySpec>,
}

/// How a property is reached.
pub(crate) enum Access {
    /// A field, through the type's one `match` from index to field.
    Field {
        owner: fn() -> &'static Model,
        index: usize,
        get: fn(&dyn Any, usize) -> Option<&dyn Any>,
        get_mut: fn(&mut dyn Any, usize) -> Option<&mut dyn Any>,
    },
    /// The result of a method.
    Derived(fn(&dyn Any) -> Box<dyn Any>),
    /// What an opaque value serializes to.
    #[cfg_attr(
        not(feature = "serde"),
        expect(dead_code, reason = "nothing else is opaque")
    )]
    Serialized(&'static dyn WriteAs),
    /// Closures given by hand.
    Custom(Arc<dyn CustomAccess>),
}

/// The closures of a property that was modeled by hand.
pub(crate) trait CustomAccess: Send + Sync {
    /// Whether `bean` has the property, which it has not if it is of another variant.
    fn is_in(&self, _bean: &dyn Any) -> bool {
        true
    }

    fn get<'a>(&self, bean: &'a dyn Any, model: &'a ModelRef) -> Ref<'a>;
    /// Whether a change is made in place, and passes through no closure that could alter it.
    fn is_lent(&self) -> bool;
    /// Changes property `index` of `meta`, which is this one.
    fn modify(
        &self,
        bean: &mut dyn Any,
        meta: &MetaBean,
        index: usize,
        change: Modify<'_>,
    ) -> Result<()>;
}

/// The attributes of a property that are either on or off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flags(u8);

impl Flags {
    /// No attribute.
    pub const NONE: Self = Self(0);
    /// `id`.
    pub const ID: Self = Self(1);
    /// `ignore`.
    pub const IGNORE: Self = Self(2);
    /// `secret`.
    pub const SECRET: Self = Self(4);
    /// `read_only`.
    pub const READ_ONLY: Self = Self(8);
    /// `flatten`.
    pub const FLATTEN: Self = Self(16);
    /// `skip_serializing`.
    pub const UNWRITTEN: Self = Self(32);
    /// `skip_deserializing`.
    pub const UNREAD: Self = Self(64);
    /// `server_owned`.
    pub const SERVER_OWNED: Self = Self(128);
    /// Either of those that keep a patch from outside away.
    pub const FIXED: Self = Self::READ_ONLY.union(Self::SERVER_OWNED);

    /// Either of those that let a property have a say in an id.
    pub(crate) const IDENTIFYING: Self = Self::ID.union(Self::FLATTEN);

    /// Both sets together.
    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Those that any of `properties` has.
    pub(crate) const fn of_any(mut properties: &[MetaProperty]) -> Self {
        let mut all = Self::NONE;
        while let [first, rest @ ..] = properties {
            (all, properties) = (all.union(first.flags), rest);
        }
        all
    }

    /// Whether any of `other` is on.
    #[inline]
    pub const fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

/// A value given in `annotate(…)`.
pub(crate) type Annotation = fn() -> &'static (dyn Any + Send + Sync);

pub(crate) type Comparator = fn(&dyn Any, &dyn Any) -> Ordering;

/// What few properties have. All the others share [`PropertySpec::PLAIN`].
#[derive(Clone, Copy)]
pub struct PropertySpec {
    /// The attributes that are on.
    pub flags: Flags,
    /// Older names.
    pub aliases: &'static [&'static str],
    /// Typed annotations.
    pub annotations: &'static [Annotation],
    /// Fills the property's slot with its default.
    pub default: Option<fn(&mut dyn Slot)>,
    /// Whether its default is neither a literal nor from `Default`, and so may differ each time.
    pub has_computed_default: bool,
    /// `compare_with`, on two values of the property's type.
    pub compare: Option<Comparator>,
    /// `java`, which only the Joda formats look at.
    pub java: Option<&'static str>,
    /// Describes the checks; `BeanSpec::check` runs them.
    pub rules: &'static [RuleSpec],
    /// Its member in a document.
    pub member: &'static MemberSpec,
}

impl PropertySpec {
    /// No attributes.
    pub const PLAIN: Self = Self {
        flags: Flags::NONE,
        aliases: &[],
        annotations: &[],
        default: None,
        has_computed_default: false,
        compare: None,
        java: None,
        rules: &[],
        member: &MemberSpec::PLAIN,
    };
}

impl MetaProperty {
    /// Its name in paths and documents.
    #[inline]
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Older names, which lookups, paths and readers accept too.
    pub fn aliases(&self) -> &'static [&'static str] {
        self.spec.aliases
    }

    /// Its doc comment, or the empty string.
    pub fn doc(&self) -> &'static str {
        self.doc
    }

    /// The name of its Rust type, as [`core::any::type_name`] gives it.
    pub fn type_name(&self) -> &'static str {
        self.model().type_name()
    }

    /// The model of its type.
    #[inline]
    pub fn model(&self) -> &Model {
        self.model.get()
    }

    /// Whether it is `read_only` or derived. The properties of an immutable bean are not
    /// read-only in this sense, since `with` and patches can change them.
    #[inline]
    pub fn is_read_only(&self) -> bool {
        self.flags.has(Flags::READ_ONLY)
    }

    /// Whether it is `server_owned`.
    #[doc(hidden)]
    #[inline]
    pub fn is_server_owned(&self) -> bool {
        self.flags.has(Flags::SERVER_OWNED)
    }

    /// Whether a patch from outside may not change it.
    #[doc(hidden)]
    pub fn is_fixed(&self) -> bool {
        self.flags.has(Flags::FIXED)
    }

    /// Whether a method computes it. Such a property is neither compared nor stored.
    pub fn is_derived(&self) -> bool {
        matches!(self.access, Access::Derived(_))
    }

    /// Whether it identifies its bean in a list.
    pub fn is_id(&self) -> bool {
        self.flags.has(Flags::ID)
    }

    /// Whether it is an id of its bean, or is flattened and so may hold one.
    #[doc(hidden)]
    #[inline]
    pub fn may_identify(&self) -> bool {
        self.flags.has(Flags::IDENTIFYING)
    }

    /// Whether `equal`, `compare`, `hash` and `diff` leave it out.
    pub fn is_ignored(&self) -> bool {
        self.flags.has(Flags::IGNORE)
    }

    /// Whether its value is shown as `***`.
    #[inline]
    pub fn is_secret(&self) -> bool {
        self.flags.has(Flags::SECRET)
    }

    /// The first of its annotations that is an `A`.
    pub fn annotation<A: Any>(&self) -> Option<&'static A> {
        find_annotation(self.spec.annotations)
    }

    #[doc(hidden)]
    #[inline]
    pub fn spec(&self) -> &PropertySpec {
        &self.spec
    }

    /// Its value in `bean`, which has the owner's type; `None` if that is another variant.
    #[doc(hidden)]
    #[inline]
    pub fn read<'a>(&'a self, bean: &'a dyn Any) -> Option<Ref<'a>> {
        match self.field(bean) {
            Some(field) => Some(field.into()),
            None => self.read_other(bean),
        }
    }

    fn read_other<'a>(&'a self, bean: &'a dyn Any) -> Option<Ref<'a>> {
        match &self.access {
            Access::Field { .. } => None,
            Access::Derived(compute) => Some(Ref::computed(compute(bean), self.model.clone())),
            Access::Serialized(write) => {
                let value = write
                    .to_value(bean)
                    .unwrap_or_else(|why| crate::Value::unwritten(&why));
                Some(Ref::computed(Box::new(value), self.model.clone()))
            }
            Access::Custom(access) => access.is_in(bean).then(|| access.get(bean, &self.model)),
        }
    }

    /// As [`read`](Self::read), and quicker, if it is a field of a derived type.
    #[doc(hidden)]
    #[inline]
    pub fn field<'a>(&'a self, bean: &'a dyn Any) -> Option<View<'a>> {
        Some(View::new(self.field_value(bean)?, self.model()))
    }

    /// As [`field`](Self::field), for a caller that has no need of the model.
    #[inline]
    pub(crate) fn field_value<'a>(&self, bean: &'a dyn Any) -> Option<&'a dyn Any> {
        match &self.access {
            Access::Field { index, get, .. } => get(bean, *index),
            _ => None,
        }
    }

    /// The step to it. A tuple's field is spelt as an index.
    #[doc(hidden)]
    pub fn step(&self) -> Step<'static> {
        Step::of_property(self.name)
    }

    /// Why a read-only property cannot be changed.
    #[doc(hidden)]
    #[cold]
    pub fn refusal(&self) -> Error {
        let why = if self.is_derived() {
            "derived"
        } else if self.is_server_owned() {
            "set by the server"
        } else {
            "read-only"
        };
        let message = format_args!("`{}` is {why} and cannot be changed", self.name);
        Error::new(ErrorKind::ReadOnly, message)
    }

    /// See [`CustomAccess::is_lent`].
    #[inline]
    pub(crate) fn is_lent(&self) -> bool {
        !matches!(&self.access, Access::Custom(access) if !access.is_lent())
    }

    #[inline]
    pub(crate) fn is_called(&self, name: &str) -> bool {
        self.name == name || self.aliases().contains(&name)
    }
}

pub(super) fn find_annotation<A: Any>(annotations: &[Annotation]) -> Option<&'static A> {
    annotations.iter().find_map(|get| get().downcast_ref())
}

impl fmt::Debug for MetaProperty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MetaProperty")
            .field("name", &self.name)
            .field("type", &self.type_name())
            .finish()
    }
}
