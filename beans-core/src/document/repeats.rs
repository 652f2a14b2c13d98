//! Finds a key that an object would have twice, as when a flattened map has the name of a property
//! beside it. Where both have the same value it is written once, and otherwise it is an error.

use alloc::vec::Vec;

use super::members::Audience;
use super::outline::{Object, Outline};
use crate::error::{Error, ErrorKind, Result};
use crate::path::Step;
use crate::sort::Sort;

/// The keys so far, as a Bloom filter. Only where that is in doubt are the members compared.
pub(super) struct Repeats<'a> {
    object: Object<'a>,
    audience: Audience,
    filter: [u64; 32],
    /// How many members there have been.
    count: usize,
    /// The keys of one map are distinct and may be many, so they are not put in the filter.
    is_in_map: bool,
    is_past_map: bool,
    /// The numbers of the members that repeat an earlier one, in order, once they are known.
    known: Option<Vec<usize>>,
}

impl<'a> Repeats<'a> {
    #[inline]
    pub(super) fn new(object: Object<'a>, audience: Audience) -> Self {
        Self {
            object,
            audience,
            filter: [0; 32],
            count: 0,
            is_in_map: false,
            is_past_map: false,
            known: None,
        }
    }

    pub(super) fn enter_map(&mut self) {
        self.is_in_map = true;
    }

    pub(super) fn leave_map(&mut self) {
        (self.is_in_map, self.is_past_map) = (false, true);
    }

    /// Whether the next member, which has this key, repeats an earlier one.
    #[inline]
    pub(super) fn has(&mut self, key: &str) -> Result<bool> {
        self.count += 1;
        let hash = hash(key.as_bytes());
        let (word, bits) = (
            &mut self.filter[(hash >> 59) as usize],
            1 << (hash >> 53 & 63) | 1 << (hash >> 47 & 63),
        );
        let is_new = *word & bits != bits && !self.is_past_map;
        *word |= if self.is_in_map { 0 } else { bits };
        if is_new { Ok(false) } else { self.look() }
    }

    #[cold]
    fn look(&mut self) -> Result<bool> {
        let known = match self.known.take() {
            Some(known) => known,
            None => self.find()?,
        };
        Ok(self
            .known
            .insert(known)
            .binary_search(&(self.count - 1))
            .is_ok())
    }

    fn find(&self) -> Result<Vec<usize>> {
        let members = self.object.with_repeats(self.audience)?;
        let mut order: Vec<usize> = (0..members.len()).collect();
        order.order_by_key(|at| &members[*at].key);
        let mut repeated = Vec::new();
        for pair in order.windows(2) {
            let (first, second) = (&members[pair[0]], &members[pair[1]]);
            let is_version = [first, second]
                .iter()
                .any(|member| matches!(member.value, Outline::Version(_)));
            if first.key != second.key {
                continue;
            }
            if is_version || first.value.to_plain()? != second.value.to_plain()? {
                return Err(twice(&first.key, is_version));
            }
            repeated.push(pair[1]);
        }
        repeated.order();
        Ok(repeated)
    }
}

/// Names are short and mostly differ in their length or at an end.
#[inline]
fn hash(key: &[u8]) -> u64 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let word = |bytes: &[u8; 4]| u64::from(u32::from_le_bytes(*bytes));
    let ends = match key.first_chunk().zip(key.last_chunk()) {
        Some((first, last)) => word(first) << 32 | word(last),
        None => key.iter().fold(0, |all, byte| all << 8 | u64::from(*byte)),
    };
    (ends ^ ends >> 29)
        .wrapping_add(key.len() as u64)
        .wrapping_mul(ODD)
}

fn twice(key: &str, is_version: bool) -> Error {
    let message = match is_version {
        true => "a bean that has a version cannot have a property of this name",
        false => "this key would be written twice, with different values",
    };
    Error::new(ErrorKind::Conversion, message).within(Step::from(key).into_owned())
}
