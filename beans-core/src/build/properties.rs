//! Makes a bean from properties that arrive in any order.

use alloc::format;
use alloc::vec::Vec;

use super::seen::Seen;
use super::{Gate, Target};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::MAX_BUILD_STACK;
use crate::model::{
    Absent, MetaBean, MetaProperty, Owned, Slot, Structure, Unknown, same_name, simple_name,
};

/// The slots of a bean's stored properties.
pub struct Properties<'a, 's> {
    slots: &'a mut [&'s mut dyn Slot],
    pub(super) meta: &'a MetaBean,
    pub(super) active: &'a MetaBean,
    stored: &'a [MetaProperty],
    pub(super) gate: &'a mut Gate,
    seen: &'a mut Seen,
    next: usize,
}

pub(super) type Read<'f> = &'f mut dyn FnMut(&mut Properties<'_, '_>) -> Result<()>;

impl Target<'_> {
    /// Makes a struct or a tuple, or the variant `active` of an enum, from what `read` puts in.
    /// What is left out takes its default or is noted as missing; then `pre_build` and the checks
    /// run.
    #[inline]
    pub fn bean(
        self,
        active: &MetaBean,
        read: impl FnOnce(&mut Properties<'_, '_>) -> Result<()>,
    ) -> Result<()> {
        let Structure::Bean(meta) = self.structure() else {
            return Err(self.mismatch("a bean"));
        };
        let mut read = Some(read);
        self.gate.bean(self.slot, meta, active, &mut |properties| {
            read.take().map_or(Ok(()), |read| read(properties))
        })
    }
}

impl Gate {
    pub(super) fn bean(
        &mut self,
        out: &mut dyn Slot,
        meta: &MetaBean,
        active: &MetaBean,
        read: Read<'_>,
    ) -> Result<()> {
        // A type can hold itself only by way of a bean.
        if self.stack.used() > MAX_BUILD_STACK {
            return Err(Error::out_of_stack());
        }
        #[cfg(feature = "api")]
        if self.is_sketching() {
            return self.sketch_bean(meta, active, read);
        }
        let making = &mut Making {
            meta,
            active,
            read,
            mark: self.mark(),
            missing: self.missing,
            gate: self,
            seen: Seen::default(),
            result: Ok(()),
        };
        match active.spec.construct {
            Some(construct) if !meta.spec.default => {
                construct(out, &mut |slots| making.fill(slots));
                making.take_result()?;
            }
            _ => making.construct_otherwise(out)?,
        }
        let Making { mark, missing, .. } = *making;
        let gate = &mut *making.gate;
        if meta.is_guarded()
            && (gate.missing == missing || meta.spec.default)
            && let Some(bean) = out.value_mut()
        {
            gate.admit(meta, bean, mark);
            if meta.form.spec.adapter.is_check {
                gate.check_conversion(meta, bean, mark);
            }
        }
        gate.put_in_definition_order(mark);
        Ok(())
    }
}

/// A bean on its way through its constructor.
struct Making<'a> {
    gate: &'a mut Gate,
    meta: &'a MetaBean,
    active: &'a MetaBean,
    read: Read<'a>,
    /// How many violations and missing properties the gate had at its start.
    mark: usize,
    missing: usize,
    seen: Seen,
    result: Result<()>,
}

impl Making<'_> {
    #[inline]
    fn fill(&mut self, slots: &mut [&mut dyn Slot]) {
        let offset = self.gate.offset;
        let properties =
            &mut Properties::new(slots, self.meta, self.active, self.gate, &mut self.seen);
        let mut result = (self.read)(properties);
        properties.gate.offset = offset;
        if result.is_ok() && !properties.has_all() {
            result = properties.complete();
        }
        if result.is_err() {
            self.result = result;
        } else if self.gate.missing > self.missing && !self.meta.spec.default {
            self.gate
                .check_slots(self.meta, self.active, slots, self.mark);
        }
    }

    #[inline]
    fn take_result(&mut self) -> Result<()> {
        core::mem::replace(&mut self.result, Ok(()))
    }

    /// Calls a constructor that starts from a default, can refuse, or was given by hand.
    #[inline(never)]
    fn construct_otherwise(&mut self, out: &mut dyn Slot) -> Result<()> {
        let Self {
            meta, active, mark, ..
        } = *self;
        let custom = active.custom.as_ref();
        if let Some(construct) = active.spec.construct {
            construct(out, &mut |slots| self.fill(slots));
            self.take_result()?;
            if let (Some(bean), None) = (out.value(), meta.spec.pre_build)
                && !self.seen.is_all(active.stored)
            {
                let is_default = |index| !self.seen.contains(index);
                self.gate.validate_properties(meta, bean, mark, &is_default);
            }
        } else if let Some(construct) = active.spec.try_construct {
            let made = construct(out, &mut |slots| self.fill(slots));
            self.take_result().and(made)?;
        } else if let Some(construct) = custom.and_then(|custom| custom.construct.as_ref()) {
            let stored = active.stored().iter();
            let mut slots: Vec<Owned> = stored.map(|own| own.model().new_slot()).collect();
            self.fill(&mut slots.iter_mut().map(|slot| &mut **slot).collect::<Vec<_>>());
            self.take_result()?;
            if self.gate.missing == self.missing {
                construct(out, active.stored(), &mut slots)
                    .or_else(|error| self.gate.absorb(error))?;
            }
            if let Some(bean) = out.value() {
                let is_given = |index| self.seen.contains(index);
                self.gate.look_over(meta, (&slots, &is_given), bean, mark);
            }
        } else {
            let message = format!("the model of {} has no constructor", active.name());
            return Err(Error::new(ErrorKind::ReadOnly, message));
        }
        Ok(())
    }
}

impl<'a, 's> Properties<'a, 's> {
    #[inline]
    pub(super) fn new(
        slots: &'a mut [&'s mut dyn Slot],
        meta: &'a MetaBean,
        active: &'a MetaBean,
        gate: &'a mut Gate,
        seen: &'a mut Seen,
    ) -> Self {
        Self {
            slots,
            meta,
            active,
            stored: active.stored(),
            gate,
            seen,
            next: 0,
        }
    }

    /// The struct or the enum.
    #[inline]
    pub fn meta(&self) -> &'a MetaBean {
        self.meta
    }

    /// What has the fields: the variant, or the struct again.
    #[inline]
    pub fn active(&self) -> &'a MetaBean {
        self.active
    }

    /// Whether every property has been given.
    #[inline]
    pub fn has_all(&self) -> bool {
        self.seen.is_all(self.stored.len())
    }

    /// The stored properties.
    #[inline]
    pub fn all(&self) -> &'a [MetaProperty] {
        self.stored
    }

    /// The place after the last one read, which is the next one in most documents.
    #[inline]
    pub fn next(&self) -> usize {
        self.next
    }

    /// The place of the property with this name or alias. An unknown one is an error, or `None`
    /// if the gate ignores those.
    #[inline]
    pub fn find(&self, name: &str) -> Result<Option<usize>> {
        match self.stored.get(self.next) {
            Some(expected) if same_name(expected.name, name) => Ok(Some(self.next)),
            _ if self.gate.ignore_unknown || self.active.form.spec.unknown == Unknown::Ignored => {
                Ok(self
                    .active
                    .position(name)
                    .filter(|index| *index < self.stored.len()))
            }
            _ => stored_position(self.meta, self.active, name).map(Some),
        }
    }

    /// Whether the property at `index` has been given.
    #[inline]
    pub fn has(&self, index: usize) -> bool {
        self.seen.contains(index)
    }

    /// Makes the property at `index` from what `fill` puts in. Giving one twice is an error.
    #[inline]
    pub fn read(
        &mut self,
        index: usize,
        fill: impl FnOnce(Target<'_>) -> Result<()>,
    ) -> Result<()> {
        if index >= self.stored.len() || !self.seen.insert(index) {
            return Err(self.surplus(index));
        }
        let (slot, model) = (&mut *self.slots[index], self.stored[index].model());
        let mark = self.gate.mark();
        self.next = index + 1;
        #[cfg(feature = "api")]
        self.gate.open_part();
        let result = fill(Target::new(slot, model, self.gate));
        #[cfg(feature = "api")]
        self.gate.close_part(index, slot, model);
        if result.is_ok() && self.gate.mark() == mark {
            return result;
        }
        self.gate
            .leave_property(mark, result, (self.meta, self.active, index))
    }

    /// Has `fill` put in the properties from the [`next`](Self::next) on, for as long as it says that
    /// it has, and gives their number. It must put in nothing but leaves, which have no checks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_leaves(
        &mut self,
        mut fill: impl FnMut(&MetaProperty, Target<'_>) -> bool,
    ) -> usize {
        // A later one may have been given, if they have come in another order.
        let (true, Some(properties), Some(slots)) = (
            self.next == self.seen.end,
            self.stored.get(self.next..),
            self.slots.get_mut(self.next..),
        ) else {
            return 0;
        };
        let mut count = 0;
        for (property, slot) in properties.iter().zip(slots) {
            if !fill(
                property,
                Target::new(&mut **slot, property.model(), self.gate),
            ) {
                break;
            }
            count += 1;
        }
        self.next += count;
        self.seen.end = self.next;
        count
    }

    #[cold]
    fn surplus(&self, index: usize) -> Error {
        match self.stored.get(index) {
            Some(property) => given_twice(property.name).within(property.step()),
            None => Error::expected(
                ErrorKind::TypeMismatch,
                format!("{} elements", self.stored.len()),
                "more",
            ),
        }
    }

    /// Gives each property that was left out its default, or notes it as missing.
    #[inline(never)]
    fn complete(&mut self) -> Result<()> {
        for (index, property) in self.stored.iter().enumerate() {
            if self.seen.contains(index) {
                continue;
            }
            let (mark, absent) = (self.gate.mark(), self.meta.absent(property));
            // The constructor takes a struct's default from `Self::default()`.
            if !matches!(absent, Absent::BeanDefault) {
                Target::new(self.slots[index], property.model(), self.gate)
                    .absent(absent, self.meta, property)?;
            }
            if self.gate.mark() > mark {
                self.gate
                    .prefix_property(mark, (self.meta, self.active, index));
            }
        }
        Ok(())
    }
}

impl Target<'_> {
    /// Makes what a property of the struct or enum `meta` is where a document leaves it out.
    pub fn left_out(self, meta: &MetaBean, property: &MetaProperty) -> Result<()> {
        self.absent(meta.absent(property), meta, property)
    }

    #[inline]
    fn absent(self, absent: Absent, meta: &MetaBean, property: &MetaProperty) -> Result<()> {
        match absent {
            Absent::OwnDefault(default) => default(self.slot),
            Absent::BeanDefault => {
                let whole = meta.default_value();
                let part = whole
                    .as_ref()
                    .and_then(|whole| property.read(whole.value()?));
                if let Some(part) = part {
                    part.view().copy()?.exchange(self.slot);
                }
            }
            Absent::None => return self.none(),
            Absent::Missing => self.gate.note_missing(property),
        }
        // A `pre_build` may mend a default, which is validated after it.
        if meta.spec.pre_build.is_none() {
            self.validate();
        }
        Ok(())
    }
}

#[cold]
fn given_twice(name: &str) -> Error {
    Error::new(
        ErrorKind::Syntax,
        format_args!("the property `{name}` is given twice"),
    )
}

/// The place of a property that can be given a value.
pub(super) fn stored_position(meta: &MetaBean, active: &MetaBean, name: &str) -> Result<usize> {
    match active.position(name) {
        Some(index) if index < active.stored => Ok(index),
        _ => Err(match meta.property(name) {
            Some(derived) => derived.refusal().within(derived.step()),
            None => {
                let known = active.stored().iter().map(MetaProperty::name);
                Error::unknown_property(simple_name(active.name()), name, known)
            }
        }),
    }
}
