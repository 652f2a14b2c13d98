//! Paths that are checked against a type, and resolved, once.

use alloc::vec::Vec;
use core::any::Any;
use core::fmt;
use core::marker::PhantomData;

use super::jump::Jump;
use super::locate::{no_index, no_parts};
use super::read::lend;
use crate::Modeled;
use crate::build::Gate;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::MAX_JUMPS;
use crate::model::{MetaBean, MetaProperty, Model, Ref, Structure, Style, View, simple_name};
use crate::path::{AsPath, Path, PathSource, Plain, Step};

/// A [`Path`] whose names have been checked against `T` and resolved. It is also accepted wherever
/// a path is.
///
/// ```
/// let second = beans::Path::parse("[1]")?.compile::<Vec<u8>>()?;
/// assert_eq!(second.get_as::<u8>(&vec![5, 6])?, &6);
/// assert!(beans::Path::parse("[1].len")?.compile::<Vec<u8>>().is_err());
/// # Ok::<(), beans::Error>(())
/// ```
pub struct CompiledPath<T> {
    path: Path,
    jumps: Vec<Jump<'static>>,
    /// The model at which the jumps arrive, and how many steps they take. What depends on the
    /// value, such as a variant or a key, is looked up from there.
    arrival: (&'static Model, usize),
    root: PhantomData<fn(&T)>,
}

impl Path {
    /// Checks and resolves the path for a type, so that following it compares no names.
    ///
    /// # Errors
    ///
    /// Those of [`get`](crate::get) that do not depend on a value.
    pub fn compile<T: Modeled>(&self) -> Result<CompiledPath<T>> {
        let path = PathSource::Borrowed(self).into_path()?.into_owned();
        check(T::model(), path.raw())?;
        let (jumps, arrival) = resolve(T::model(), path.raw());
        Ok(CompiledPath {
            path,
            jumps,
            arrival,
            root: PhantomData,
        })
    }
}

impl<T: Modeled> CompiledPath<T> {
    /// The value at this path, as [`get`](crate::get) finds it.
    ///
    /// # Errors
    ///
    /// `NoSuchElement` where `root` has `None`, a shorter list or no such key on the way, and
    /// `UnknownProperty` where it has another variant.
    #[inline]
    pub fn get<'a>(&self, root: &'a T) -> Result<Ref<'a>> {
        let arrived = self.jump(root);
        let (model, done) = self.arrival;
        match arrived.map(|value| Ref::from(View::new(value, model))) {
            Some(found) if done == self.path.raw().len() => Ok(found),
            Some(on_the_way) => on_the_way.follow(self.path.raw(), done),
            None => Ref::from(root).follow(self.path.raw(), 0),
        }
    }

    /// The `V` at this path, as [`get_as`](crate::get_as) finds it.
    ///
    /// # Errors
    ///
    /// As for [`get_as`](crate::get_as).
    #[inline]
    pub fn get_as<'a, V: Any>(&self, root: &'a T) -> Result<&'a V> {
        if self.arrival.1 == self.path.raw().len()
            && let Some(found) = self.jump(root).and_then(|found| found.downcast_ref())
        {
            return Ok(found);
        }
        self.lend_otherwise(root)
    }

    #[inline(never)]
    fn lend_otherwise<'a, V: Any>(&self, root: &'a T) -> Result<&'a V> {
        lend(self.get(root)?, self)
    }

    #[inline]
    fn jump<'a>(&self, root: &'a T) -> Option<&'a dyn Any> {
        // The root's type is known here, so its field needs no call.
        let (start, jumps): (&dyn Any, _) = match (self.jumps.as_slice(), T::__BY_NAME) {
            ([Jump::Field(_, index), rest @ ..], Some(fields)) => {
                ((fields.field)(root, *index)?, rest)
            }
            (jumps, _) => (root, jumps),
        };
        jumps.iter().try_fold(start, |value, jump| jump.take(value))
    }

    /// The path that was compiled.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

fn resolve(
    mut model: &'static Model,
    steps: &[Step<'_>],
) -> (Vec<Jump<'static>>, (&'static Model, usize)) {
    let mut jumps = Vec::new();
    for (done, step) in steps.iter().enumerate() {
        let plain = match step {
            Step::Name(name) | Step::Key(name) => Some(Plain::Name(name)),
            step => step.index().map(Plain::Index),
        };
        let before = jumps.len();
        let planned = plain.and_then(|plain| {
            Jump::plan(model, plain, |jump| {
                jumps.push(jump);
                (jumps.len() < MAX_JUMPS).then_some(())
            })
        });
        let Some(next) = planned else {
            jumps.truncate(before);
            return (jumps, (model, done));
        };
        model = next;
    }
    (jumps, (model, steps.len()))
}

/// Refuses a path that no value of `root`'s type could follow. Past an enum there are several
/// types that it may be at, and it is enough that one of them can take the next step.
pub(super) fn check(root: &Model, steps: &[Step<'_>]) -> Result<()> {
    let mut possible = alloc::vec![root];
    for (done, step) in steps.iter().enumerate() {
        let (mut next, mut refusal, mut tried) = (Vec::new(), None, 0);
        while let Some(&model) = possible.get(tried) {
            tried += 1;
            for inner in unnamed_parts(model) {
                add_once(&mut possible, inner);
            }
            match parts_at(model, step) {
                Ok(parts) => parts.into_iter().for_each(|part| add_once(&mut next, part)),
                Err(error) => refusal = Some(error),
            }
        }
        if next.is_empty() {
            let refusal = refusal.unwrap_or_else(|| no_parts(&possible[0].short_name(), step));
            return Err(refusal.under(&steps[..done]));
        }
        possible = next;
    }
    Ok(())
}

fn add_once<'a>(models: &mut Vec<&'a Model>, model: &'a Model) {
    if !models.iter().any(|known| core::ptr::eq(*known, model)) {
        models.push(model);
    }
}

/// What paths reach from `model` without a step.
fn unnamed_parts(model: &Model) -> Vec<&Model> {
    match model.structure() {
        Structure::Optional(wrapper) | Structure::Pointer(wrapper) => alloc::vec![wrapper.inner()],
        Structure::Bean(meta) if meta.style() == Style::Transparent || meta.form.spec.is_opaque => {
            alloc::vec![meta.stored()[0].model()]
        }
        Structure::Bean(meta) => {
            let flattened = meta
                .all_properties()
                .filter(|property| property.is_flattened());
            meta.variants()
                .filter_map(payload)
                .chain(flattened.map(MetaProperty::model))
                .collect()
        }
        _ => Vec::new(),
    }
}

fn payload(variant: &MetaBean) -> Option<&Model> {
    variant
        .stored()
        .first()
        .filter(|_| variant.style() == Style::Newtype)
        .map(MetaProperty::model)
}

/// What `step` can reach from `model` itself.
fn parts_at<'a>(model: &'a Model, step: &Step<'_>) -> Result<Vec<&'a Model>> {
    let filtered = |element: &'a Model| match step {
        Step::Where(name, _) => check(element, &[Step::Name(name.clone())])
            .map(|()| alloc::vec![element])
            .map_err(|error| error.moved_to(step.clone().into_owned())),
        _ => Ok(alloc::vec![element]),
    };
    match (model.structure(), step.text()) {
        (Structure::Optional(_) | Structure::Pointer(_), _) => Ok(Vec::new()),
        (Structure::Dynamic(_), _) => Ok(alloc::vec![model]),
        (Structure::Leaf(_), _) => Err(no_parts(&model.short_name(), step)),
        (Structure::List(_), Some(_)) if step.index().is_none() => Err(no_index(step)),
        (Structure::List(list), _) => filtered(list.element()),
        (Structure::Map(map), text) => {
            if let Some(text) = text
                && let Err(error) = Gate::trusting().make_owned(map.key(), |key| key.text(&text))
                && error.kind() == ErrorKind::Conversion
            {
                return Err(error.within(step.clone().into_owned()));
            }
            filtered(if map.is_set() { map.key() } else { map.value() })
        }
        (Structure::Bean(meta), _) => properties_at(model, meta, step),
    }
}

fn properties_at<'a>(
    model: &'a Model,
    meta: &'a MetaBean,
    step: &Step<'_>,
) -> Result<Vec<&'a Model>> {
    if let Step::Variant(name) = step {
        return Ok(meta
            .variant(name)
            .map(|variant| payload(variant).unwrap_or(model))
            .into_iter()
            .collect());
    }
    let own = &meta.properties[usize::from(meta.style() == Style::Transparent)..];
    let in_variants = meta
        .variants()
        .filter(|variant| payload(variant).is_none())
        .flat_map(MetaBean::properties);
    let all = own.iter().chain(in_variants);
    let found: Vec<&Model> = match (step, step.text()) {
        (Step::All, _) => all.clone().map(MetaProperty::model).collect(),
        (_, Some(name)) => all
            .clone()
            .filter(|p| p.is_called(&name))
            .map(MetaProperty::model)
            .collect(),
        _ => Vec::new(),
    };
    match step.text() {
        Some(name) if found.is_empty() => Err(Error::unknown_property(
            simple_name(meta.name()),
            &name,
            all.map(MetaProperty::name),
        )),
        _ => Ok(found),
    }
}

impl<T> AsPath for CompiledPath<T> {
    fn __source(&self) -> PathSource<'_> {
        PathSource::Borrowed(&self.path)
    }
}

impl<T> AsPath for &CompiledPath<T> {
    fn __source(&self) -> PathSource<'_> {
        PathSource::Borrowed(&self.path)
    }
}

impl<T> Clone for CompiledPath<T> {
    fn clone(&self) -> Self {
        Self {
            path: self.path.clone(),
            jumps: self.jumps.clone(),
            ..*self
        }
    }
}

impl<T> fmt::Debug for CompiledPath<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "CompiledPath({})", self.path)
    }
}
