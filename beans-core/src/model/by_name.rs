//! Reaches a struct's fields by name in code that is compiled for the struct.

use core::any::{Any, TypeId};

use super::{Fields, MetaProperty, Shared, Structure, same_name};

/// The fields of a struct whose names are all paths of one step.
pub struct ByName<T> {
    /// The index of the field with this name. It may be `None` if the field is not of the type.
    pub(crate) position: fn(&T, &str, Option<TypeId>) -> Option<usize>,
    pub(crate) field: fn(&T, usize) -> Option<&dyn Any>,
    /// `None` if the struct is immutable, or has `pre_build`, a check or a read-only field.
    pub(crate) field_mut: Option<FieldMut<T>>,
}

type FieldMut<T> = fn(&mut T, usize) -> Option<&mut dyn Any>;

/// `Modeled::__BY_NAME` for a struct. It `is_open` if nothing guards a change to any field.
pub const fn by_name<T: Fields>(is_open: bool) -> Option<ByName<T>> {
    let field_mut: Option<FieldMut<T>> = if is_open { Some(T::__field_mut) } else { None };
    Some(ByName {
        position: position::<T>,
        field: T::__field,
        field_mut,
    })
}

pub(super) const fn stored<T: Fields>() -> &'static [MetaProperty] {
    match &T::__MODEL.structure {
        Structure::Bean(meta) if let Shared::Static(all) = meta.properties => {
            all.split_at(meta.stored).0
        }
        _ => &[],
    }
}

const MOST_UNROLLED: usize = 16;

/// For a struct of ordinary size the search is unrolled. Its names are then constants, and the
/// optimiser drops the fields that are not of the type, and with them the caller's check of it. A
/// wider one has a hash table that is made at compile time.
#[inline(always)]
fn position<T: Fields>(bean: &T, name: &str, of_type: Option<TypeId>) -> Option<usize> {
    macro_rules! unrolled {
        ($($index:literal)*) => {
            if const { stored::<T>().len() <= MOST_UNROLLED } {
                $(if const { $index < stored::<T>().len() }
                    && name == const { name_at::<T>($index) }
                    && of_type.is_none_or(|id| bean.__field($index).map(Any::type_id) == Some(id))
                {
                    return Some($index);
                })*
                return None;
            }
        };
    }
    unrolled!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
    let all = const { stored::<T>() };
    if all.len() > MOST_HASHED {
        return all.iter().position(|p| same_name(p.name, name));
    }
    let (table, mut at) = (const { &table(stored::<T>()) }, bucket(name));
    loop {
        let index = usize::from(table[at % BUCKETS].checked_sub(1)?);
        if same_name(all[index].name, name) {
            return Some(index);
        }
        at += 1;
    }
}

const MOST_HASHED: usize = u8::MAX as usize;

/// So many that one is always empty, which ends a search.
const BUCKETS: usize = 512;

/// Each field's index plus one, in the first empty bucket from its name's.
const fn table(stored: &[MetaProperty]) -> [u8; BUCKETS] {
    let (mut table, mut index) = ([0; BUCKETS], 0);
    while stored.len() > MOST_UNROLLED && index < stored.len() && index < MOST_HASHED {
        let mut at = bucket(stored[index].name);
        while table[at % BUCKETS] != 0 {
            at += 1;
        }
        index += 1;
        table[at % BUCKETS] = index as u8;
    }
    table
}

#[inline]
const fn bucket(name: &str) -> usize {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let (mut rest, mut hash) = (name.as_bytes(), 0);
    while let Some((word, more)) = rest.split_first_chunk() {
        (hash, rest) = ((hash ^ u64::from_le_bytes(*word)).wrapping_mul(ODD), more);
    }
    while let [byte, more @ ..] = rest {
        (hash, rest) = (hash.rotate_left(8) ^ *byte as u64, more);
    }
    (hash.wrapping_mul(ODD) >> (64 - BUCKETS.ilog2())) as usize
}

const fn name_at<T: Fields>(index: usize) -> &'static str {
    let stored = stored::<T>();
    if index < stored.len() {
        stored[index].name
    } else {
        ""
    }
}
