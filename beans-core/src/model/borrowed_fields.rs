//! Lends a struct's fields sixteen at a time. A call for each, with its check of the type and its jump
//! by the index, would be a sixth of a writer's time.

use core::any::Any;

use super::by_name::stored;
use super::{Fields, MetaBean, MetaProperty, cast};

const BATCH: usize = 16;

type Batch<'a> = [Option<&'a dyn Any>; BATCH];

/// Puts in the batch with this number. To return it would take a copy.
pub(crate) type Lend = for<'a> fn(&'a dyn Any, usize, &mut Option<Batch<'a>>);

/// The `Lend` of a struct with so many stored fields. Only the one that is chosen is compiled.
pub(crate) const fn lend<T: Fields>(stored: usize) -> Lend {
    if stored <= BATCH {
        narrow::<T>
    } else {
        wide::<T>
    }
}

fn narrow<'a, T: Fields>(bean: &'a dyn Any, _: usize, batch: &mut Option<Batch<'a>>) {
    fill(cast::<T>(bean), 0, batch);
}

/// The first 256 indices are constants, so that the optimiser leaves one jump for a whole batch.
fn wide<'a, T: Fields>(bean: &'a dyn Any, number: usize, batch: &mut Option<Batch<'a>>) {
    let bean = cast::<T>(bean);
    macro_rules! unrolled {
        (@$number:literal [$($offset:literal)*]) => { [$(bean.__field($number * BATCH + $offset)),*] };
        ($($number:literal)*) => { unrolled!([$($number)*] $($number)*) };
        ($offsets:tt $($number:literal)*) => {$(
            if const { $number * BATCH < stored::<T>().len() }
                && number == $number
            {
                *batch = Some(unrolled!(@$number $offsets));
                return;
            }
        )*};
    }
    unrolled!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
    fill(bean, number * BATCH, batch);
}

#[inline(always)]
fn fill<'a, T: Fields>(bean: &'a T, start: usize, batch: &mut Option<Batch<'a>>) {
    let (batch, mut at) = (batch.insert([None; BATCH]), 0);
    while at < BATCH {
        batch[at] = bean.__field(start + at);
        at += 1;
    }
}

/// The fields of one bean.
pub struct BorrowedFields<'a> {
    bean: &'a dyn Any,
    lend: Option<Lend>,
    batch: Option<Batch<'a>>,
}

impl<'a> BorrowedFields<'a> {
    /// `active` is the struct of `bean`, or its variant.
    #[inline(always)]
    pub fn of(bean: &'a dyn Any, active: &MetaBean) -> Self {
        Self {
            bean,
            lend: active.lend,
            batch: None,
        }
    }

    /// The value of `property`, which is at `index`, if it is a field. Each stored property must be
    /// asked for, in order.
    #[inline(always)]
    pub fn get(&mut self, index: usize, property: &MetaProperty) -> Option<&'a dyn Any> {
        let Some(lend) = self.lend else {
            return property.field_value(self.bean);
        };
        if index.is_multiple_of(BATCH) {
            lend(self.bean, index / BATCH, &mut self.batch);
        }
        self.batch.as_ref()?[index % BATCH]
    }
}
