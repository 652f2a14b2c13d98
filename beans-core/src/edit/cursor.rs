//! Moves through a value and changes it, keeping the journal and running the checks.

use alloc::format;

use alloc::vec::Vec;

use super::journal::{PartAddress, Undo, as_list, as_map, enter, filled, roll_back};
use crate::build::{Gate, Target};
use crate::error::{Error, ErrorKind, Result, Way};
use crate::limits::MAX_EDIT_LEVELS;
use crate::model::{Flags, Model, Owned, Shape, Structure, TextKeys, View, ViewMut, simple_name};
use crate::path::Step;

/// What a change may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// It stays out of immutable beans, as `set` does.
    Set,
    /// It rebuilds immutable beans, as a patch does.
    Rebuild,
    /// As `Rebuild`, on a copy that is thrown away if the change is refused.
    Scratch,
}

pub(super) struct Transaction {
    pub(super) mode: Mode,
    pub(super) levels: usize,
    pub(super) gate: Gate,
    pub(super) journal: Vec<Undo>,
}

/// Runs `change` on `root`. If it fails or panics, or a check does, `root` is left as it was.
///
/// A bean passes its `pre_build` and its checks when the cursor that entered its properties ends,
/// so a change that visits each bean once runs them once, on the result.
pub fn edit(
    root: ViewMut<'_>,
    mode: Mode,
    change: impl FnOnce(&mut Cursor<'_>) -> Result<()>,
) -> Result<()> {
    let ViewMut { value, model } = root;
    let mut work = Transaction {
        mode,
        levels: 0,
        gate: Gate::new(),
        journal: Vec::new(),
    };
    let result = Cursor::run(ViewMut { value, model }, &mut work, change);
    let result = work.gate.finish(result);
    if result.is_err() && mode != Mode::Scratch {
        roll_back(ViewMut { value, model }, &mut work.journal)?;
    }
    result
}

/// A place in a value that is being changed. Each method that enters a part adds its step to the
/// paths of errors and violations.
pub struct Cursor<'a> {
    pub(super) here: ViewMut<'a>,
    pub(super) work: &'a mut Transaction,
    entered_property: bool,
    /// The line of the journal at which the work inside a part began, while that goes on.
    open_part: Option<usize>,
    /// The indices, in order, at which the list here lacks an element that could not be made.
    pub(super) gaps: Vec<usize>,
    is_finished: bool,
}

/// A panic takes the change back as it unwinds. Each cursor does so for its own place, which may be
/// a copy that was never stored.
impl Drop for Cursor<'_> {
    fn drop(&mut self) {
        if self.is_finished || self.work.mode == Mode::Scratch {
            return;
        }
        if let Some(start) = self.open_part {
            self.work.journal.truncate(start);
        }
        let here = ViewMut::new(self.here.value, self.here.model);
        // The panic is all that the caller can be told.
        drop(roll_back(here, &mut self.work.journal));
    }
}

pub(super) type Change<'f> = &'f mut dyn FnMut(&mut Cursor<'_>) -> Result<()>;

impl<'a> Cursor<'a> {
    pub(super) fn run(
        here: ViewMut<'_>,
        work: &mut Transaction,
        change: impl FnOnce(&mut Cursor<'_>) -> Result<()>,
    ) -> Result<()> {
        let mark = work.gate.mark();
        let here = ViewMut::new(here.value, here.model);
        let mut cursor = Cursor {
            here,
            work,
            entered_property: false,
            open_part: None,
            gaps: Vec::new(),
            is_finished: false,
        };
        let result = change(&mut cursor).and_then(|()| cursor.settle(mark));
        cursor.is_finished = true;
        result
    }

    fn settle(&mut self, mark: usize) -> Result<()> {
        let (Structure::Bean(meta), true) = (self.model().structure(), self.entered_property)
        else {
            return Ok(());
        };
        // There is no telling what `pre_build` alters, so all of the bean is kept.
        if meta.spec.pre_build.is_some() && self.work.mode != Mode::Scratch {
            let before = self.view().copy()?;
            self.work.journal.push(Undo::Swap(before));
        }
        self.work.gate.admit(meta, self.here.value, mark);
        match meta.form.spec.adapter.is_check && self.work.gate.mark() == mark {
            true => self.reconvert(meta),
            false => Ok(()),
        }
    }

    /// The value here.
    #[inline]
    pub fn view(&self) -> View<'_> {
        View::new(self.here.value, self.here.model)
    }

    /// The model of the value here.
    #[inline]
    pub fn model(&self) -> &'a Model {
        self.here.model
    }

    fn lend(&mut self) -> ViewMut<'_> {
        ViewMut::new(self.here.value, self.here.model)
    }

    /// Puts a value of the same type here. It has passed its own checks when it was made.
    pub fn replace(&mut self, mut new: Owned) -> Result<()> {
        if !new.exchange(self.here.value) {
            return Err(Error::expected(
                ErrorKind::TypeMismatch,
                self.model().short_name(),
                "another type",
            ));
        }
        self.work.journal.push(Undo::Swap(new));
        Ok(())
    }

    /// Replaces the value here with what `fill` makes, given the old one.
    pub fn replace_with(
        &mut self,
        fill: impl FnOnce(Target<'_>, View<'_>) -> Result<()>,
    ) -> Result<()> {
        let old = View::new(self.here.value, self.here.model);
        let new = self
            .work
            .gate
            .part(old.model, || None, |target| fill(target, old))?;
        match new.value() {
            Some(_) => self.replace(new),
            // The change is refused for the missing property, and goes on for its other faults.
            None => Ok(()),
        }
    }

    /// Says which byte of a document caused the change here, for the checks that run next.
    pub fn at(&mut self, offset: usize) {
        self.work.gate.offset = Some(offset);
    }

    /// Makes a part that is to be added here under `step`. Its violations join those of the change.
    /// If it lacks a property the slot is empty, which [`splice`](Self::splice) and
    /// [`insert`](Self::insert) pass over.
    pub fn make(
        &mut self,
        model: &Model,
        step: impl FnOnce() -> Option<Step<'static>>,
        fill: impl FnOnce(Target<'_>) -> Result<()>,
    ) -> Result<Owned> {
        let mark = self.work.gate.mark();
        let made = self.work.gate.part(model, step, fill);
        if let Structure::Map(map) = self.model().structure()
            && (map.is_set() || TextKeys::of(map) == TextKeys::None)
        {
            // It has no place yet in the list that a document makes of the map.
            self.work.gate.prefix_by(mark, None, &Way::UNKNOWN);
        }
        made
    }

    /// Goes through pointers and `transparent` newtypes, to the value whose shape
    /// [`View::shape`] gives. The methods below expect to be there.
    pub(crate) fn open(&mut self, change: Change<'_>) -> Result<()> {
        match self.view().unwrapped() {
            Some(_) => self.inner(&mut |inner| inner.open(change)),
            None => change(self),
        }
    }

    /// Takes the step of [`View::inner`]. A pointer that has other owners gets its own copy first.
    pub fn inner(&mut self, change: Change<'_>) -> Result<()> {
        match self.model().structure() {
            Structure::Bean(_) => return self.property(0, change),
            Structure::Dynamic(_) if matches!(self.view().shape(), Shape::Bean(_)) => {
                return self.property(0, change);
            }
            Structure::Pointer(pointer) if pointer.ops.get_mut(self.here.value).is_none() => {
                self.unshare()?;
            }
            _ => {}
        }
        self.enter(PartAddress::Inner, change, &|_, _| None)
    }

    fn unshare(&mut self) -> Result<()> {
        let shared = self.view().unwrapped();
        let own = Gate::trusting().make_owned(self.model(), |target| {
            target.inner(|inner| shared.map_or(Ok(()), |shared| inner.copy(shared)))
        })?;
        self.replace(own)
    }

    /// Enters a property of the struct, the active variant or the dynamic bean here.
    pub fn property(&mut self, index: usize, change: Change<'_>) -> Result<()> {
        let Structure::Bean(meta) = self.model().structure() else {
            return self.dynamic_property(index, change);
        };
        if meta.form.spec.is_opaque {
            return self.serialized(meta, change);
        }
        let active = meta.active(self.here.value);
        let mark = self.work.gate.mark();
        let Some(property) = active.properties.get(index) else {
            return Err(Error::new(
                ErrorKind::NoSuchElement,
                "the property to change is not there",
            ));
        };
        let result = if property.is_read_only() {
            Err(property.refusal())
        } else if meta.is_immutable() && self.work.mode == Mode::Set {
            let message = format!(
                "{} is immutable; use `with` for a changed copy",
                simple_name(meta.name())
            );
            Err(Error::new(ErrorKind::ReadOnly, message))
        } else {
            self.entered_property = true;
            self.enter(PartAddress::Property(index), change, &|_, _| None)
        };
        if result.is_ok() && self.work.gate.mark() == mark {
            if !property.is_lent() {
                // A setter or a constructor may alter what it is given.
                let is_changed = |place| place == index;
                self.work
                    .gate
                    .validate_properties(meta, self.here.value, mark, &is_changed);
            }
            return result;
        }
        self.work
            .gate
            .leave_property(mark, result, (meta, active, index))
    }

    fn dynamic_property(&mut self, index: usize, change: Change<'_>) -> Result<()> {
        let (step, is_secret) = match self.view().shape() {
            Shape::Bean(bean) if index < bean.len() => {
                (bean.step(index), bean.flags(index).has(Flags::SECRET))
            }
            _ => (None, false),
        };
        let mark = self.work.gate.mark();
        let result = self.enter(PartAddress::Property(index), change, &|_, _| None);
        let result = result.map_err(|error| error.masked_if(is_secret));
        self.work.gate.leave(mark, result, || step)
    }

    /// Enters an element of the list here.
    pub fn element(&mut self, index: usize, change: Change<'_>) -> Result<()> {
        let place = index - self.gaps.partition_point(|gap| *gap < index);
        let (value, list) = as_list(self.lend())?;
        let len = list.ops.len(value);
        if place >= len {
            return Err(Error::no_element(index, len));
        }
        self.enter(PartAddress::Element(place), change, &|_, _| {
            Some(Step::Index(index))
        })
    }

    /// Enters the value under `key` in the map or dynamic bean here.
    pub fn entry(&mut self, key: Owned, change: Change<'_>) -> Result<()> {
        let (value, map) = as_map(self.lend())?;
        if map.is_set() || map.ops.get(value, filled(&key)?).is_none() {
            let error = match map.is_set() {
                true => Error::new(
                    ErrorKind::ReadOnly,
                    "a member of a set cannot be changed in place; replace the set",
                ),
                false => Error::new(ErrorKind::NoSuchElement, "the map has no such key"),
            };
            return Err(error.within(View::new(filled(&key)?, map.key()).key_step()));
        }
        self.enter(
            PartAddress::Entry(key),
            change,
            &|whole, place| match (whole.shape(), place) {
                (Shape::Map(map), PartAddress::Entry(key)) => {
                    View::in_slot(&**key, map.map.key()).map(View::key_step)
                }
                (_, PartAddress::Entry(key)) => {
                    View::in_slot(&**key, whole.model).map(View::key_step)
                }
                _ => None,
            },
        )
    }

    fn enter(
        &mut self,
        place: PartAddress,
        change: Change<'_>,
        step: &dyn Fn(View<'_>, &PartAddress) -> Option<Step<'static>>,
    ) -> Result<()> {
        if self.work.levels == MAX_EDIT_LEVELS {
            return Err(too_deep());
        }
        let (start, mark) = (self.work.journal.len(), self.work.gate.mark());
        self.work.journal.push(Undo::Start);
        self.work.levels += 1;
        self.open_part = Some(start);
        // A part that has changed is stored even after an error, so that it is always as the journal
        // says. One that has not is left alone, since a setter need not be the inverse of its getter.
        let mut changed = Ok(());
        let stored = enter(
            ViewMut::new(self.here.value, self.here.model),
            &place,
            &mut |part| {
                changed = Cursor::run(part, self.work, &mut *change);
                match self.work.journal.len() == start + 1 {
                    true => core::mem::replace(&mut changed, Ok(())),
                    false => Ok(()),
                }
            },
        );
        self.work.levels -= 1;
        self.open_part = None;
        self.leave(place, [start, mark], [changed, stored], step)
    }

    /// Ends the work inside a part, which began at these marks of the journal and the gate. It is
    /// apart from [`enter`](Self::enter), so that its locals are not on the stack at every level.
    #[inline]
    fn leave(
        &mut self,
        place: PartAddress,
        [start, mut mark]: [usize; 2],
        [changed, stored]: [Result<()>; 2],
        step: &dyn Fn(View<'_>, &PartAddress) -> Option<Step<'static>>,
    ) -> Result<()> {
        let is_stored = stored.is_ok();
        let whole = View::new(self.here.value, self.here.model);
        if let PartAddress::Entry(key) = &place
            && self.work.gate.mark() > mark
            && let Shape::Map(map) = whole.shape()
            && let Some(key) = View::in_slot(&**key, map.map.key())
        {
            self.work
                .gate
                .prefix_by(mark, Some(&key.key_step()), &Way::to_value_in(map, key));
            mark = self.work.gate.mark();
        }
        let result = self
            .work
            .gate
            .leave(mark, changed.and(stored), || step(whole, &place));
        if is_stored {
            self.work.journal.push(Undo::Inside(place));
        } else {
            self.work.journal.truncate(start);
        }
        result
    }
}

#[cold]
fn too_deep() -> Error {
    let message = format_args!(
        "a change may go at most {MAX_EDIT_LEVELS} levels deep, counting each `Some` and pointer"
    );
    Error::new(ErrorKind::Limit, message)
}
