//! Remembers which objects of a long document are no more than a tag and their own properties.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::vec::Vec;

use beans_core::__private::formats::{BeanView, Object};

use crate::io::layout::{Layout, Layouts};
use crate::io::output::Output;
use crate::json_tokens::Emitter;

/// By the address of the meta-bean, as [`Layouts`] are.
#[derive(Default)]
pub(super) struct FlatObjects(BTreeMap<usize, Option<Rc<Flat>>>);

pub(super) struct Flat {
    /// The tag as a member, or nothing if there is none.
    pub(super) tag: Vec<u8>,
    pub(super) layout: Rc<Layout>,
}

impl FlatObjects {
    #[inline]
    pub(super) fn of(
        &mut self,
        object: Object<'_>,
        layouts: &mut Layouts,
        json: &Emitter<'_, '_>,
    ) -> Option<Rc<Flat>> {
        let (BeanView::Typed { active, .. }, true) =
            (object.bean, object.has_contents() && json.is_compact())
        else {
            return None;
        };
        let address = core::ptr::from_ref(active).addr();
        if let Some(known) = self.0.get(&address) {
            return known.clone();
        }
        let layout = layouts.of(active, Emitter::spell)?;
        self.0
            .entry(address)
            .or_insert(Flat::of(object, layout))
            .clone()
    }
}

impl Flat {
    #[cold]
    fn of(object: Object<'_>, layout: Rc<Layout>) -> Option<Rc<Self>> {
        let start = Output::collect(|out| {
            let mut json = Emitter::new(out, 0);
            json.open(b'{')?;
            let tag = object.tag();
            tag.map_or(Ok(()), |(key, name)| {
                json.key(key).map(|()| json.string(name))
            })
        });
        let tag = start.ok().filter(|_| object.is_flat())?.split_off(1);
        Some(Rc::new(Self { tag, layout }))
    }
}
