//! Finds the parts of a value for a template, and masks the secret ones.

use alloc::string::ToString;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ptr;

use beans_core::__private::formats::{
    Adapted, BeanView, Flags, Hop, Integer, MASK, MapView, Member, Outline, Scalar, Shape,
    Structure, Style, Tagging, View, locate,
};
use minijinja::Value;
use minijinja::value::ObjectRepr;

use super::part::Part;
use crate::{ErrorKind, Kind, MetaProperty, Readable, Ref, Step};

type Root = Arc<dyn Readable + Send + Sync>;

/// A template's objects cannot borrow, so each holds the root and the way from there.
#[derive(Clone)]
pub(super) struct Locator {
    root: Root,
    way: Vec<Turn>,
    /// Whether the way computes a value or searches a map. Such a part has its stored contents
    /// converted once, when it is reached, so that a loop over it does not do that at every step.
    is_costly: bool,
}

#[derive(Clone)]
enum Turn {
    Step(Step<'static>),
    /// A bean's stored property, or the keys and values of a map in turn.
    Part(usize),
}

impl Locator {
    pub(super) fn new(root: Root) -> Self {
        Self {
            root,
            way: Vec::new(),
            is_costly: false,
        }
    }

    fn then(&self, turn: Turn, is_costly: bool) -> Self {
        let mut next = self.clone();
        next.way.push(turn);
        next.is_costly |= is_costly;
        next
    }

    pub(super) fn find(&self) -> Option<Ref<'_>> {
        self.way
            .iter()
            .try_fold(Ref::from(self.root.__view()), |at, turn| match *turn {
                Turn::Step(ref step) => at.step(step).ok(),
                Turn::Part(place) => at.project(move |view| match view.present() {
                    Shape::Bean(bean) => (place < bean.len()).then(|| bean.get(place)),
                    Shape::Map(map) => {
                        let (key, value) = *map.to_vec().get(place / 2)?;
                        Some([key, value][place % 2].into())
                    }
                    _ => None,
                }),
            })
    }

    /// What a template sees of a part. A leaf needs no place of its own.
    fn part(&self, view: View<'_>, turn: impl FnOnce() -> (Turn, bool)) -> Value {
        match view.model().structure() {
            Structure::Leaf(_) => self.convert(view),
            _ => {
                let (turn, is_costly) = turn();
                self.then(turn, is_costly).convert(view)
            }
        }
    }

    /// What a template sees of `view`, which is the value at this place.
    pub(super) fn convert(&self, view: View<'_>) -> Value {
        let repr = match view.present() {
            Shape::None | Shape::Some(_) => return ().into(),
            Shape::Leaf(leaf) => return scalar(leaf.scalar()),
            Shape::Map(set) if set.is_set() => return self.members(set),
            Shape::Map(_) => ObjectRepr::Map,
            Shape::List(_) => ObjectRepr::Seq,
            Shape::Bean(bean) if is_reshaped(bean) => match Outline::unversioned(bean) {
                Outline::Object(_) => ObjectRepr::Map,
                Outline::Adapted(adapted) => return written(adapted),
                Outline::Property(bean, index) => return self.property(bean, index),
                _ => return super::object(view.to_document()),
            },
            Shape::Bean(bean) => match (bean.style(), bean.variant()) {
                (Style::Unit, Some(variant)) => return variant.name.into(),
                (Style::Newtype, None) if bean.len() == 1 && derived(bean).is_empty() => {
                    return self.property(bean, 0);
                }
                (Style::Tuple | Style::Newtype, None) | (Style::Tuple, _) => ObjectRepr::Seq,
                _ => ObjectRepr::Map,
            },
        };
        Value::from_object(Part {
            locator: self.clone(),
            repr,
            by_key: Default::default(),
            loaded: (self.is_costly
                || matches!(view.present(), Shape::Bean(bean) if is_reshaped(bean)))
            .then(|| self.entries(view).into()),
        })
    }

    fn members(&self, set: MapView<'_>) -> Value {
        let members = set.to_vec().into_iter().enumerate();
        members
            .map(|(index, (member, _))| self.key(index, member))
            .collect()
    }

    fn key(&self, index: usize, key: View<'_>) -> Value {
        self.part(key, || (Turn::Part(2 * index), true))
    }

    fn element(&self, index: usize, element: View<'_>) -> Value {
        self.part(element, || (Turn::Step(Step::Index(index)), false))
    }

    fn property(&self, bean: BeanView<'_>, index: usize) -> Value {
        match Outline::property(bean, index) {
            _ if bean.flags(index).has(Flags::SECRET) => return MASK.into(),
            Outline::Adapted(adapted) => return written(adapted),
            _ => {}
        }
        let found = bean.get(index);
        self.part(found.view(), || {
            (Turn::Part(index), found.borrowed().is_none())
        })
    }

    /// The keys and values of one level.
    pub(super) fn entries(&self, view: View<'_>) -> Vec<(Value, Value)> {
        match view.present() {
            Shape::List(list) => {
                let elements = list.to_vec().into_iter().enumerate();
                elements
                    .map(|(index, element)| (index.into(), self.element(index, element)))
                    .collect()
            }
            Shape::Map(map) => {
                let entries = map.to_vec().into_iter().enumerate();
                let pair = |(index, (key, value))| {
                    let turn = || match step_to(view, key) {
                        Some(step) => (Turn::Step(step), false),
                        None => (Turn::Part(2 * index + 1), true),
                    };
                    (self.key(index, key), self.part(value, turn))
                };
                entries.map(pair).collect()
            }
            Shape::Bean(bean) if is_reshaped(bean) => self.members_of(bean),
            Shape::Bean(bean) => (0..bean.len())
                .map(|index| (name(bean, index), self.property(bean, index)))
                .collect(),
            _ => Vec::new(),
        }
    }

    /// The members of a bean's document. An external tag and a version do not show.
    fn members_of(&self, bean: BeanView<'_>) -> Vec<(Value, Value)> {
        let object = match (Outline::unversioned(bean), bean.active_spec().tagging) {
            (_, Tagging::External)
                if bean.style() == Style::Named && bean.active_spec().adapter.write.is_none() =>
            {
                Outline::object_of(bean)
            }
            (Outline::Object(object), _) => object,
            _ => return Vec::new(),
        };
        let members = object.to_vec(false).unwrap_or_default().into_iter();
        let member = |member: Member<'_>| {
            let value = match member.value {
                Outline::Version(_) => return None,
                _ if member.flags.has(Flags::SECRET) => MASK.into(),
                Outline::Name(name) => name.into(),
                Outline::Adapted(adapted) => written(adapted),
                Outline::Property(owner, index) => {
                    self.inner_property(bean, owner, index).unwrap_or_default()
                }
                other => super::object(other.to_document()),
            };
            Some((Value::from(&*member.key), value))
        };
        members.filter_map(member).collect()
    }

    /// A property of `owner`, which is `bean` or is flattened into it.
    fn inner_property(
        &self,
        bean: BeanView<'_>,
        owner: BeanView<'_>,
        index: usize,
    ) -> Option<Value> {
        if bean.is(owner) {
            return Some(self.property(bean, index));
        }
        let is_inline =
            |place: &usize| bean.style() != Style::Named || bean.flags(*place).has(Flags::FLATTEN);
        (0..bean.len())
            .filter(is_inline)
            .find_map(|place| match bean.get(place).view().present() {
                Shape::Bean(inner) => self
                    .then(Turn::Part(place), false)
                    .inner_property(inner, owner, index),
                _ => None,
            })
    }

    pub(super) fn lookup(&self, view: View<'_>, key: &Value) -> Option<Value> {
        match view.present() {
            Shape::List(list) => {
                let index = key.as_usize()?;
                Some(self.element(index, list.get(index)?))
            }
            Shape::Bean(bean) => self.in_bean(bean, key),
            Shape::Map(map) => {
                let step = Step::Key(key.to_string().into());
                match entry(view, &step) {
                    Ok((own, value))
                        if map.map.key().kind() == Kind::Value || self.key(0, own) == *key =>
                    {
                        Some(self.part(value, || (Turn::Step(step), false)))
                    }
                    // The key was spelt right and is not there.
                    Err(ErrorKind::NoSuchElement) if map.map.key().kind() == Kind::Value => None,
                    _ => self.search(map, key),
                }
            }
            _ => None,
        }
    }

    fn search(&self, map: MapView<'_>, key: &Value) -> Option<Value> {
        let mut entries = map.to_vec().into_iter().enumerate();
        let (index, (_, value)) =
            entries.find(|(index, (own, _))| self.key(*index, *own) == *key)?;
        Some(self.part(value, || (Turn::Part(2 * index + 1), true)))
    }

    fn in_bean(&self, bean: BeanView<'_>, key: &Value) -> Option<Value> {
        let Some(name) = key.as_str() else {
            let index = key
                .as_usize()
                .filter(|index| *index < bean.len() && bean.style() != Style::Named)?;
            return Some(self.property(bean, index));
        };
        if let Some(index) = bean.position(name) {
            return Some(self.property(bean, index));
        }
        if let BeanView::Typed { value, .. } = bean
            && let Some(property) = derived(bean)
                .iter()
                .find(|property| property.name() == name)
        {
            let computed = property.read(value)?;
            return Some(self.part(computed.view(), || (Turn::Step(property.step()), true)));
        }
        let is_this_variant = bean.variant()?.name == name;
        match (is_this_variant, bean.has_payload()) {
            (true, true) => Some(self.property(bean, 0)),
            (true, false) => Some(self.convert(self.find()?.view())),
            (false, true) => self
                .property(bean, 0)
                .get_attr(name)
                .ok()
                .filter(|found| !found.is_undefined()),
            (false, false) => None,
        }
    }
}

/// The key and the value that a step finds in a map.
fn entry<'a>(map: View<'a>, step: &Step<'_>) -> Result<(View<'a>, View<'a>), ErrorKind> {
    match locate(map, step).map_err(|error| error.kind())? {
        Hop::Through(inner) => entry(inner, step),
        Hop::Entry(key, value) => Ok((key, value)),
        _ => Err(ErrorKind::TypeMismatch),
    }
}

/// The step that finds this very key, if its text does.
fn step_to(map: View<'_>, key: View<'_>) -> Option<Step<'static>> {
    let step = Step::Key(key.text()?.into_owned().into());
    let (found, _) = entry(map, &step).ok()?;
    ptr::addr_eq(found.any(), key.any()).then_some(step)
}

fn derived(bean: BeanView<'_>) -> &[MetaProperty] {
    match bean {
        BeanView::Typed { meta, .. } => &meta.properties().as_slice()[meta.stored().len()..],
        BeanView::Dynamic(_) => &[],
    }
}

/// What a bean's property is listed as. The one value of a variant goes by the variant's name.
pub(super) fn name(bean: BeanView<'_>, index: usize) -> Value {
    match (bean.style(), bean.variant()) {
        (Style::Newtype, Some(variant)) => variant.name.into(),
        (Style::Tuple | Style::Newtype, _) => index.into(),
        _ => bean.name(index).into(),
    }
}

fn scalar(scalar: Scalar<'_>) -> Value {
    match scalar {
        Scalar::Bool(x) => x.into(),
        // Widening would show 0.1 as 0.10000000149011612.
        Scalar::F32(x) => x.to_string().parse().unwrap_or(f64::from(x)).into(),
        Scalar::F64(x) => x.into(),
        Scalar::Bytes(bytes) => Value::from_bytes(bytes.into_owned()),
        _ => match scalar.integer() {
            Some(n) if let Some(small) = n.fit::<i64>() => small.into(),
            Some(Integer::Negative(n)) => n.into(),
            Some(Integer::Natural(n)) => n.into(),
            None => scalar.into_text().into(),
        },
    }
}

/// Whether a template sees the bean's document, and not its Rust structure.
fn is_reshaped(bean: BeanView<'_>) -> bool {
    bean.form().spec.is_reshaped || bean.active_spec().is_reshaped
}

/// What a user's function writes. It cannot say which part of that is a secret.
fn written(adapted: Adapted<'_>) -> Value {
    match adapted.to_value() {
        _ if adapted.holds_secret() => MASK.into(),
        Ok(value) => super::object(value),
        Err(_) => Value::UNDEFINED,
    }
}
