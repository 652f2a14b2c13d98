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

const fn stored<T: Fields>() -> &'static [MetaProperty] {
    match &T::__MODEL.structure {
        Structure::Bean(meta) if let Shared::Static(all) = meta.properties => {
            all.split_at(meta.stored).0
        }
        _ => &[],
    }
}

/// For a struct of ordinary size the search is unrolled. Its names are then constants, and the
/// optimiser drops the fields that are not of the type, and with them the caller's check of it.
#[inline(always)]
fn position<T: Fields>(bean: &T, name: &str, of_type: Option<TypeId>) -> Option<usize> {
    macro_rules! unrolled {
        ($($index:literal)*) => {
            if const { stored::<T>().len() <= [$($index),*].len() } {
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
    const { stored::<T>() }
        .iter()
        .position(|property| same_name(property.name, name))
}

const fn name_at<T: Fields>(index: usize) -> &'static str {
    let stored = stored::<T>();
    if index < stored.len() {
        stored[index].name
    } else {
        ""
    }
}
