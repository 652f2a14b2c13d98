//! Writes a bean by filling the gaps of its frame.

use core::any::Any;

use beans_core::__private::formats::{
    BeanView, BorrowedFields, MAX_NEWTYPES, MapView, Structure, View,
};

use super::frame::{Frame, Loose, Members};
use super::write::Writer;
use crate::{Error, MetaBean, MetaProperty, Result};

impl Writer<'_, '_> {
    /// Writes a struct or an enum, by its frame if it has one that applies.
    #[inline(never)]
    pub(super) fn typed_bean(&mut self, view: View<'_>, meta: &MetaBean) -> Result<()> {
        let (value, active) = (view.any(), meta.active(view.any()));
        let frame = match self.json.is_compact() {
            true => Frame::of(view, meta, active),
            false => None,
        };
        match frame.filter(|frame| !self.is_for_client() || frame.is_for_clients) {
            Some(frame) if !frame.is_newtype && frame.map.is_none() => {
                self.framed(value, meta, active, frame)
            }
            frame => self.with_care(value, meta, active, frame),
        }
    }

    /// Writes a newtype, a bean that has a flattened map, or one that has no frame.
    #[inline(never)]
    fn with_care(
        &mut self,
        value: &dyn Any,
        meta: &MetaBean,
        active: &MetaBean,
        frame: Option<&Frame>,
    ) -> Result<()> {
        let map_at = |index: usize| as_map(active.stored().get(index)?.field(value)?);
        let repeats_key = |frame: &Frame| frame.map.is_some_and(|at| frame.shares_key(map_at(at)));
        match frame.filter(|frame| !repeats_key(frame)) {
            Some(frame) if !frame.is_newtype => self.framed(value, meta, active, frame),
            Some(_) if self.newtypes == MAX_NEWTYPES => Err(Error::too_deep(MAX_NEWTYPES)),
            Some(frame) => {
                self.newtypes += 1;
                self.framed(value, meta, active, frame)?;
                self.newtypes -= 1;
                Ok(())
            }
            None => self.bean(BeanView::typed(value, meta)),
        }
    }

    /// Inlined into a caller, its copies would count as rare and each become a call.
    #[inline(never)]
    fn framed(
        &mut self,
        value: &dyn Any,
        meta: &MetaBean,
        active: &MetaBean,
        frame: &Frame,
    ) -> Result<()> {
        self.json.enter(&frame.start, frame.levels, frame.is_open)?;
        let mut fields = BorrowedFields::of(value, active);
        for (index, (gap, property)) in frame.gaps.iter().zip(active.stored()).enumerate() {
            let Some(field) = fields.get(index, property) else {
                continue;
            };
            if let Some(own) = gap.leaf
                && self.common_leaf(own, field)
            {
                self.json.spelt(&gap.after);
                continue;
            }
            let view = View::new(field, property.model());
            let written = match (&gap.loose, gap.leaf) {
                (Some(loose), _) => self.loose(view, loose, property, value),
                (None, Some(_)) => self.uncommon_leaf(view),
                (None, None) => self.composite(view),
            };
            written.map_err(|error| within(error, value, meta, index))?;
            self.json.resume(&gap.after);
        }
        if frame.levels > 0 {
            self.json.leave(frame.levels);
            self.wrote_null = false;
        }
        self.json.drain()
    }

    /// Writes the members, if any, of the `property` of `bean`.
    #[inline(never)]
    fn loose(
        &mut self,
        view: View<'_>,
        loose: &Loose,
        property: &MetaProperty,
        bean: &dyn Any,
    ) -> Result<()> {
        match (&loose.members, view.model().structure()) {
            _ if loose.may_be_omitted && property.is_omitted(bean) => Ok(()),
            (Members::Own(key), _) => {
                self.json.resume(key);
                self.value(view)
            }
            (Members::Struct(frame), Structure::Bean(meta)) => {
                self.framed(view.any(), meta, meta, frame)
            }
            _ => as_map(view).map_or(Ok(()), |map| {
                map.try_each(|key, value| {
                    self.entry(key, value)
                        .map_err(|error| error.within(key.key_step()))
                })
            }),
        }
    }
}

#[inline]
fn as_map(view: View<'_>) -> Option<MapView<'_>> {
    match view.model().structure() {
        Structure::Map(map) => Some(MapView {
            value: view.any(),
            map,
        }),
        _ => None,
    }
}

#[cold]
fn within(error: Error, value: &dyn Any, meta: &MetaBean, index: usize) -> Error {
    BeanView::typed(value, meta).within(index, error)
}
