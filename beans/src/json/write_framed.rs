//! Writes a bean by filling the gaps of its frame.

use core::any::Any;

use beans_core::__private::formats::{BeanView, BorrowedFields, MAX_NEWTYPES, Shape, View};

use super::frame::{Frame, Inlined};
use super::write::Writer;
use crate::{Error, MetaProperty, Result};

impl Writer<'_, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn framed(&mut self, bean: &BeanView<'_>, frame: &Frame) -> Result<()> {
        let levels = frame.end.len();
        let is_newtype = levels == 0 && !frame.gaps.is_empty();
        if is_newtype && self.newtypes == MAX_NEWTYPES {
            return Err(Error::too_deep(MAX_NEWTYPES));
        }
        self.newtypes += usize::from(is_newtype);
        self.json
            .spelt_start(&frame.start, levels, frame.needs_comma)?;
        self.gaps(bean, frame)?;
        self.json.spelt_end(&frame.end);
        self.newtypes -= usize::from(is_newtype);
        self.wrote_null &= is_newtype;
        self.json.drain()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn gaps(&mut self, bean: &BeanView<'_>, frame: &Frame) -> Result<()> {
        let BeanView::Typed { value, active, .. } = *bean else {
            return Ok(());
        };
        let fields = BorrowedFields::of(value, active);
        for (index, (gap, property)) in frame.gaps.iter().zip(active.stored()).enumerate() {
            let Some(field) = fields.get(index, property) else {
                continue;
            };
            if gap.may_be_omitted && property.is_omitted(value) {
                continue;
            }
            let written = match (&gap.inlined, gap.leaf) {
                (Some(inlined), _) => self.inlined(field, property, inlined),
                (None, leaf) => {
                    self.json.spelt_lead(&gap.lead);
                    match leaf {
                        Some(own) if self.common_leaf(own, field) => continue,
                        Some(_) => self.uncommon_leaf(View::new(field, property.model())),
                        None => self.composite(View::new(field, property.model())),
                    }
                }
            };
            written.map_err(|error| bean.within(index, error))?;
        }
        Ok(())
    }

    #[inline(never)]
    fn inlined(
        &mut self,
        field: &dyn Any,
        property: &MetaProperty,
        inlined: &Inlined,
    ) -> Result<()> {
        match (View::new(field, property.model()).shape(), inlined) {
            (Shape::Bean(bean), Inlined::Struct(frame)) => self.gaps(&bean, frame),
            (Shape::Map(map), _) => map.try_each(|key, value| {
                self.entry(key, value)
                    .map_err(|error| error.within(key.key_step()))
            }),
            _ => Ok(()),
        }
    }
}
