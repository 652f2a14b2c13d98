//! Writes a property that has a Java declaration, with the type names that Joda-Beans would give it.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use beans_core::__private::formats::{
    BeanView, Data, Scalar, Shape, Structure, Style, View, type_of_variant,
};

use super::bean::{is_named_as_in_java, is_struct};
use super::dynamic::java_type;
use super::expected::{Expected, Sight};
use super::{Position, Sink, Writer, bare, bytes_of, wraps_secret};
use crate::joda::java::{Collection, Declared, JavaKind, LeafClass, held, layers};
use crate::joda::names::BYTES;
use crate::joda::spelling::with_text;
use crate::joda::{mismatch, unfit};
use crate::{Error, Kind, Model, Result, Step, Value};

/// A value that Java writes as a leaf.
pub(super) struct JavaLeaf<'a> {
    class: Cow<'a, str>,
    pub(super) scalar: Scalar<'a>,
    /// Whether its class is the very one that is declared.
    is_declared: bool,
}

impl<S: Sink> Writer<S> {
    pub(super) fn declared(
        &mut self,
        place: Position<'_>,
        view: View<'_>,
        expected: Expected<'_>,
    ) -> Result<()> {
        self.declared_contents(place, view, expected.without_optional())
            .map_err(|error| error.masked_if(wraps_secret(view)))
    }

    fn declared_contents(
        &mut self,
        place: Position<'_>,
        outer: View<'_>,
        expected: Expected<'_>,
    ) -> Result<()> {
        let view = bare(outer);
        if let Some(value) = view.any().downcast_ref::<Value>() {
            return match (expected.java.kind, Collection::of_value(value.type_name())) {
                (JavaKind::Collection(own), Some(_)) if own.is_reshaped() => {
                    self.collection(place, view, expected)
                }
                // A reader has given these their Rust shape too.
                (JavaKind::Collection(own), None)
                    if expected.java.is_reshaped && !own.is_reshaped() && has_shape(value, own) =>
                {
                    self.collection(place, view, expected)
                }
                _ if let Data::Leaf(scalar) = value.data()
                    && (expected.is_object() || expected.sight == Sight::Interface) =>
                {
                    let class = value
                        .type_name()
                        .or_else(|| java_type(scalar, false))
                        .unwrap_or("String");
                    let leaf = JavaLeaf {
                        class: class.into(),
                        scalar: scalar.borrowed(),
                        is_declared: false,
                    };
                    self.java_leaf(place, &leaf, expected)
                }
                _ => self.value(place, value, expected.is_open()),
            };
        }
        if let Some(leaf) = JavaLeaf::of(outer, expected.java)? {
            return self.java_leaf(place, &leaf, expected);
        }
        match view.shape() {
            Shape::List(_) | Shape::Map(_) => self.collection(place, view, expected),
            Shape::Bean(bean) => self.declared_bean(place, bean, expected),
            _ => self.write(place, view),
        }
    }

    fn java_leaf(
        &mut self,
        place: Position<'_>,
        leaf: &JavaLeaf<'_>,
        expected: Expected<'_>,
    ) -> Result<()> {
        let is_implied = match &*leaf.class {
            "Integer" | "Boolean" | "Double" | "Float" if S::has_token(&leaf.scalar) => true,
            "String" if expected.is_object() => true,
            _ => leaf.is_declared && expected.is_seen(),
        };
        let name = (!is_implied)
            .then(|| self.spell(&leaf.class, |_| true))
            .transpose()?;
        self.sink.leaf(place, name.as_deref(), &leaf.scalar)
    }

    fn declared_bean(
        &mut self,
        place: Position<'_>,
        bean: BeanView<'_>,
        expected: Expected<'_>,
    ) -> Result<()> {
        let (name, is_default) = match bean {
            BeanView::Typed { meta, active, .. } if meta.style() == Style::Enum => {
                if let Some(payload) = bean.payload().filter(|_| is_named_as_in_java(meta, active))
                    && let Some(written) = self.payload(place, bean, payload, expected)
                {
                    return written.map_err(|error| bean.within(0, error));
                }
                (type_of_variant(active), active.spec().default)
            }
            _ => (bean.type_name(), true),
        };
        let is_implied = is_default && expected.is_seen() && expected.java.is_class(name);
        self.bean(place, bean, !is_implied)
    }

    /// Writes the one value of a variant, if that is a leaf or a collection in Java.
    fn payload(
        &mut self,
        place: Position<'_>,
        bean: BeanView<'_>,
        payload: View<'_>,
        mut expected: Expected<'_>,
    ) -> Option<Result<()>> {
        let BeanView::Typed { meta, active, .. } = bean else {
            return None;
        };
        let (name, view) = (type_of_variant(active), bare(payload));
        let scalar = match view.shape() {
            _ if view.model().kind() == Kind::Dynamic => return None,
            Shape::Leaf(leaf) => leaf.scalar(),
            Shape::Bean(held) if !is_struct(held) => constant(held)?,
            Shape::List(list) if name == BYTES && list.list.holds_bytes() => {
                Scalar::Bytes(bytes_of(list))
            }
            Shape::List(_) | Shape::Map(_)
                if name == super::collection::kind_of(view).metatype() =>
            {
                return Some(self.collection(place, view, expected));
            }
            _ => return None,
        };
        // With no type name, such a text would be read as that variant.
        if matches!(&scalar, Scalar::Text(text) if meta.variant(text.trim()).is_some()) {
            expected.sight = Sight::Interface;
        }
        let is_declared = active.spec().default && expected.java.is_class(name);
        let leaf = match LeafClass::named(name) {
            Some(class) if class.fits(view.model()) => JavaLeaf::own(class, view, scalar, false),
            Some(class) if class.name() == name => return None,
            _ if name == BYTES => Ok(JavaLeaf {
                class: name.into(),
                scalar,
                is_declared,
            }),
            _ => JavaLeaf::text(name.into(), scalar, is_declared),
        };
        Some(
            leaf.and_then(|leaf| self.java_leaf(place, &leaf, expected))
                .map_err(|error| error.masked_if(wraps_secret(payload))),
        )
    }
}

impl<'a> JavaLeaf<'a> {
    /// What `outer` is in Java, if that is a leaf.
    #[inline]
    pub(super) fn of(outer: View<'a>, java: &Declared) -> Result<Option<Self>> {
        let view = bare(outer);
        let scalar = match (view.shape(), java.kind) {
            (Shape::List(_) | Shape::Map(_), JavaKind::Primitives(class)) => {
                let (class, scalar) = (class.array_name().into(), primitives(view, class)?);
                return Ok(Some(Self {
                    class,
                    scalar,
                    is_declared: true,
                }));
            }
            (Shape::List(list), JavaKind::Object | JavaKind::Class) if list.list.holds_bytes() => {
                let (class, scalar) = (BYTES.into(), Scalar::Bytes(bytes_of(list)));
                return Ok(Some(Self {
                    class,
                    scalar,
                    is_declared: false,
                }));
            }
            (Shape::Leaf(leaf), _) => leaf.scalar(),
            (Shape::Bean(bean), _) if let Some(name) = constant(bean) => name,
            _ => return Ok(None),
        };
        let class_name = |model| rust_name(model).filter(|name| name.contains('.'));
        let leaf = if let JavaKind::Leaf(class) = java.kind {
            Self::own(class, view, scalar, true)
        } else if let Some(name) = declared_name(outer.model(), java) {
            Self::text(name, scalar, true)
        } else if let Some(name) = layers(outer.model()).find_map(class_name) {
            Self::text(name, scalar, false)
        } else if let Some(class) = LeafClass::standing_for(view.model(), &scalar) {
            Self::own(class, view, scalar, false)
        } else {
            let name = rust_name(view.model()).filter(|name| !name.contains('<'));
            let unknown = || {
                mismatch(
                    "a type whose Java class is known",
                    view.model().short_name(),
                )
            };
            Self::text(name.ok_or_else(unknown)?, scalar, false)
        };
        leaf.map(Some)
    }

    #[inline]
    fn own(
        class: &LeafClass,
        view: View<'_>,
        scalar: Scalar<'a>,
        is_declared: bool,
    ) -> Result<Self> {
        let (class, scalar) = (class.name().into(), class.spell(view, scalar)?);
        Ok(Self {
            class,
            scalar,
            is_declared,
        })
    }

    /// A leaf of a class that is not Java's own, which is always text.
    #[inline]
    fn text(class: Cow<'a, str>, scalar: Scalar<'a>, is_declared: bool) -> Result<Self> {
        let scalar = match scalar {
            Scalar::Lossy(text) => return Err(Error::inexact(&text)),
            Scalar::Text(_) => scalar,
            _ => with_text(&scalar, |text| Scalar::Text(String::from(text).into())),
        };
        Ok(Self {
            class,
            scalar,
            is_declared,
        })
    }
}

#[inline]
fn has_shape(value: &Value, kind: Collection) -> bool {
    match value.data() {
        Data::Map(_) => kind.is_keyed(),
        Data::List(_) | Data::Set(_) => !kind.is_keyed(),
        _ => false,
    }
}

/// The full name of the declared class, if that is the Rust type or one that it wraps.
#[inline]
pub(super) fn declared_name(model: &Model, java: &Declared) -> Option<Cow<'static, str>> {
    matches!(java.kind, JavaKind::Class).then_some(())?;
    Some(
        match layers(model)
            .filter_map(rust_name)
            .find(|name| java.is_class(name))?
        {
            Cow::Borrowed(name) => java.fuller(name).into(),
            Cow::Owned(_) => java.name.into(),
        },
    )
}

/// The name of a bean, an enum or a type that is parsed from text.
#[inline]
fn rust_name(model: &Model) -> Option<Cow<'static, str>> {
    match model.structure() {
        Structure::Bean(meta) => Some(meta.name().into()),
        Structure::Leaf(leaf) if leaf.primitive().is_text() => Some(model.short_name().into()),
        _ => None,
    }
}

/// The name of a variant that is a constant of a Java enum.
#[inline]
fn constant(bean: BeanView<'_>) -> Option<Scalar<'_>> {
    let variant = bean
        .variant()
        .filter(|_| bean.style() == Style::Unit && bean.version() == 1);
    variant.map(|variant| Scalar::Text(variant.name.into()))
}

/// An array of primitives, which is bytes or one text.
#[inline]
fn primitives<'a>(array: View<'a>, class: &LeafClass) -> Result<Scalar<'a>> {
    if let Shape::List(list) = array.shape()
        && class.is_byte()
        && list.list.holds_bytes()
    {
        return Ok(Scalar::Bytes(bytes_of(list)));
    }
    let (mut text, mut bytes) = (String::new(), Vec::new());
    for (index, outer) in super::collection::members(array).into_iter().enumerate() {
        let element = bare(outer);
        let scalar = match element.shape() {
            // Java has two `char`s for some of these, and so room for all in an array.
            Shape::Leaf(leaf) if held(element.model()).is_own_leaf::<char>() => Ok(leaf.scalar()),
            Shape::Leaf(leaf) => class.spell(element, leaf.scalar()),
            _ => Err(unfit(
                "a value, since an array of primitives has no null",
                "None",
            )),
        };
        match scalar.map_err(|error| {
            error
                .masked_if(wraps_secret(outer))
                .within(Step::Index(index))
        })? {
            Scalar::Char(c) => text.push(c),
            Scalar::Bool(yes) => text.push(if yes { 'T' } else { 'F' }),
            byte if class.is_byte() => {
                bytes.extend(byte.integer().and_then(|n| n.fit()).map(i8::cast_unsigned))
            }
            number => with_text(&number, |digits| {
                text.extend([if index > 0 { "," } else { "" }, digits])
            }),
        }
    }
    Ok(match class.is_byte() {
        true => Scalar::Bytes(bytes.into()),
        false => Scalar::Text(text.into()),
    })
}
