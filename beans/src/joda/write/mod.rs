//! Takes a value apart into the tokens of any of the formats.

mod absent;
mod bean;
mod collection;
mod declared;
mod dynamic;
mod expected;
mod guava;
mod layout;
mod rearranged;
mod sink;

use alloc::borrow::Cow;
use alloc::vec::Vec;

use beans_core::__private::formats::{
    LeafType, LeafView, ListView, MAX_BUILD_STACK, MAX_DEPTH, MapView, Scalar, Shape, Stack,
    Structure, Style, View,
};

#[cfg(feature = "binary")]
pub(super) use self::layout::Column;
pub(super) use self::sink::{Form, Group, Position, Sink};
use super::java::Declarations;
use super::names::{Names, RESERVED, reserved};
use super::{SOME, VALUE};
use crate::{Error, ErrorKind, Model, Result, Step, Value};

/// Writes a whole document.
pub(super) fn document(sink: impl Sink, view: View<'_>) -> Result<()> {
    let mut writer = Writer {
        sink,
        names: Names::default(),
        depth: 0,
        stack: Stack::default(),
        in_class: false,
        declarations: Declarations::default(),
    };
    writer.write(Position::Root, view)
}

struct Writer<S> {
    sink: S,
    names: Names,
    depth: usize,
    stack: Stack,
    /// Whether it is in a Java class that is named or declared, where a reader allows for a
    /// multimap in a `Value`.
    in_class: bool,
    declarations: Declarations,
}

impl<S: Sink> Writer<S> {
    // Inlined, the `match`es on the place fold away; in a debug build it would only cost stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&mut self, place: Position<'_>, view: View<'_>) -> Result<()> {
        match view.model().structure() {
            _ if matches!(place, Position::Root) => self.composite(place, view),
            Structure::Leaf(leaf) => {
                let value = view.any();
                match LeafType::of(view.model()) {
                    Some(own) if let Some(common) = own.common(value) => {
                        self.sink.common(place, common)
                    }
                    _ => self.other_leaf(place, LeafView { value, leaf }),
                }
            }
            Structure::Bean(meta) if meta.style() == Style::Named => {
                self.structure(place, view.any(), meta)
            }
            _ => self.composite(place, view),
        }
    }

    #[inline(never)]
    fn other_leaf(&mut self, place: Position<'_>, leaf: LeafView<'_>) -> Result<()> {
        self.sink.leaf(place, None, &leaf.scalar())
    }

    #[inline(never)]
    fn composite(&mut self, place: Position<'_>, view: View<'_>) -> Result<()> {
        self.contents(place, bare(view))
            .map_err(|error| error.masked_if(wraps_secret(view)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn contents(&mut self, place: Position<'_>, view: View<'_>) -> Result<()> {
        if let Structure::Dynamic(_) = view.model().structure()
            && let Some(value) = view.any().downcast_ref::<Value>()
        {
            return self.value(place, value, !matches!(place, Position::Root));
        }
        match view.shape() {
            Shape::None => self.sink.null(place),
            Shape::Some(inner) => self.some(place, |writer, place| writer.write(place, inner)),
            Shape::Leaf(leaf) if matches!(place, Position::Root) => {
                self.undeclared_leaf(place, None, &leaf.scalar())
            }
            Shape::Leaf(leaf) => self.other_leaf(place, leaf),
            Shape::List(list) => self.list(place, list),
            Shape::Map(set) if set.is_set() => self.set(place, set),
            Shape::Map(map) => self.map(place, map),
            Shape::Bean(bean) => self.bean(place, bean, false),
        }
    }

    /// Writes a bean or a collection around what `parts` writes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn group(
        &mut self,
        place: Position<'_>,
        group: &Group<'_>,
        parts: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if self.depth == MAX_DEPTH || self.stack.used() > MAX_BUILD_STACK {
            return Err(Error::too_deep(self.depth));
        }
        self.sink.open(place, group)?;
        self.depth += 1;
        parts(self)?;
        self.depth -= 1;
        self.sink.close(place, group);
        Ok(())
    }

    /// The spelling of a type name. `fits` is as for [`Names::write`].
    fn spell<'n>(
        &mut self,
        name: &'n str,
        fits: impl FnOnce(&str) -> bool,
    ) -> Result<Cow<'n, str>> {
        if name.starts_with(RESERVED) {
            return Err(reserved(name));
        }
        let spelling = self.names.write(name, fits)?;
        if self.depth == 0 {
            self.names.set_root(name);
        }
        Ok(spelling)
    }

    fn some(
        &mut self,
        place: Position<'_>,
        held: impl FnOnce(&mut Self, Position<'_>) -> Result<()>,
    ) -> Result<()> {
        let group = Group::new(Form::Bean, Some(SOME), 1);
        self.group(place, &group, |writer| {
            held(writer, Position::Property(VALUE))
        })
    }

    fn list(&mut self, place: Position<'_>, list: ListView<'_>) -> Result<()> {
        if list.list.holds_bytes() {
            let name = matches!(place, Position::Root).then_some(super::names::BYTES);
            return self.sink.leaf(place, name, &Scalar::Bytes(bytes_of(list)));
        }
        let group = Group::new(Form::List, at_root(place, "List"), list.len());
        self.group(place, &group, |writer| {
            list.try_each(|index, element| {
                let written = writer.write(Position::Item, element);
                written.map_err(|error| error.within(Step::Index(index)))
            })
        })
    }

    fn set(&mut self, place: Position<'_>, set: MapView<'_>) -> Result<()> {
        let group = Group::new(Form::List, at_root(place, "Set"), set.len());
        self.group(place, &group, |writer| {
            set.try_each(|member, _| {
                writer
                    .write(Position::Item, member)
                    .map_err(|error| error.within(member.key_step()))
            })
        })
    }

    fn map(&mut self, place: Position<'_>, map: MapView<'_>) -> Result<()> {
        let is_mark = |key| key_text(key).is_ok_and(|key| S::MARKS.contains(&&*key));
        let unmarked = |key, _| if is_mark(key) { Err(()) } else { Ok(()) };
        let form = S::map_form(|| {
            is_text(map.map.key())
                && (S::MARKS.is_empty() || map.try_each_unordered(unmarked).is_ok())
        });
        let group = Group::new(form, at_root(place, "Map"), map.len());
        self.group(place, &group, |writer| {
            map.try_each(|key, value| {
                let written = match form {
                    Form::Keyed => {
                        key_text(key).and_then(|key| writer.write(Position::Key(&key), value))
                    }
                    _ => writer.pair(form, |writer| {
                        writer.write(Position::Item, key)?;
                        writer.write(Position::Item, value)
                    }),
                };
                written.map_err(|error| error.masked_if(wraps_secret(key)).within(key.key_step()))
            })
        })
    }

    /// Writes an entry around the key and the value that `both` writes as items.
    #[inline]
    fn pair(&mut self, form: Form, both: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        match form {
            Form::Alternating => both(self),
            _ => self.group(Position::Pair, &Group::new(Form::List, None, 2), both),
        }
    }
}

/// Nothing declares the type of the root, so a collection there has a metatype.
#[inline]
fn at_root(place: Position<'_>, metatype: &'static str) -> Option<&'static str> {
    matches!(place, Position::Root).then_some(metatype)
}

/// What a wrapper that no document shows holds: a pointer, a newtype with no version, or `Some`.
#[inline]
fn unwrap(view: View<'_>) -> Option<(View<'_>, bool)> {
    match view.model().structure() {
        Structure::Optional(_) => view.inner().map(|inner| (inner, true)),
        Structure::Bean(meta) if meta.style() == Style::Newtype && meta.version() == 1 => {
            let field = meta
                .stored()
                .first()
                .filter(|field| !field.is_unwritten())?;
            Some((field.read(view.any())?.borrowed()?, false))
        }
        Structure::Bean(meta) if meta.style() != Style::Transparent => None,
        _ => view.unwrapped().map(|inner| (inner, false)),
    }
}

/// Whether one of the wrappers that [`bare`] takes off is a newtype around a secret.
#[cold]
#[inline]
fn wraps_secret(mut view: View<'_>) -> bool {
    while let Some((inner, _)) = unwrap(view) {
        if matches!(view.model().structure(), Structure::Bean(meta) if meta.stored()[0].is_secret())
        {
            return true;
        }
        view = inner;
    }
    false
}

/// The value inside all wrappers, or the first `Some` if they hold nothing but `None`.
#[inline]
fn bare(mut view: View<'_>) -> View<'_> {
    if let Structure::List(_) | Structure::Map(_) | Structure::Leaf(_) = view.model().structure() {
        return view;
    }
    let mut first_some = None;
    while let Some((inner, is_some)) = unwrap(view) {
        first_some = first_some.or(is_some.then_some(view));
        view = inner;
    }
    match first_some {
        Some(some) if is_absent(view) => some,
        _ => view,
    }
}

/// Whether it is written as null, or as a `@some` around that.
#[inline]
fn is_absent(view: View<'_>) -> bool {
    match view.shape() {
        Shape::Bean(bean) => bean.is_opaque() && is_absent(bean.get(0).view()),
        shape => matches!(shape, Shape::None | Shape::Some(_)),
    }
}

#[inline]
fn bytes_of(list: ListView<'_>) -> Cow<'_, [u8]> {
    if let Some(bytes) = list.value.downcast_ref::<Vec<u8>>() {
        return bytes.into();
    }
    let mut bytes = Vec::with_capacity(list.len());
    list.each(|byte| bytes.extend(byte.any().downcast_ref::<u8>()));
    bytes.into()
}

/// Whether every value of a type is written as text or a number.
#[inline]
fn is_text(model: &Model) -> bool {
    let mut model = model.visible();
    if let Some(meta) = model.meta_bean()
        && let (Style::Newtype, 1, [field]) = (meta.style(), meta.version(), meta.stored())
        && !field.is_unwritten()
    {
        model = field.model().visible();
    }
    match model.structure() {
        Structure::Leaf(_) => true,
        Structure::Bean(meta) if meta.style() == Style::Enum && meta.version() == 1 => meta
            .variants()
            .all(|variant| variant.style() == Style::Unit),
        _ => false,
    }
}

/// The text of a key for which [`is_text`] holds.
#[inline]
fn key_text(key: View<'_>) -> Result<Cow<'_, str>> {
    const NO_TEXT: &str = "the key has no text form";
    let scalar = match bare(key).shape() {
        Shape::Leaf(leaf) => leaf.scalar(),
        Shape::Bean(bean) if let Some(variant) = bean.variant() => return Ok(variant.name.into()),
        _ => return Err(Error::new(ErrorKind::Conversion, NO_TEXT)),
    };
    match scalar {
        Scalar::Lossy(text) => Err(Error::inexact(&text)),
        Scalar::F32(_) | Scalar::F64(_) => Ok(super::spelling::with_text(&scalar, |text| {
            Cow::Owned(text.into())
        })),
        scalar => Ok(scalar.into_text()),
    }
}
