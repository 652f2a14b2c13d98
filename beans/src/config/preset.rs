//! The lowest layer: a default, taken apart as far as a layer above reaches into it.
//!
//! The other parts stay Rust values. As documents they could be lost, since a type may leave a
//! property out, or be read in another way than it is written.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use beans_core::__private::formats::{BeanView, Gate, Outline, Owned, Shape, Style, Tagging, View};

use super::layout::{Layout, Slot};
use super::members::Member;
use super::node::{Data, Node, Origin};
use crate::{MetaBean, MetaProperty, Model, Value};

pub(super) struct Preset {
    /// It has none if it cannot be copied.
    value: Option<Owned>,
    /// For a reader that takes it for something else.
    pub(super) document: Value,
}

impl Preset {
    /// The value, if it is one of `model`.
    pub(super) fn view<'a>(&'a self, model: &'a Model) -> Option<View<'a>> {
        let value = self.value.as_ref()?.value()?;
        (value.type_id() == model.described_type()).then(|| View::new(value, model))
    }
}

/// The parts of what the lower layers have in `slot`, if that is a default.
pub(super) fn opened(old: Option<&Node>, slot: &Slot, layout: &Layout) -> Option<Node> {
    let preset = match old.map(|old| &old.data) {
        _ if !layout.is_object && layout.lists.is_empty() => return None,
        Some(Data::Preset(preset)) => preset.clone(),
        Some(_) => return None,
        None => Rc::new(default_of(slot)?),
    };
    let view = slot.place.model().and_then(|model| preset.view(model));
    Some(match view.filter(|_| !layout.is_open) {
        Some(view) => node(parts(view)),
        None => node(document(&preset.document)),
    })
}

fn default_of(slot: &Slot) -> Option<Preset> {
    let (meta, property) = slot
        .property
        .filter(|(meta, own)| meta.absent(own).is_default())?;
    let value = Gate::trusting()
        .make_owned(property.model(), |target| target.left_out(meta, property))
        .ok()?;
    let document = written(View::in_slot(&*value, property.model())?, Some(property));
    Some(Preset {
        value: Some(value),
        document,
    })
}

fn written(view: View<'_>, property: Option<&MetaProperty>) -> Value {
    let written = match property.and_then(|property| property.member().adapter.write) {
        Some(write) => write.to_value(view.any()),
        None => view.to_plain(),
    };
    written.unwrap_or_default()
}

fn node(data: Data) -> Node {
    data.from(&Origin::default())
}

fn document(value: &Value) -> Data {
    let node = Node::of_document(value, &Origin::default());
    node.map_or_else(|_| Data::loose(value.clone()), |node| node.current().data)
}

fn whole(view: View<'_>, property: Option<&MetaProperty>) -> Node {
    node(Data::Preset(Rc::new(Preset {
        value: view.copy().ok(),
        document: written(view, property),
    })))
}

fn parts(view: View<'_>) -> Data {
    let parts = match view.present() {
        Shape::List(list) => Some(Data::List(
            list.to_vec()
                .into_iter()
                .map(|part| whole(part, None))
                .collect(),
        )),
        Shape::Map(map) if !map.is_set() => {
            let entry = |(key, value): (View<'_>, View<'_>)| {
                Some((
                    key.key_scalar()?.into_text().into_owned(),
                    whole(value, None),
                ))
            };
            map.to_vec()
                .into_iter()
                .map(entry)
                .collect::<Option<_>>()
                .map(Data::object)
        }
        Shape::Bean(bean @ BeanView::Typed { meta, active, .. })
            if meta.form().spec.adapter.read.is_none()
                && active.form().spec.adapter.read.is_none() =>
        {
            Some(tagged(bean, meta, active))
        }
        _ => None,
    };
    parts.unwrap_or_else(|| document(&written(view, None)))
}

fn tagged(bean: BeanView<'_>, meta: &MetaBean, active: &MetaBean) -> Data {
    let name = active.read_keys().next().unwrap_or(active.key());
    let tag = |key: &str| (key.into(), node(Data::exact(name.into())));
    let wrapped = |key: &str| match (active.style(), active.stored()) {
        (Style::Newtype, [only]) => (key.into(), whole(bean.get(0).view(), Some(only))),
        _ => (key.into(), node(contents(bean, active))),
    };
    Data::object(match active.form().spec.tagging {
        _ if meta.style() != Style::Enum => return contents(bean, active),
        Tagging::Untagged => return contents(bean, active),
        Tagging::External => vec![wrapped(name)],
        Tagging::Adjacent(key, content) => vec![tag(key), wrapped(content)],
        Tagging::Internal(key) => [tag(key)]
            .into_iter()
            .chain(members(contents(bean, active)))
            .collect(),
    })
}

fn contents(bean: BeanView<'_>, active: &MetaBean) -> Data {
    let read = active.stored().iter().enumerate();
    let mut read = read.filter(|(_, property)| !property.is_unread());
    let inside = |(index, property): (usize, &MetaProperty)| match property.member().adapter.read {
        Some(_) => document(
            &Outline::property(bean, index)
                .to_plain()
                .unwrap_or_default(),
        ),
        None => parts(bean.get(index).view()),
    };
    let kept =
        |(index, property): (usize, &MetaProperty)| whole(bean.get(index).view(), Some(property));
    match active.style() {
        Style::Named => {
            let members = read.flat_map(|part| match part.1.read_keys().next() {
                Some(key) => vec![(key.into(), kept(part))],
                None => members(inside(part)),
            });
            Data::object(members.collect())
        }
        Style::Tuple => Data::List(read.map(kept).collect()),
        _ => read.next().map_or(Data::exact(Value::null()), inside),
    }
}

fn members(data: Data) -> Vec<Member> {
    match data {
        Data::Object(members) => members.into_vec(),
        _ => Vec::new(),
    }
}
