//! What a type looks like as a document. Every writer, reader, patch and schema asks this.

use core::any::Any;

use super::{
    Adapter, BeanView, Flags, MetaBean, MetaProperty, Model, Slot, Structure, Style, same_name,
};

/// The member of an object that holds the version, unless the type names another.
pub const VERSION_KEY: &str = "@version";

/// What a struct, an enum or a variant is in a document. Its contents have the shape of its [`Style`].
#[derive(Clone, Copy)]
pub struct Form {
    /// Where the version stands. That of a variant is in the form of its enum.
    pub versioning: Versioning,
    /// What its attributes say.
    pub spec: &'static FormSpec,
}

/// What attributes say of the form. A variant repeats what it has from its enum.
#[derive(Clone, Copy)]
pub struct FormSpec {
    /// Whether any attribute has a say.
    pub is_declared: bool,
    /// Whether the document differs from the Rust structure in more than what a reader accepts.
    pub is_reshaped: bool,
    /// Whether a property is flattened, or is what an internally tagged variant holds.
    pub has_inline: bool,
    /// Whether it is an enum with a variant that is untagged.
    pub has_untagged: bool,
    /// `serde`.
    pub follows_serde: bool,
    /// How a variant is told. A struct can have an internal tag, which is its name.
    pub tagging: Tagging,
    /// The two keys of an adjacent tagging, for serde, which wants them in a static list.
    pub tag_keys: &'static [&'static str],
    /// What a reader does with a member that is no property.
    pub unknown: Unknown,
    /// `version_field`.
    pub version_field: Option<&'static str>,
    /// A variant's name as it is written and as it is read, where one is not its own.
    pub keys: Option<[&'static str; 2]>,
    /// Whether it is a variant that no document can name.
    pub is_unread: bool,
    /// Whether it is the variant for every name that the enum does not have.
    pub is_other: bool,
    /// Whether it is known only by what it serializes to, which is its one property.
    pub is_opaque: bool,
    /// The functions that write and read a type, or a variant's contents.
    pub adapter: Adapter,
    /// What to say that was expected, where no untagged variant fits.
    pub expecting: Option<&'static str>,
}

impl FormSpec {
    /// No attributes.
    pub const PLAIN: Self = Self {
        is_declared: false,
        is_reshaped: false,
        has_inline: false,
        has_untagged: false,
        follows_serde: false,
        tagging: Tagging::External,
        tag_keys: &[],
        unknown: Unknown::Refused,
        version_field: None,
        keys: None,
        is_unread: false,
        is_other: false,
        is_opaque: false,
        adapter: Adapter::NONE,
        expecting: None,
    };

    /// Whether a member that is read is never dropped in silence. Serde's derive drops those of a
    /// flattened `Option` that does not fit.
    pub(crate) fn loses_nothing(&self) -> bool {
        self.unknown != Unknown::Ignored && !self.follows_serde
    }
}

/// How a document tells which variant it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tagging {
    /// By the one key of an object around the contents.
    External,
    /// By the member with this key, among those of the contents.
    Internal(&'static str),
    /// By the member with the first key. The second has the contents.
    Adjacent(&'static str, &'static str),
    /// By what fits.
    Untagged,
}

/// What a reader does with a member that is no property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unknown {
    /// It is an error, unless the bean is flattened and so does not have the object to itself.
    Refused,
    /// `deny_unknown_fields`, which also holds for a variant of a flattened enum.
    Denied,
    /// It is passed over.
    Ignored,
}

/// Where a type's version stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Versioning {
    /// Nowhere, as for version 1.
    None,
    /// First among the members of its object.
    Member,
    /// In an object of its own, which has the rest under the type's name.
    Envelope,
}

impl Form {
    pub(crate) const fn new(style: Style, version: u32, spec: &'static FormSpec) -> Self {
        let versioning = match (style, spec.tagging) {
            _ if version == 1 && spec.version_field.is_none() => Versioning::None,
            _ if spec.has_untagged || spec.adapter.is_some() => Versioning::Envelope,
            (Style::Named, _) | (_, Tagging::Internal(_) | Tagging::Adjacent(..)) => {
                Versioning::Member
            }
            _ => Versioning::Envelope,
        };
        Self { versioning, spec }
    }

    /// The key under which the version is written.
    pub fn version_key(&self) -> &'static str {
        self.spec.version_field.unwrap_or(VERSION_KEY)
    }

    /// Whether a reader takes `key` for that of the version.
    #[inline]
    pub fn is_version_key(&self, key: &str) -> bool {
        key == VERSION_KEY || Some(key) == self.spec.version_field
    }
}

/// What attributes say of a property's member.
#[derive(Clone, Copy)]
pub struct MemberSpec {
    /// Its key as it is written and as it is read, where one is not the property's name.
    pub keys: Option<[&'static str; 2]>,
    /// `skip_serializing_if`.
    pub is_omitted: Option<fn(&dyn Any) -> bool>,
    /// Whether a document must have it even if it is an `Option`, as for `deserialize_with`.
    pub is_required: bool,
    /// The functions that write and read it.
    pub adapter: Adapter,
}

impl MemberSpec {
    /// No attributes.
    pub const PLAIN: Self = Self {
        keys: None,
        is_omitted: None,
        is_required: false,
        adapter: Adapter::NONE,
    };
}

/// What a property is where a document leaves it out.
#[derive(Clone, Copy)]
pub enum Absent {
    /// Its own default, with which this fills its slot.
    OwnDefault(fn(&mut dyn Slot)),
    /// What it is in the default of its struct.
    BeanDefault,
    /// `None`.
    None,
    /// Missing.
    Missing,
}

impl Absent {
    /// Whether it is a default. Only those are taken for the end of a list that is too short.
    pub fn is_default(self) -> bool {
        matches!(self, Self::OwnDefault(_) | Self::BeanDefault)
    }
}

#[doc(hidden)]
impl Model {
    /// The meta-bean, if this is a struct whose document is an object of its own properties alone.
    #[inline]
    pub fn plain_struct(&self) -> Option<&MetaBean> {
        let Structure::Bean(meta) = self.structure() else {
            return None;
        };
        let spec = meta.form.spec;
        let is_plain = meta.style() == Style::Named
            && meta.form.versioning == Versioning::None
            && !spec.has_inline
            && !spec.adapter.is_some()
            && spec.tagging == Tagging::External;
        is_plain.then_some(meta)
    }
}

#[doc(hidden)]
impl MetaBean {
    #[inline]
    pub fn form(&self) -> &Form {
        &self.form
    }

    /// What a property of this struct, or of a variant of this enum, is where it is left out.
    #[inline]
    pub fn absent(&self, property: &MetaProperty) -> Absent {
        match property.spec.default {
            Some(default) => Absent::OwnDefault(default),
            None if self.spec.default => Absent::BeanDefault,
            None if property.model().is_optional() => Absent::None,
            None => Absent::Missing,
        }
    }

    /// Whether a property of this struct or variant has no key or place of its own: it is flattened,
    /// or is all that there is.
    #[inline]
    pub fn is_inline(&self, property: &MetaProperty) -> bool {
        property.is_flattened() || matches!(self.style(), Style::Newtype | Style::Transparent)
    }

    /// The name under which a variant is written.
    #[inline]
    pub fn key(&self) -> &'static str {
        self.form
            .spec
            .keys
            .map_or(self.name(), |[written, _]| written)
    }

    /// The names by which a document can tell this variant.
    #[inline]
    pub fn read_keys(&self) -> impl Iterator<Item = &'static str> {
        let spec = self.form.spec;
        let is_named = !spec.is_unread && spec.tagging != Tagging::Untagged;
        keys(spec.keys, self.name(), self.spec.aliases).filter(move |_| is_named)
    }

    /// The variant that a document tells by `key`, not counting `other`.
    #[inline]
    pub fn variant_read(&self, key: &str) -> Option<&'static MetaBean> {
        self.variants().find(|variant| {
            has_key(
                variant.form.spec.keys,
                variant.name(),
                variant.spec.aliases,
                key,
            ) && variant.read_keys().next().is_some()
        })
    }

    /// The place of the property that the member `key` is read into.
    pub fn member(&self, key: &str) -> Option<usize> {
        self.stored().iter().position(|property| {
            let spec = &*property.spec;
            has_key(spec.member.keys, property.name(), spec.aliases, key)
                && property.read_keys().next().is_some()
        })
    }

    /// The keys of the objects that stand around the contents of `active`, from the outside in.
    pub fn keys_around(&self, active: &MetaBean) -> impl Iterator<Item = &'static str> {
        self.envelope().into_iter().chain(self.key_around(active))
    }

    /// The key under which all of it stands beside its version, if it does.
    pub fn envelope(&self) -> Option<&'static str> {
        (self.form.versioning == Versioning::Envelope).then(|| self.name())
    }

    /// The key under which the contents of `active` stand beside a tag, or that is one.
    pub(crate) fn key_around(&self, active: &MetaBean) -> Option<&'static str> {
        match active.form.spec.tagging {
            Tagging::External if self.style() == Style::Enum => Some(active.key()),
            Tagging::Adjacent(_, content) => Some(content),
            _ => None,
        }
    }
}

#[inline]
fn keys(
    given: Option<[&'static str; 2]>,
    name: &'static str,
    aliases: &'static [&'static str],
) -> impl Iterator<Item = &'static str> {
    core::iter::once(given.map_or(name, |[_, read]| read)).chain(aliases.iter().copied())
}

/// Whether `key` is among [`keys`]. It is quicker than going through those.
#[cfg_attr(not(debug_assertions), inline(always))]
fn has_key(given: Option<[&str; 2]>, name: &str, aliases: &[&str], key: &str) -> bool {
    let name = given.map_or(name, |[_, read]| read);
    (name.len() == key.len() || !aliases.is_empty()) && is_among(key, name, aliases)
}

/// Inlined, all its ways of comparing would be prepared before a search starts.
#[inline(never)]
fn is_among(key: &str, name: &str, aliases: &[&str]) -> bool {
    same_name(name, key) || aliases.contains(&key)
}

#[doc(hidden)]
impl MetaProperty {
    /// Whether, where it is written at all, that is by its model and under its name.
    #[inline]
    pub fn is_written_plainly(&self) -> bool {
        !self.is_flattened() && self.member().keys.is_none() && !self.member().adapter.is_some()
    }

    #[inline]
    pub fn member(&self) -> &'static MemberSpec {
        self.spec.member
    }

    /// Whether its members stand among those of the bean that has it.
    #[inline]
    pub fn is_flattened(&self) -> bool {
        self.flags.has(Flags::FLATTEN)
    }

    /// Whether no document has it.
    #[inline]
    pub fn is_unwritten(&self) -> bool {
        self.flags.has(Flags::UNWRITTEN)
    }

    /// Whether no document can set it.
    #[inline]
    pub fn is_unread(&self) -> bool {
        self.flags.has(Flags::UNREAD)
    }

    /// The key under which it is written.
    #[inline]
    pub fn key(&self) -> &'static str {
        self.member().keys.map_or(self.name, |[written, _]| written)
    }

    /// The keys of the member that it is read from.
    #[inline]
    pub fn read_keys(&self) -> impl Iterator<Item = &'static str> {
        let is_member = !self.is_flattened() && !self.is_unread();
        keys(self.member().keys, self.name, self.spec.aliases).filter(move |_| is_member)
    }

    /// Whether `skip_serializing_if` leaves it out of the document of `bean`.
    #[inline]
    pub fn is_omitted(&self, bean: &dyn Any) -> bool {
        self.member()
            .is_omitted
            .is_some_and(|test| self.field_value(bean).is_some_and(test))
    }
}

impl BeanView<'_> {
    /// The form of its type.
    #[inline]
    pub fn form(self) -> Form {
        match self {
            Self::Typed { meta, .. } => meta.form,
            Self::Dynamic(_) => {
                let style = self.variant().map_or(self.style(), |_| Style::Enum);
                Form::new(style, self.version(), &FormSpec::PLAIN)
            }
        }
    }

    /// What attributes say of its struct or its variant.
    #[inline]
    pub fn active_spec(self) -> &'static FormSpec {
        match self {
            Self::Typed { active, .. } => active.form.spec,
            Self::Dynamic(_) => &FormSpec::PLAIN,
        }
    }

    /// Whether paths and messages show it as its one property, the `Value` that it serializes to.
    #[inline]
    pub fn is_opaque(self) -> bool {
        self.active_spec().is_opaque
    }
}
