//! Lends a struct's fields with one call. A call for each, with its check of the type and its jump
//! by the index, would be a sixth of a writer's time.

use core::any::Any;

use super::{Fields, MetaBean, MetaProperty, cast};

/// The first fields of a struct.
type Batch<'a> = [Option<&'a dyn Any>; 16];

pub(crate) type Lend = for<'a> fn(&'a dyn Any, &mut Batch<'a>);

pub(crate) fn lend<'a, T: Fields>(bean: &'a dyn Any, batch: &mut Batch<'a>) {
    let bean = cast::<T>(bean);
    for (index, place) in batch.iter_mut().enumerate() {
        *place = bean.__field(index);
    }
}

/// The fields of one bean.
pub struct BorrowedFields<'a> {
    bean: &'a dyn Any,
    batch: Batch<'a>,
}

impl<'a> BorrowedFields<'a> {
    /// `active` is the struct of `bean`, or its variant.
    #[inline(always)]
    pub fn of(bean: &'a dyn Any, active: &MetaBean) -> Self {
        let mut lent = Self {
            bean,
            batch: Batch::default(),
        };
        if let Some(lend) = active.lend {
            lend(bean, &mut lent.batch);
        }
        lent
    }

    /// The value of `property`, which is at `index`, if it is a field.
    #[inline(always)]
    pub fn get(&self, index: usize, property: &MetaProperty) -> Option<&'a dyn Any> {
        let lent = self.batch.get(index).copied().flatten();
        lent.or_else(|| property.field_value(self.bean))
    }
}
