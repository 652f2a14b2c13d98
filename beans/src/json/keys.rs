//! The keys of properties and variants, as a reader expects to find them.

use alloc::vec::Vec;

use crate::json_tokens::Key;
use crate::per_type::{PerRecord, PerType};
use crate::{MetaBean, MetaProperty};

/// One for each stored property of a derived type that is read by its model and under its name.
#[inline(always)]
pub(super) fn of(active: &MetaBean) -> Option<&'static [Option<Key>]> {
    static KNOWN: PerRecord<Vec<Option<Key>>> = PerRecord::new();
    let key = |property: &MetaProperty| {
        let is_plain = property.is_written_plainly() && !property.is_unread();
        Key::of(property.name()).filter(|_| is_plain)
    };
    let make = move || Some(active.stored().iter().map(key).collect());
    Some(KNOWN.get(active.spec().model?(), active, make)?)
}

/// Each variant of a derived enum that has a key, after that key.
#[inline(always)]
pub(super) fn of_variants(meta: &MetaBean) -> Option<&'static [(Key, &'static MetaBean)]> {
    static KNOWN: PerType<Vec<(Key, &MetaBean)>> = PerType::new();
    let keyed = move |variant: &MetaBean| {
        let name = variant.read_keys().next()?;
        Key::of(name).zip(meta.variant_read(name))
    };
    let make = move || meta.variants().filter_map(keyed).collect();
    Some(KNOWN.get(meta.spec().model?(), make)?)
}
