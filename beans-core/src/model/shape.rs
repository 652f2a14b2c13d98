//! What a value turns out to be, the same whether it is typed or a `Value`.

use alloc::borrow::Cow;
use core::any::Any;

use super::{
    Comparator, Flags, Leaf, List, Map, MetaBean, MetaProperty, Order, Ref, Scalar, Style, View,
};

/// The outermost visible layer of a value.
#[derive(Clone, Copy)]
pub enum Shape<'a> {
    /// An absent value.
    None,
    /// A present optional value.
    Some(View<'a>),
    /// A leaf.
    Leaf(LeafView<'a>),
    /// A list.
    List(ListView<'a>),
    /// A map or a set.
    Map(MapView<'a>),
    /// A struct, a tuple or a variant.
    Bean(BeanView<'a>),
}

/// A leaf.
#[derive(Clone, Copy)]
pub struct LeafView<'a> {
    /// The value, for a format that knows its type.
    pub value: &'a dyn Any,
    /// Its model.
    pub leaf: &'a Leaf,
}

impl<'a> LeafView<'a> {
    /// Its contents.
    #[inline]
    pub fn scalar(self) -> Scalar<'a> {
        self.leaf.ops.scalar(self.value)
    }
}

/// A list.
#[derive(Clone, Copy)]
pub struct ListView<'a> {
    /// The container.
    pub value: &'a dyn Any,
    /// Its model.
    pub list: &'a List,
}

impl<'a> ListView<'a> {
    /// The number of elements.
    #[inline]
    pub fn len(self) -> usize {
        self.list.ops.len(self.value)
    }

    /// Whether it has no elements.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// One element. This walks from the start if the list was modeled by hand.
    #[inline]
    pub fn get(self, index: usize) -> Option<View<'a>> {
        let element = self.list.ops.get(self.value, index)?;
        Some(View::new(element, self.list.element()))
    }

    /// Shows each element and its index to `visit`, up to the first error.
    #[inline]
    pub fn try_each<E>(
        self,
        mut visit: impl FnMut(usize, View<'a>) -> Result<(), E>,
    ) -> Result<(), E> {
        let model = self.list.element();
        let (mut index, mut result) = (0, Ok(()));
        self.list.ops.each(self.value, &mut |element| {
            index += 1;
            let visited = visit(index - 1, View::new(element, model));
            visited.map_err(|error| result = Err(error)).is_ok()
        });
        result
    }

    /// Shows each element to `visit`.
    #[inline]
    pub fn each(self, mut visit: impl FnMut(View<'a>)) {
        let Ok(()) = self.try_each::<core::convert::Infallible>(|_, element| {
            visit(element);
            Ok(())
        });
    }

    /// The elements.
    pub fn to_vec(self) -> alloc::vec::Vec<View<'a>> {
        let mut elements = alloc::vec::Vec::with_capacity(self.len());
        self.each(|element| elements.push(element));
        elements
    }
}

/// A map, or a set, whose members are keys with `()` for a value.
#[derive(Clone, Copy)]
pub struct MapView<'a> {
    /// The container.
    pub value: &'a dyn Any,
    /// Its model.
    pub map: &'a Map,
}

impl<'a> MapView<'a> {
    /// The number of entries.
    #[inline]
    pub fn len(self) -> usize {
        self.map.ops.len(self.value)
    }

    /// Whether it has no entries.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// Whether it is a set.
    #[inline]
    pub fn is_set(self) -> bool {
        self.map.is_set
    }

    /// What the container's own order means.
    pub fn order(self) -> Order {
        self.map.order
    }

    /// The entry under `key`, which has the map's key type.
    pub fn get(self, key: &dyn Any) -> Option<(View<'a>, View<'a>)> {
        self.map
            .ops
            .get(self.value, key)
            .map(|pair| self.views(pair))
    }

    pub(crate) fn views(self, (key, value): super::Pair<'a>) -> (View<'a>, View<'a>) {
        (
            View::new(key, self.map.key()),
            View::new(value, self.map.value()),
        )
    }

    /// Shows each entry to `visit` in the container's own order, which must not reach a result.
    #[inline]
    pub fn try_each_unordered<E>(
        self,
        mut visit: impl FnMut(View<'a>, View<'a>) -> Result<(), E>,
    ) -> Result<(), E> {
        let (keys, values) = (self.map.key(), self.map.value());
        let mut result = Ok(());
        self.map.ops.each(self.value, &mut |(key, value)| {
            let visited = visit(View::new(key, keys), View::new(value, values));
            visited.map_err(|error| result = Err(error)).is_ok()
        });
        result
    }

    /// As [`try_each_unordered`](Self::try_each_unordered), with no way to stop.
    #[inline]
    pub fn each_unordered(self, mut visit: impl FnMut(View<'a>, View<'a>)) {
        let Ok(()) = self.try_each_unordered::<core::convert::Infallible>(|key, value| {
            visit(key, value);
            Ok(())
        });
    }
}

/// What a dynamic bean knows of itself beside its properties.
#[derive(Clone, Debug)]
pub struct Header {
    /// The shape of the struct or variant that it stands for.
    pub style: Style,
    /// The name and place of the variant that it stands for.
    pub variant: Option<(Cow<'static, str>, usize)>,
    /// The version of its type.
    pub version: u32,
    /// Whether it was made from a model, so that its properties are in definition order.
    pub declared: bool,
}

impl Header {
    /// That of an object which says nothing of its type.
    pub const OBJECT: Self = Self {
        style: Style::Named,
        variant: None,
        version: 1,
        declared: false,
    };
}

/// A bean inside a `Value`.
pub trait Record {
    /// Its type's name, or the empty string.
    fn type_name(&self) -> &str;
    /// What it stands for.
    fn header(&self) -> &Header;
    /// Its properties as a map from text to `Value`.
    fn entries(&self) -> MapView<'_>;
    /// The name, attributes and value of a property.
    fn property(&self, index: usize) -> (&str, Flags, View<'_>);
    /// The place of a property.
    fn position(&self, name: &str) -> Option<usize>;
}

/// The active variant of an enum.
#[derive(Clone, Copy, Debug)]
pub struct Variant<'a> {
    /// Its name.
    pub name: &'a str,
    /// Its place in the enum.
    pub position: usize,
}

/// A struct, a tuple or a variant. Its properties are the stored ones, by place.
#[derive(Clone, Copy)]
pub enum BeanView<'a> {
    /// A value of a Rust type.
    Typed {
        /// The value.
        value: &'a dyn Any,
        /// The struct or enum.
        meta: &'a MetaBean,
        /// What has the fields: the variant, or the struct again.
        active: &'a MetaBean,
    },
    /// A `Value`.
    Dynamic(&'a dyn Record),
}

impl<'a> BeanView<'a> {
    /// A value of the struct or enum `meta`.
    #[inline]
    pub fn typed(value: &'a dyn Any, meta: &'a MetaBean) -> Self {
        let active = meta.active(value);
        Self::Typed {
            value,
            meta,
            active,
        }
    }

    /// The name of the struct or enum; empty for a tuple and for a document's unnamed object.
    pub fn type_name(self) -> &'a str {
        match self {
            Self::Typed { meta, .. } => meta.name(),
            Self::Dynamic(record) => record.type_name(),
        }
    }

    /// The variant, if it is an enum.
    #[inline]
    pub fn variant(self) -> Option<Variant<'a>> {
        let (name, position) = match self {
            Self::Typed { meta, .. } if meta.style() != Style::Enum => return None,
            Self::Typed { active, .. } => (active.name(), active.spec.position),
            Self::Dynamic(record) => {
                let (name, position) = record.header().variant.as_ref()?;
                (&**name, *position)
            }
        };
        Some(Variant { name, position })
    }

    /// The shape of the struct or variant.
    #[inline]
    pub fn style(self) -> Style {
        match self {
            Self::Typed { active, .. } => active.style(),
            Self::Dynamic(record) => record.header().style,
        }
    }

    /// The version of its type.
    #[inline]
    pub fn version(self) -> u32 {
        match self {
            Self::Typed { meta, .. } => meta.version(),
            Self::Dynamic(record) => record.header().version,
        }
    }

    /// The number of properties.
    #[inline]
    pub fn len(self) -> usize {
        match self {
            Self::Typed { active, .. } => active.stored,
            Self::Dynamic(record) => record.entries().len(),
        }
    }

    /// Whether it has no properties.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// A property's name.
    #[inline]
    pub fn name(self, index: usize) -> &'a str {
        match self {
            Self::Typed { active, .. } => active.properties[index].name,
            Self::Dynamic(record) => record.property(index).0,
        }
    }

    /// A property's attributes.
    #[inline]
    pub fn flags(self, index: usize) -> Flags {
        match self {
            Self::Typed { active, .. } => active.properties[index].flags,
            Self::Dynamic(record) => record.property(index).1,
        }
    }

    /// A property's value.
    #[inline]
    pub fn get(self, index: usize) -> Ref<'a> {
        match self {
            Self::Typed { value, active, .. } => match active.properties[index].read(value) {
                Some(found) => found,
                None => unreachable!("the active variant has all of its fields"),
            },
            Self::Dynamic(record) => record.property(index).2.into(),
        }
    }

    /// The place of a stored property, by name or alias.
    #[inline]
    pub fn position(self, name: &str) -> Option<usize> {
        match self {
            Self::Typed { active, .. } => active.position(name).filter(|i| *i < active.stored),
            Self::Dynamic(record) => record.position(name),
        }
    }

    /// A property's description, if the bean is typed.
    #[inline]
    pub fn meta_property(self, index: usize) -> Option<&'a MetaProperty> {
        match self {
            Self::Typed { active, .. } => active.properties.get(index),
            Self::Dynamic(_) => None,
        }
    }

    /// The places of the properties that are not ignored.
    pub(crate) fn compared(self) -> impl Iterator<Item = usize> + use<'a> {
        (0..self.len()).filter(move |at| !self.flags(*at).has(Flags::IGNORE))
    }

    /// A property's `compare_with`.
    #[inline]
    pub(crate) fn comparator(self, index: usize) -> Option<Comparator> {
        self.meta_property(index)?.spec.compare
    }

    /// Whether it is a variant that holds one value, which paths reach without a step.
    #[inline]
    pub fn has_payload(self) -> bool {
        self.style() == Style::Newtype && self.variant().is_some() && self.len() == 1
    }

    /// The one value that such a variant holds.
    #[inline]
    pub fn payload(self) -> Option<View<'a>> {
        self.has_payload().then(|| self.get(0).borrowed())?
    }
}
