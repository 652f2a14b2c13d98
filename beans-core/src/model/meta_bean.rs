//! The description of a struct, an enum or one of its variants.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::{Any, TypeId};
use core::{fmt, slice};

use super::meta_property::find_annotation;
use super::{Annotation, Check, Form, FormSpec, MetaProperty, Model, Owned, Shared, Slot};
use crate::error::{Result, Violation};

/// Describes a struct, an enum or one variant of an enum.
///
/// ```
/// use beans::prelude::*;
///
/// #[derive(Bean)]
/// struct Point {
///     x: i32,
///     y: i32,
/// }
///
/// let names: Vec<_> = Point::meta_bean().properties().map(|p| p.name()).collect();
/// assert_eq!(names, ["x", "y"]);
/// ```
pub struct MetaBean {
    pub(crate) spec: BeanSpec,
    pub(crate) form: Form,
    /// The stored properties, then the derived ones.
    pub(crate) properties: Shared<[MetaProperty]>,
    pub(crate) stored: usize,
    /// The attributes that any stored property has.
    pub(crate) flags: super::Flags,
    pub(crate) lend: Option<super::borrowed_fields::Lend>,
    pub(crate) custom: Option<Arc<CustomBean>>,
}

/// The closures of a bean that was modeled by hand.
pub(crate) struct CustomBean {
    pub(crate) type_id: TypeId,
    pub(crate) construct: Option<Box<Construct>>,
    pub(crate) variant_of: Option<Box<VariantOf>>,
    /// The first that refuses is reported.
    pub(crate) checks: Vec<Box<Validate>>,
}

impl CustomBean {
    /// Those of a `T`, before any is given.
    pub(crate) fn of<T: Any>() -> Self {
        Self {
            type_id: TypeId::of::<T>(),
            construct: None,
            variant_of: None,
            checks: Vec::new(),
        }
    }
}

/// The variant of a value, which need not be one of those listed.
type VariantOf = dyn Fn(&dyn Any) -> &'static MetaBean + Send + Sync;

/// Fills a slot from the slots of the stored properties.
pub(crate) type Construct =
    dyn Fn(&mut dyn Slot, &[MetaProperty], &mut [Owned]) -> Result<()> + Send + Sync;
type Validate = dyn Fn(&dyn Any) -> Option<Vec<Violation>> + Send + Sync;

/// How a bean or a variant is written in Rust, which decides its shape in documents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Style {
    /// `{ a, b }`.
    Named,
    /// `(a, b)`. Each property is named after its field's index.
    Tuple,
    /// `(a)`: one field, not skipped. Paths pass through such a variant without naming the field.
    Newtype,
    /// No fields.
    Unit,
    /// A struct that stands for its one property everywhere.
    Transparent,
    /// An enum. Its variants have the other styles.
    Enum,
}

/// Is given an empty slot for each stored property, in order, and fills those it can.
pub(crate) type Fill<'f> = &'f mut dyn FnMut(&mut [&mut dyn Slot]);

type TryConstruct = fn(&mut dyn Slot, Fill<'_>) -> Result<()>;

type TryClone = fn(&dyn Any, &mut dyn Slot) -> bool;

/// Upgrades a `Value` from an older version.
type Migrate = fn(&mut dyn Any, u32) -> Result<(), String>;

/// The table that the derive writes for a type or a variant. The hooks of an enum stand on the
/// enum, and its constructors on the variants.
#[derive(Clone, Copy)]
pub struct BeanSpec {
    /// The name in documents. Tuples, `()` and `PhantomData` have the empty name.
    pub name: &'static str,
    /// The doc comment.
    pub doc: &'static str,
    /// The shape.
    pub style: Style,
    /// The model of the type: for a variant, of its enum.
    pub model: Option<fn() -> &'static Model>,
    /// A variant's place in its enum.
    pub position: usize,
    /// The older names of a variant or a type.
    pub aliases: &'static [&'static str],
    /// The keys or variant names that a reader takes, for serde, which wants them in a static list.
    /// It is empty without that feature, and in a model built by hand.
    pub names: &'static [&'static str],
    /// Typed annotations.
    pub annotations: &'static [Annotation],
    /// An enum's variants.
    pub variants: &'static [MetaBean],
    /// The place of a value's variant.
    pub variant_of: Option<fn(&dyn Any) -> usize>,
    /// `immutable`.
    pub immutable: bool,
    /// Whether the type is one of std, which a registry leaves out.
    pub is_std: bool,
    /// `default`. On a struct, `construct` takes what is unset from `Self::default()`; on a
    /// variant, it is the one meant where a document names no type.
    pub default: bool,
    /// Whether some field is `skip`ped, so that only `clone` makes a true copy.
    pub skips: bool,
    /// `implement(Debug)`.
    pub has_masking_debug: bool,
    /// Calls its second argument once, then fills the first if no property is lacking. It runs
    /// neither `pre_build` nor a check.
    pub construct: Option<fn(&mut dyn Slot, Fill<'_>)>,
    /// As `construct`, for a type that can refuse what it is given.
    pub try_construct: Option<TryConstruct>,
    /// Fills the slot with a clone, if the type is `Clone`, and says whether it is.
    pub clone: Option<TryClone>,
    /// `pre_build`.
    pub pre_build: Option<fn(&mut dyn Any)>,
    /// The checks.
    pub check: Option<Check>,
    /// `version`.
    pub version: u32,
    /// `migrate`.
    pub migrate: Option<Migrate>,
    /// What its attributes say of its document.
    pub form: &'static FormSpec,
}

impl BeanSpec {
    /// A struct with named fields and no attributes.
    pub const PLAIN: Self = Self {
        name: "",
        doc: "",
        style: Style::Named,
        model: None,
        position: 0,
        aliases: &[],
        names: &[],
        annotations: &[],
        variants: &[],
        variant_of: None,
        immutable: false,
        is_std: false,
        default: false,
        skips: false,
        has_masking_debug: false,
        construct: None,
        try_construct: None,
        clone: None,
        pre_build: None,
        check: None,
        version: 1,
        migrate: None,
        form: &FormSpec::PLAIN,
    };
}

impl MetaBean {
    /// Its name in documents.
    #[inline]
    pub fn name(&self) -> &'static str {
        self.spec.name
    }

    /// Its doc comment, or the empty string.
    pub fn doc(&self) -> &'static str {
        self.spec.doc
    }

    /// Whether `set` refuses to change it in place.
    #[inline]
    pub fn is_immutable(&self) -> bool {
        self.spec.immutable
    }

    /// The version that documents are written with: 1 unless the type gives another.
    #[inline]
    pub fn version(&self) -> u32 {
        self.spec.version
    }

    /// Its properties in definition order, the derived ones last. The fields of an enum belong to
    /// its [variants](Self::variants).
    pub fn properties(&self) -> slice::Iter<'_, MetaProperty> {
        self.properties.iter()
    }

    /// The property with this name or alias.
    #[inline]
    pub fn property(&self, name: &str) -> Option<&MetaProperty> {
        self.position(name).map(|index| &self.properties[index])
    }

    /// An enum's variants in definition order. A struct has none.
    pub fn variants(&self) -> slice::Iter<'static, MetaBean> {
        self.spec.variants.iter()
    }

    /// The variant with this name or alias.
    pub fn variant(&self, name: &str) -> Option<&'static MetaBean> {
        self.variants()
            .find(|variant| variant.name() == name || variant.spec.aliases.contains(&name))
    }

    /// The first of its annotations that is an `A`.
    pub fn annotation<A: Any>(&self) -> Option<&'static A> {
        find_annotation(self.spec.annotations)
    }

    #[doc(hidden)]
    #[inline]
    pub fn spec(&self) -> &BeanSpec {
        &self.spec
    }

    #[doc(hidden)]
    #[inline]
    pub fn style(&self) -> Style {
        self.spec.style
    }

    /// Whether a document's type name is its own or an older one. Packages do not count.
    #[doc(hidden)]
    pub fn is_called(&self, type_name: &str) -> bool {
        let mut names = self.spec.aliases.iter().chain([&self.spec.name]);
        names.any(|name| simple_name(name) == simple_name(type_name))
    }

    /// The properties that are compared and stored.
    #[doc(hidden)]
    #[inline]
    pub fn stored(&self) -> &[MetaProperty] {
        &self.properties[..self.stored]
    }

    /// The place of the property with this name or alias.
    #[doc(hidden)]
    #[inline]
    pub fn position(&self, name: &str) -> Option<usize> {
        let properties = &*self.properties;
        let by_name = properties.iter().position(|p| same_name(p.name, name));
        by_name.or_else(|| self.position_by_alias(name))
    }

    #[cold]
    fn position_by_alias(&self, name: &str) -> Option<usize> {
        self.properties().position(|p| p.is_called(name))
    }

    /// What has the fields of `bean`: its variant, or this struct.
    #[doc(hidden)]
    #[inline]
    pub fn active(&self, bean: &dyn Any) -> &MetaBean {
        match self.spec.variant_of {
            Some(variant_of) => &self.spec.variants[variant_of(bean)],
            None if self.spec.style != Style::Enum => self,
            None => self
                .custom
                .as_ref()
                .and_then(|custom| custom.variant_of.as_ref())
                .map_or(self, |variant_of| variant_of(bean)),
        }
    }

    /// What a `#[bean(default)]` struct is before any property is given. No check runs on it.
    #[doc(hidden)]
    pub fn default_value(&self) -> Option<Owned> {
        let model = self.spec.model.filter(|_| self.spec.default)?;
        let mut slot = model().new_slot();
        (self.spec.construct?)(&mut *slot, &mut |_| {});
        Some(slot)
    }

    /// Whether a change has to pass `pre_build` or a check.
    #[inline]
    pub(crate) fn is_guarded(&self) -> bool {
        self.spec.check.is_some()
            || self.spec.pre_build.is_some()
            || self.custom.is_some()
            || self.form.spec.adapter.is_check
    }
}

/// `a == b`. Names are short, so a few overlapping words are compared in less time than a call to
/// `memcmp` takes.
#[inline]
pub fn same_name(a: &str, b: &str) -> bool {
    same_bytes(a.as_bytes(), b.as_bytes())
}

/// As [`same_name`], for a name in a document that has not been checked to be text.
#[inline]
pub fn same_bytes(a: &[u8], b: &[u8]) -> bool {
    #[inline]
    fn same_ends<const N: usize>(a: &[u8], b: &[u8]) -> bool {
        a.last_chunk::<N>() == b.last_chunk::<N>() && a.first_chunk::<N>() == b.first_chunk::<N>()
    }
    a.len() == b.len()
        && match a.len() {
            2..4 => same_ends::<2>(a, b),
            4..8 => same_ends::<4>(a, b),
            8..16 => same_ends::<8>(a, b),
            16..=32 => same_ends::<16>(a, b),
            _ => a == b,
        }
}

/// The part of a qualified name after its last dot.
pub fn simple_name(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(_, simple)| simple)
}

impl fmt::Debug for MetaBean {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MetaBean")
            .field("name", &self.name())
            .field("properties", &&*self.properties)
            .field("variants", &self.spec.variants)
            .finish()
    }
}
