//! Makes a bean from properties that arrive in any order.

use alloc::format;
use alloc::vec::Vec;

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
    seen: Seen,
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
        let (mark, missing, offset) = (self.mark(), self.missing, self.offset);
        // Which properties were given, unless all were.
        let (mut result, mut given) = (Ok(()), None);
        let mut fill = |slots: &mut [&mut dyn Slot]| {
            let mut properties = Properties::new(slots, meta, active, self);
            result = read(&mut properties);
            properties.gate.offset = offset;
            if result.is_ok() && !properties.has_all() {
                result = properties.complete();
                given = Some(properties.seen);
            }
            if result.is_ok() && self.missing > missing && !meta.spec.default {
                self.check_slots(meta, active, slots, mark);
            }
        };
        if let Some(construct) = active.spec.construct {
            construct(out, &mut fill);
            result?;
            if meta.spec.default
                && let (Some(given), Some(bean), None) = (given, out.value(), meta.spec.pre_build)
            {
                self.validate_properties(meta, bean, mark, &|index| !given.contains(index));
            }
        } else if let Some(construct) = active.spec.try_construct {
            let made = construct(out, &mut fill);
            result.and(made)?;
        } else if let Some(construct) = active
            .custom
            .as_ref()
            .and_then(|custom| custom.construct.as_ref())
        {
            let mut slots: Vec<Owned> = active
                .stored()
                .iter()
                .map(|p| p.model().new_slot())
                .collect();
            fill(&mut slots.iter_mut().map(|slot| &mut **slot).collect::<Vec<_>>());
            result?;
            if self.missing == missing {
                construct(out, active.stored(), &mut slots).or_else(|error| self.absorb(error))?;
            }
            if let Some(bean) = out.value() {
                let is_given = |index| given.as_ref().is_none_or(|given| given.contains(index));
                self.look_over(meta, (&slots, &is_given), bean, mark);
            }
        } else {
            let message = format!("the model of {} has no constructor", active.name());
            return Err(Error::new(ErrorKind::ReadOnly, message));
        }
        if meta.is_guarded()
            && (self.missing == missing || meta.spec.default)
            && let Some(bean) = out.value_mut()
        {
            self.admit(meta, bean, mark);
            if meta.form.spec.adapter.is_check {
                self.check_conversion(meta, bean, mark);
            }
        }
        self.put_in_definition_order(mark);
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
    ) -> Self {
        Self {
            slots,
            meta,
            active,
            stored: active.stored(),
            gate,
            seen: Seen::default(),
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
        self.seen.count == self.stored.len()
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
    pub(crate) fn read_leaves(
        &mut self,
        mut fill: impl FnMut(&MetaProperty, Target<'_>) -> bool,
    ) -> usize {
        // It stops at the first that has been given, and leaves wide beans to the usual way.
        let start = self.next.min(63);
        let unseen = (self.seen.first >> start).trailing_zeros() as usize;
        let end = (start + unseen).min(self.stored.len()).min(63);
        let (Some(properties), Some(slots)) =
            (self.stored.get(start..end), self.slots.get_mut(start..end))
        else {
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
        self.seen.first |= ((1 << count) - 1) << start;
        self.seen.count += count;
        self.next += count;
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

/// A set of places that allocates only for a bean with more than 64 properties.
#[derive(Default)]
struct Seen {
    first: u64,
    rest: Vec<u64>,
    count: usize,
}

impl Seen {
    #[inline]
    fn insert(&mut self, index: usize) -> bool {
        let word = match (index / 64).checked_sub(1) {
            None => &mut self.first,
            Some(word) => self.later_word(word),
        };
        // Not `count += usize::from(is_new)`: Rust 1.95 drops that where it inlines this into a branch.
        if *word & 1 << (index % 64) != 0 {
            return false;
        }
        *word |= 1 << (index % 64);
        self.count += 1;
        true
    }

    #[cold]
    fn later_word(&mut self, word: usize) -> &mut u64 {
        self.rest.resize(self.rest.len().max(word + 1), 0);
        &mut self.rest[word]
    }

    #[inline]
    fn contains(&self, index: usize) -> bool {
        let word = (index / 64)
            .checked_sub(1)
            .map_or(Some(&self.first), |word| self.rest.get(word));
        word.is_some_and(|word| word & 1 << (index % 64) != 0)
    }
}
