//! Remembers which objects of a long document have the same members for every value of their type:
//! a tag, properties, those of flattened structs, and at most the entries of one flattened map.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use beans_core::__private::formats::{BeanView, Object, Outline, Shape, Structure, Style, View};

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
    /// For each property, how its members stand among the others, if they do.
    pub(super) inlined: Vec<Option<Inlined>>,
    /// The place of the map.
    map: Option<usize>,
    /// All the keys but the map's, in the order of [`rank`].
    keys: Vec<&'static str>,
}

pub(super) enum Inlined {
    Struct(Flat),
    /// One whose keys are `String`s.
    Map,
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
        layouts.of(active, Emitter::spell)?;
        let flat = Flat::of(object, layouts).map(Rc::new);
        self.0.entry(address).or_insert(flat).clone()
    }
}

impl Flat {
    #[cold]
    fn of(object: Object<'_>, layouts: &mut Layouts) -> Option<Self> {
        let (BeanView::Typed { value, active, .. }, true) = (object.bean, object.is_flat()) else {
            return None;
        };
        let mut flat = Self {
            tag: spelt_tag(object)?,
            layout: layouts.of(active, Emitter::spell)?,
            inlined: Vec::new(),
            map: None,
            keys: object.tag().map(|(key, _)| key).into_iter().collect(),
        };
        for (index, property) in active.stored().iter().enumerate() {
            let inlined = match object.inlines(index) {
                true => Some(flat.inline(index, property.field(value)?, layouts)?),
                false => None,
            };
            flat.keys.extend(inlined.is_none().then(|| property.name()));
            flat.inlined.push(inlined);
        }
        flat.keys.sort_unstable_by_key(|key| rank(key));
        flat.keys.is_sorted_by(|a, b| a != b).then_some(flat)
    }

    fn inline(&mut self, index: usize, view: View<'_>, layouts: &mut Layouts) -> Option<Inlined> {
        match view.model().structure() {
            Structure::Map(map) if !map.is_set() && map.key().is_own_leaf::<String>() => {
                self.map.replace(index).is_none().then_some(Inlined::Map)
            }
            Structure::Bean(meta)
                if meta.style() == Style::Named
                    && let Outline::Object(object) =
                        Outline::of(BeanView::typed(view.any(), meta)) =>
            {
                let inner = Self::of(object, layouts)?;
                self.keys.extend(&inner.keys);
                (inner.tag.is_empty() && inner.map.is_none()).then_some(Inlined::Struct(inner))
            }
            _ => None,
        }
    }

    /// Whether the map of this bean has a key that the object has too.
    #[inline]
    pub(super) fn may_repeat(&self, bean: BeanView<'_>) -> bool {
        let Some(map) = self.map.map(|index| bean.get(index)) else {
            return false;
        };
        let Shape::Map(map) = map.view().shape() else {
            return true;
        };
        let is_new = |key: &String| {
            let found = self.keys.binary_search_by_key(&rank(key), |own| rank(own));
            found.is_err()
        };
        let look = |key: View<'_>, _| {
            key.any()
                .downcast_ref()
                .filter(|key| is_new(key))
                .map(drop)
                .ok_or(())
        };
        map.try_each_unordered(look).is_err()
    }
}

/// An order in which most keys are told apart by their lengths.
#[inline]
fn rank(key: &str) -> (usize, &str) {
    (key.len(), key)
}

fn spelt_tag(object: Object<'_>) -> Option<Vec<u8>> {
    let start = Output::collect(|out| {
        let mut json = Emitter::new(out, 0);
        json.open(b'{')?;
        let tag = object.tag();
        tag.map_or(Ok(()), |(key, name)| {
            json.key(key).map(|()| json.string(name))
        })
    });
    Some(start.ok()?.split_off(1))
}
