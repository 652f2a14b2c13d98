//! The keys of a struct or a variant, as a reader expects to find them.

use alloc::vec::Vec;

use crate::json_tokens::Key;
use crate::per_type::PerRecord;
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
