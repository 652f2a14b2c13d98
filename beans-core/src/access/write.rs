//! Writing along a path.

use alloc::boxed::Box;
use core::any::{Any, TypeId};
use core::fmt::Display;

use super::locate::{Hop, locate};
use crate::Modeled;
use crate::build::{Given, Target};
use crate::edit::{Cursor, Mode, edit};
use crate::error::{Error, ErrorKind, Excerpt, Result};
use crate::impls::is_primitive;
use crate::model::{
    BeanView, Map, Model, Shape, Structure, View, ViewMut, Writable, without_modules,
};
use crate::path::{AsPath, PathSource, Step};
use crate::value::{self, Value};

/// Changes the value at `path` in place. A map entry that is missing is created, and so are the
/// objects on the way in a [`Value`] that has no type name.
///
/// `value` is of the place's own type, a `T` for an `Option<T>` or a pointer, a `&'static str` for
/// a string, a number that fits, or a [`Value`]. The checks of `value` and of every bean above it
/// run, each bean's after its `pre_build`.
///
/// # Errors
///
/// Those of [`get`](crate::get); `TypeMismatch` or `Conversion` for a value that does not fit;
/// `ReadOnly` if the path enters an immutable bean or a read-only property; `Invalid` if a check
/// fails. `root` is then exactly as it was.
///
/// ```
/// let mut scores = std::collections::BTreeMap::<String, u8>::new();
/// beans::set(&mut scores, "maths", 9)?;
/// assert!(beans::set(&mut scores, "maths", 300).is_err());
/// assert_eq!(scores["maths"], 9);
/// # Ok::<(), beans::Error>(())
/// ```
#[inline]
pub fn set<T: Writable + ?Sized, V: Any>(root: &mut T, path: impl AsPath, value: V) -> Result<()> {
    // A number or a string has no checks of its own, so an open field of its type cannot refuse it.
    if let PathSource::Text(name) = path.__source()
        && is_primitive::<V>()
        && let Some(field) = root
            .__open_field_named(name, TypeId::of::<V>())
            .and_then(|field| field.downcast_mut())
    {
        *field = value;
        return Ok(());
    }
    set_by_model(root, path, value)
}

/// Out of line, so that the caller of the short way saves no registers for the long one.
#[inline(never)]
fn set_by_model<T: Writable + ?Sized, V: Any>(
    root: &mut T,
    path: impl AsPath,
    value: V,
) -> Result<()> {
    root.__view_mut()
        .set(Mode::Set, path.__source(), (&mut Some(value)).into())
}

/// As [`set`], with a value that is parsed from text. An `Option` becomes `Some`, and an enum takes
/// the name of a variant that has no fields.
///
/// # Errors
///
/// As for [`set`]; `Conversion` if the text does not parse.
///
/// ```
/// let mut ports = vec![None, Some(80_u16)];
/// beans::set_str(&mut ports, "[0]", "443")?;
/// assert_eq!(ports, [Some(443), Some(80)]);
/// # Ok::<(), beans::Error>(())
/// ```
pub fn set_str<T: Writable + ?Sized>(root: &mut T, path: impl AsPath, text: &str) -> Result<()> {
    root.__view_mut()
        .set(Mode::Set, path.__source(), New::Text(text))
}

/// As [`set_str`], with a converter for this call.
///
/// # Errors
///
/// As for [`set`]; `Conversion` if `convert` fails.
///
/// ```
/// let mut masks = vec![0_u32];
/// beans::set_str_with(&mut masks, "[0]", "ff", |text| u32::from_str_radix(text, 16))?;
/// assert_eq!(masks, [255]);
/// # Ok::<(), beans::Error>(())
/// ```
pub fn set_str_with<T: Writable + ?Sized, V: Any, E: Display>(
    root: &mut T,
    path: impl AsPath,
    text: &str,
    convert: impl FnOnce(&str) -> Result<V, E>,
) -> Result<()> {
    let mut slot = None;
    let new = New::converted(&mut slot, text, convert);
    root.__view_mut().set(Mode::Set, path.__source(), new)
}

/// A copy of `root` with `value` at `path`. Unlike [`set`], it enters immutable beans, and rebuilds
/// each through its `pre_build` and its checks.
///
/// # Errors
///
/// As for [`set`].
///
/// ```
/// assert_eq!(beans::with(&vec![1, 2], "[0]", 5)?, [5, 2]);
/// # Ok::<(), beans::Error>(())
/// ```
pub fn with<T: Modeled + Clone, V: Any>(root: &T, path: impl AsPath, value: V) -> Result<T> {
    changed_copy(root, T::model(), path.__source(), (&mut Some(value)).into())
}

/// As [`with`], with a value that is parsed from text as [`set_str`] does.
///
/// # Errors
///
/// As for [`set_str`].
///
/// ```
/// assert_eq!(beans::with_str(&(1, false), "[1]", "true")?, (1, true));
/// # Ok::<(), beans::Error>(())
/// ```
pub fn with_str<T: Modeled + Clone>(root: &T, path: impl AsPath, text: &str) -> Result<T> {
    changed_copy(root, T::model(), path.__source(), New::Text(text))
}

pub(crate) fn changed_copy<T: Any + Clone>(
    root: &T,
    model: &Model,
    path: PathSource<'_>,
    new: New<'_>,
) -> Result<T> {
    let mut copy = root.clone();
    ViewMut::new(&mut copy, model).set(Mode::Scratch, path, new)?;
    Ok(copy)
}

/// What is to be written.
pub(crate) enum New<'a> {
    Given(Given<'a>),
    Text(&'a str),
    /// A converter failed. That is reported from the place itself, for its path and its secrecy.
    Refused(Error),
}

impl<'a, V: Any> From<&'a mut Option<V>> for New<'a> {
    fn from(slot: &'a mut Option<V>) -> Self {
        Self::Given(Given::new(slot))
    }
}

impl<'a> New<'a> {
    pub(crate) fn converted<V: Any, E: Display>(
        slot: &'a mut Option<V>,
        text: &str,
        convert: impl FnOnce(&str) -> Result<V, E>,
    ) -> Self {
        match convert(text) {
            Ok(value) => {
                *slot = Some(value);
                slot.into()
            }
            Err(why) => Self::Refused(Error::expected(
                ErrorKind::Conversion,
                without_modules(core::any::type_name::<V>()),
                format_args!("\"{}\" ({why})", Excerpt(text)),
            )),
        }
    }

    /// Makes the value that replaces `old` at `depth` steps from the root.
    pub(super) fn make(
        self,
        mut target: Target<'_>,
        old: Option<View<'_>>,
        depth: usize,
    ) -> Result<()> {
        match (self, old.and_then(|old| old.any().downcast_ref::<Value>())) {
            (Self::Given(given), _) => target.reborrow().assign(given)?,
            (Self::Text(text), Some(old)) => target.reborrow().value(&old.parsed_alike(text)?)?,
            (Self::Text(text), None) => target.reborrow().text(text)?,
            (Self::Refused(error), _) => return Err(error.masked_if(target.model().holds_secret())),
        }
        match target
            .slot
            .value()
            .and_then(|new| new.downcast_ref::<Value>())
        {
            Some(new) => value::check_depth(new, depth),
            None => Ok(()),
        }
    }
}

impl ViewMut<'_> {
    pub(crate) fn set(self, mode: Mode, path: PathSource<'_>, new: New<'_>) -> Result<()> {
        let path = path.into_path()?;
        let mut job = Job {
            new: Some(new),
            depth: path.len(),
        };
        edit(self, mode, |cursor| job.write(cursor, path.raw()))
    }
}

struct Job<'a> {
    new: Option<New<'a>>,
    depth: usize,
}

impl Job<'_> {
    fn make(&mut self, target: Target<'_>, old: Option<View<'_>>) -> Result<()> {
        self.new
            .take()
            .map_or(Ok(()), |new| new.make(target, old, self.depth))
    }

    fn write(&mut self, cursor: &mut Cursor<'_>, steps: &[Step<'_>]) -> Result<()> {
        match steps.split_first() {
            None => cursor.replace_with(|target, old| self.make(target, Some(old))),
            Some((step, rest)) => {
                cursor.open(&mut |cursor| self.take_step(cursor, step, rest, steps))
            }
        }
    }

    fn take_step(
        &mut self,
        cursor: &mut Cursor<'_>,
        step: &Step<'_>,
        rest: &[Step<'_>],
        all: &[Step<'_>],
    ) -> Result<()> {
        let mut onward = |cursor: &mut Cursor<'_>| self.write(cursor, rest);
        match locate(cursor.view(), step) {
            Ok(Hop::Through(_)) => cursor.inner(&mut |cursor| self.write(cursor, all)),
            Ok(Hop::Variant(Some(_))) => cursor.inner(&mut onward),
            Ok(Hop::Inside(_, index)) => {
                cursor.property(index, &mut |cursor| self.write(cursor, all))
            }
            Ok(Hop::Variant(None)) => onward(cursor),
            Ok(Hop::Property(_, index)) => cursor.property(index, &mut onward),
            Ok(Hop::Derived(property, _)) => Err(property.refusal().within(property.step())),
            Ok(Hop::Element(index, _)) => cursor.element(index, &mut onward),
            Ok(Hop::Entry(key, _)) => {
                let key = key.copy()?;
                cursor.entry(key, &mut onward)
            }
            Err(error) if rest.is_empty() => self.add_entry(cursor, step, error),
            Err(error) if lacks_section(cursor.view(), all, &error) => {
                cursor.insert(
                    Box::new(Some(Value::from(&*step.text().unwrap_or_default()))),
                    Box::new(Some(Value::bean(""))),
                )?;
                self.write(cursor, all)
            }
            Err(error) => Err(error),
        }
    }

    /// Creates the entry that the last step did not find, or else gives `error`.
    fn add_entry(&mut self, cursor: &mut Cursor<'_>, step: &Step<'_>, error: Error) -> Result<()> {
        let (Some(map), Some(key), ErrorKind::NoSuchElement | ErrorKind::UnknownProperty) =
            (open_map(cursor.view()), step.text(), error.kind())
        else {
            return Err(error);
        };
        let here = || Some(step.clone().into_owned());
        let (keys, values) = (map.key.clone(), map.value.clone());
        let key = cursor.make(keys.get(), here, |target| target.text(&key))?;
        let value = cursor.make(values.get(), here, |target| self.make(target, None))?;
        cursor.insert(key, value)
    }
}

/// Whether `steps` are names that lead out of what a document's object has. An index could be meant
/// for a list or a map, so nothing is made for one.
fn lacks_section(view: View<'_>, steps: &[Step<'_>], error: &Error) -> bool {
    let is_name = |step: &Step<'_>| matches!(step, Step::Name(_) | Step::Key(_));
    error.kind() == ErrorKind::UnknownProperty
        && matches!(view.shape(), Shape::Bean(bean @ BeanView::Dynamic(_)) if bean.is_object())
        && steps.iter().all(is_name)
}

/// The model of a map or a dynamic bean, to which a write can add an entry.
fn open_map(view: View<'_>) -> Option<&Map> {
    match (view.shape(), view.model.structure()) {
        (Shape::Map(map), _) if !map.is_set() => Some(map.map),
        (Shape::Bean(BeanView::Dynamic(record)), Structure::Dynamic(_)) => {
            Some(record.entries().map)
        }
        _ => None,
    }
}
