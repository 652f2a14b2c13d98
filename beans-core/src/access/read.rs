//! Reading along a path.

use alloc::vec::Vec;
use core::any::{Any, TypeId, type_name};

use super::compiled::check;
use super::jump::jump_along;
use super::locate::{Hop, locate, no_parts};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Flags, Readable, Ref, Shape, View, without_modules};
use crate::ops::Parts;
use crate::path::{AsPath, Parser, Path, PathSource, Step};

/// The value at `path`, which is text, a [`Path`] or a typed query.
///
/// # Errors
///
/// `UnknownProperty`, `NoSuchElement`, `TypeMismatch` or `Conversion` (for a key), at the step
/// that cannot be taken; `Syntax` or `Limit` for the path itself.
///
/// ```
/// let rows = vec![(1, "a".to_string()), (2, "b".to_string())];
/// assert_eq!(beans::get(&rows, "[1][1]")?.to_string(), "b");
/// # Ok::<(), beans::Error>(())
/// ```
#[inline]
pub fn get<T: Readable + ?Sized>(root: &T, path: impl AsPath) -> Result<Ref<'_>> {
    root.__view()
        .find(path.__source(), |name| root.__field_named(name, None))
}

/// The `V` at `path`, looking through `Some`, pointers, `transparent` newtypes and a variant that
/// holds one value.
///
/// # Errors
///
/// As for [`get`]; `NoSuchElement` for `None`; `TypeMismatch` for another type, and for a computed
/// property, which cannot be lent: use `get` for that.
///
/// ```
/// let rows = vec![Some(7_u8)];
/// assert_eq!(beans::get_as::<u8>(&rows, "[0]")?, &7);
/// # Ok::<(), beans::Error>(())
/// ```
#[inline]
pub fn get_as<V: Any>(root: &(impl Readable + ?Sized), path: impl AsPath) -> Result<&V> {
    if let PathSource::Text(name) = path.__source()
        && let Some(found) = root
            .__field_named(name, Some(TypeId::of::<V>()))
            .and_then(|(_, field)| field.downcast_ref())
    {
        return Ok(found);
    }
    get_as_by_model(root, path)
}

/// Out of line, so that the caller of the short way saves no registers for the long one.
#[inline(never)]
fn get_as_by_model<V: Any>(root: &(impl Readable + ?Sized), path: impl AsPath) -> Result<&V> {
    lend(
        root.__view()
            .find(path.__source(), |name| root.__field_named(name, None))?,
        &path,
    )
}

/// The `V` in what was found at `path`.
#[inline]
pub(super) fn lend<'a, V: Any>(found: Ref<'a>, path: &impl AsPath) -> Result<&'a V> {
    let lent = found.borrowed().and_then(|view| view.downcast(View::inner));
    lent.ok_or_else(|| not_lent(&found, type_name::<V>(), path.__source()))
}

#[cold]
fn not_lent(found: &Ref<'_>, wanted: &str, path: PathSource<'_>) -> Error {
    let wanted = without_modules(wanted);
    let error = match found.view().present() {
        _ if found.borrowed().is_none() => Error::new(
            ErrorKind::TypeMismatch,
            "a computed value cannot be lent; use `get` and `downcast_ref`",
        ),
        Shape::None | Shape::Some(_) => Error::expected(ErrorKind::NoSuchElement, wanted, "`None`"),
        _ => Error::expected(ErrorKind::TypeMismatch, wanted, found.model().short_name()),
    };
    path.into_path()
        .map_or_else(|error| error, |path| error.under(path.raw()))
}

/// Every value that a path with `[*]` names, each with the path of its own place.
///
/// Past a `[*]`, an element in which the rest of the path finds nothing (`None`, another variant,
/// a missing key) is passed over. So is a secret property, unless the path names it.
///
/// # Errors
///
/// As for [`get`]. A name that the type cannot have is an error even where a list is empty.
///
/// ```
/// let grid = vec![vec![1, 2], vec![], vec![3]];
/// let firsts: Vec<_> = beans::select(&grid, "[*][0]")?.map(|(at, n)| format!("{at}={n}")).collect();
/// assert_eq!(firsts, ["[0][0]=1", "[2][0]=3"]);
/// # Ok::<(), beans::Error>(())
/// ```
pub fn select<'a, T: Readable + ?Sized>(
    root: &'a T,
    path: impl AsPath,
) -> Result<Parts<'a, (Path, Ref<'a>)>> {
    select_in(root.__view(), &*path.__source().into_path()?).map(Parts::new)
}

fn select_in<'a>(root: View<'a>, path: &Path) -> Result<Vec<(Path, Ref<'a>)>> {
    check(root.model, path.raw())?;
    let mut found = alloc::vec![(Path::root(), Ref::from(root))];
    let mut is_spread = false;
    for step in path.raw() {
        let mut next = Vec::with_capacity(found.len());
        for (at, value) in found {
            let taken = match step {
                Step::All => spread(&at, &value, &mut next),
                step => value
                    .step(step)
                    .map(|part| next.push((at.join(resolved(value.view(), step)), part))),
            };
            if !is_spread {
                taken.map_err(|error| error.under(at.raw()))?;
            }
        }
        is_spread |= *step == Step::All;
        found = next;
    }
    Ok(found)
}

/// `step` as the library spells it: a real name for an alias, and a place for `[id=7]`.
fn resolved(view: View<'_>, step: &Step<'static>) -> Step<'static> {
    match locate(view, step) {
        Ok(Hop::Through(inner)) => resolved(inner, step),
        Ok(Hop::Inside(bean, index)) => resolved(bean.get(index).view(), step),
        Ok(Hop::Property(bean, index)) if let Some(step) = bean.step(index) => step,
        Ok(Hop::Element(index, _)) => Step::Index(index),
        Ok(Hop::Entry(key, _)) => key.key_step(),
        _ => step.clone(),
    }
}

/// What paths reach from a value without a step.
fn unnamed_part(view: View<'_>) -> Option<Ref<'_>> {
    match view.shape() {
        Shape::Bean(bean) if bean.is_opaque() => Some(bean.get(0)),
        _ => view.inner().map(Ref::from),
    }
}

fn spread<'a>(at: &Path, whole: &Ref<'a>, out: &mut Vec<(Path, Ref<'a>)>) -> Result<()> {
    let mut whole = whole.clone();
    while let Some(inner) = whole.project(unnamed_part) {
        whole = inner;
    }
    let parts = whole.parts();
    let mut add = |step: Step<'static>, part: &Ref<'a>| out.push((at.join(step), part.clone()));
    match whole.view().shape() {
        Shape::None | Shape::Some(_) => {}
        Shape::List(_) => parts
            .iter()
            .enumerate()
            .for_each(|(index, part)| add(index.into(), part)),
        Shape::Map(set) if set.is_set() => parts
            .iter()
            .for_each(|member| add(member.view().key_step(), member)),
        Shape::Map(_) => parts
            .chunks_exact(2)
            .for_each(|entry| add(entry[0].view().key_step(), &entry[1])),
        Shape::Bean(bean) => {
            for (index, part) in parts.iter().enumerate() {
                if let Some(step) = bean.step(index)
                    && !bean.flags(index).has(Flags::SECRET)
                {
                    add(step, part);
                }
            }
        }
        Shape::Leaf(_) => return Err(no_parts(&whole.model().short_name(), &Step::All)),
    }
    Ok(())
}

impl<'a> View<'a> {
    /// See [`get`], and [`jump_along`] for `field_named`.
    #[inline(always)]
    pub(crate) fn find(
        self,
        path: PathSource<'_>,
        field_named: impl FnOnce(&str) -> Option<(usize, &'a dyn Any)>,
    ) -> Result<Ref<'a>> {
        let PathSource::Text(text) = path else {
            return self.follow(path);
        };
        let mut parser = Parser::new(text);
        let reached = jump_along(self, field_named, &mut parser);
        if parser.is_done() {
            return Ok(reached.into());
        }
        self.go_on(text, reached, parser)
    }

    fn follow(self, path: PathSource<'_>) -> Result<Ref<'a>> {
        Ref::from(self).follow(path.into_path()?.raw(), 0)
    }

    /// Follows the rest of `text` from `reached` as it is parsed, which allocates nothing. Whatever
    /// goes wrong is met again from the root, where there is a path to name it by.
    fn go_on(self, text: &str, reached: Self, mut rest: Parser<'_>) -> Result<Ref<'a>> {
        rest.try_fold(Ref::from(reached), |at, step| at.step(&step?))
            .or_else(|_| self.follow(PathSource::Text(text)))
    }

    /// Takes one step. An error's path is that step alone.
    #[inline]
    pub fn step(self, step: &Step<'_>) -> Result<Ref<'a>> {
        let mut view = self;
        loop {
            return Ok(match locate(view, step)? {
                Hop::Through(inner) => {
                    view = inner;
                    continue;
                }
                Hop::Variant(payload) => payload.unwrap_or(view).into(),
                Hop::Property(bean, index) => bean.get(index),
                Hop::Inside(bean, index) => bean.get(index).step(step)?,
                Hop::Derived(property, bean) => property.read(bean).unwrap_or(view.into()),
                Hop::Element(_, part) | Hop::Entry(_, part) => part.into(),
            });
        }
    }
}

impl<'a> Ref<'a> {
    /// The value at `path` inside this one, as [`get`] finds it.
    ///
    /// # Errors
    ///
    /// As for [`get`].
    pub fn get(&self, path: impl AsPath) -> Result<Self> {
        self.clone().follow(path.__source().into_path()?.raw(), 0)
    }

    /// Takes the steps from number `start` on.
    pub(super) fn follow(self, steps: &[Step<'_>], start: usize) -> Result<Self> {
        let mut rest = steps.iter().enumerate().skip(start);
        rest.try_fold(self, |at, (done, step)| {
            at.step(step).map_err(|error| error.under(&steps[..done]))
        })
    }

    #[doc(hidden)]
    #[inline]
    pub fn step(&self, step: &Step<'_>) -> Result<Self> {
        match self.borrowed() {
            Some(view) => view.step(step),
            None => self.step_in_computed(step),
        }
    }

    fn step_in_computed(&self, step: &Step<'_>) -> Result<Self> {
        self.view().step(step)?;
        let step = step.clone().into_owned();
        Ok(self
            .project(move |view| view.step(&step).ok())
            .unwrap_or_else(|| self.clone()))
    }
}
