//! Reads a bean without making it, to learn which variant a document holds and where it has each
//! property. The reader applies every rule of the bean's form, and passes over the values.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use super::properties::Read;
use super::seen::Seen;
use super::{Gate, Properties, Target};
use crate::error::{Result, Violation};
use crate::model::{MetaBean, Model, Owned, Slot};

/// A struct or a variant, as a document gives it.
pub struct Sketch {
    /// The place of the variant in its enum.
    pub variant: usize,
    /// What is given for each stored property.
    pub parts: Vec<Part>,
}

/// What a document gives for a place.
#[derive(Default)]
pub enum Part {
    /// Nothing.
    #[default]
    Absent,
    /// Nothing, in the object that the source knows by this number.
    Lacking(usize),
    /// The value that the source knows by this number.
    At(usize),
    /// A bean, whose members may stand among those of another.
    Bean(Sketch),
    /// The members that a flattened map takes.
    Entries(Vec<(String, usize)>),
    /// What a user's function has made, a flattened `Value`, or `None`.
    Made(Owned),
    /// Something that cannot be read. A violation says why.
    Faulty,
}

/// The state of a gate that only sketches.
#[derive(Default)]
pub(super) struct Sketching {
    /// What was read last.
    last: Part,
    /// The beans of which a property is being read.
    open: Vec<Part>,
}

impl Sketching {
    /// What was read into `slot`, which is then empty.
    fn take(&mut self, slot: &mut dyn Slot, model: &Model) -> Part {
        match mem::take(&mut self.last) {
            Part::Absent if slot.value().is_some() => {
                let mut made = model.new_slot();
                made.exchange(slot);
                Part::Made(made)
            }
            part => part,
        }
    }

    #[cold]
    fn open(&mut self) {
        self.open.push(mem::take(&mut self.last));
    }

    #[cold]
    fn close(&mut self, index: usize, slot: &mut dyn Slot, model: &Model) {
        let part = self.take(slot, model);
        self.last = self.open.pop().unwrap_or_default();
        if let Part::Bean(bean) = &mut self.last {
            bean.parts[index] = part;
        }
    }
}

impl Part {
    /// What `read` finds for a value of `model`, and the faults that did not stop it.
    pub fn of(
        model: &Model,
        read: impl FnOnce(Target<'_>) -> Result<()>,
    ) -> Result<(Self, Vec<Violation>)> {
        let (mut gate, mut slot) = (Gate::trusting(), model.new_slot());
        gate.sketch = Some(Box::default());
        read(Target::new(&mut *slot, model, &mut gate))?;
        let part = gate.sketch.unwrap_or_default().take(&mut *slot, model);
        let faults = gate.violations.into_iter().map(|noted| noted.violation);
        Ok((part, faults.collect()))
    }
}

impl Gate {
    #[inline(never)]
    pub(super) fn sketch_bean(
        &mut self,
        meta: &MetaBean,
        active: &MetaBean,
        read: Read<'_>,
    ) -> Result<()> {
        let stored = active.stored().iter();
        let mut slots: Vec<Owned> = stored.map(|own| own.model().new_slot()).collect();
        let mut slots: Vec<_> = slots.iter_mut().map(|slot| &mut **slot).collect();
        if let Some(sketch) = &mut self.sketch {
            sketch.last = Part::Bean(Sketch {
                variant: active.spec.position,
                parts: slots.iter().map(|_| Part::Absent).collect(),
            });
        }
        let seen = &mut Seen::default();
        read(&mut Properties::new(&mut slots, meta, active, self, seen))
    }

    /// A property of the bean that was read last is about to be read.
    #[inline]
    pub(super) fn open_part(&mut self) {
        if let Some(sketch) = &mut self.sketch {
            sketch.open();
        }
    }

    /// That property, which is the one at `index`, has been read into `slot`.
    #[inline]
    pub(super) fn close_part(&mut self, index: usize, slot: &mut dyn Slot, model: &Model) {
        if let Some(sketch) = &mut self.sketch {
            sketch.close(index, slot, model);
        }
    }
}

impl Target<'_> {
    /// Says what is given for this place, if beans are being sketched.
    pub fn sketch(&mut self, part: Part) {
        if let Some(sketch) = &mut self.gate.sketch {
            self.model.new_slot().exchange(self.slot);
            sketch.last = part;
        }
    }
}
