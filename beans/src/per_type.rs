//! Keeps what has been worked out for a type, for as long as the program runs.
//!
//! It is here and not in the model, so that it costs no compile time. A look-up takes no lock.

use alloc::boxed::Box;
use core::any::TypeId;
use core::hash::{Hash, Hasher};
use std::sync::OnceLock;

use crate::Model;
#[cfg(any(feature = "json", feature = "xml", feature = "binary"))]
pub(crate) use records::PerRecord;

const CHAINS: usize = 128;

/// A hash table that only grows. It has at most one entry for each type of the program.
pub(crate) struct PerType<T>([Link<T>; CHAINS]);

type Link<T> = OnceLock<Box<Entry<T>>>;

struct Entry<T> {
    id: TypeId,
    value: T,
    next: Link<T>,
}

impl<T> PerType<T> {
    pub(crate) const fn new() -> Self {
        Self([const { OnceLock::new() }; CHAINS])
    }

    /// What `make` gave for the type, unless `model` is one of several that the type may be given.
    #[inline]
    pub(crate) fn get(&self, model: &Model, make: impl Fn() -> T + Copy) -> Option<&T> {
        let id = model.id().own_type()?;
        let mut bits = Bits(0);
        id.hash(&mut bits);
        let mut link = &self.0[bits.0 as usize % CHAINS];
        loop {
            let entry = match link.get() {
                Some(entry) => entry,
                None => fill(link, model, make),
            };
            if entry.id == id {
                return Some(&entry.value);
            }
            link = &entry.next;
        }
    }
}

/// `make` runs outside the lock, since it may run a user's code.
#[cold]
#[inline(never)]
fn fill<'a, T>(link: &'a Link<T>, model: &Model, make: impl Fn() -> T) -> &'a Entry<T> {
    let (id, value, next) = (model.described_type(), make(), OnceLock::new());
    link.get_or_init(|| Box::new(Entry { id, value, next }))
}

/// A `TypeId` is a hash already.
struct Bits(u64);

impl Hasher for Bits {
    #[inline]
    fn write_u64(&mut self, bits: u64) {
        self.0 ^= bits;
    }

    fn write(&mut self, bytes: &[u8]) {
        for byte in bytes {
            self.0 = self.0.rotate_left(8) ^ u64::from(*byte);
        }
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[cfg(any(feature = "json", feature = "xml", feature = "binary"))]
mod records {
    use alloc::boxed::Box;
    use std::sync::OnceLock;

    use beans_core::__private::formats::{Structure, Style};

    use super::PerType;
    use crate::{MetaBean, Model};

    /// A table with a place for each struct, and for each variant of a derived enum.
    pub(crate) struct PerRecord<T>(PerType<Box<[OnceLock<Option<T>>]>>);

    impl<T> PerRecord<T> {
        pub(crate) const fn new() -> Self {
            Self(PerType::new())
        }

        /// What `make` gave for `active`, which is the struct of `model` or one of its variants.
        #[inline(always)]
        pub(crate) fn get(
            &self,
            model: &Model,
            active: &MetaBean,
            make: impl FnOnce() -> Option<T>,
        ) -> Option<&T> {
            let places = move || (0..count(model)).map(|_| OnceLock::new()).collect();
            let place = self.0.get(model, places)?.get(active.spec().position)?;
            place.get().unwrap_or_else(|| keep(place, make)).as_ref()
        }
    }

    fn count(model: &Model) -> usize {
        match model.structure() {
            Structure::Bean(meta) if meta.style() == Style::Enum => {
                meta.spec().variant_of.map_or(0, |_| meta.variants().len())
            }
            _ => 1,
        }
    }

    #[cold]
    #[inline(never)]
    fn keep<T>(place: &OnceLock<T>, make: impl FnOnce() -> T) -> &T {
        let made = make();
        place.get_or_init(|| made)
    }
}
