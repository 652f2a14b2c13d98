//! The way to write an operation from outside the crate.

use core::{fmt, iter};

use super::Parts;
use crate::error::MASK;
use crate::model::{BeanView, Flags, MetaProperty, Ref, Shape};

/// An operation over any value, with a method for each kind. [`visit`] calls the one that fits,
/// and a method calls `visit` on the parts that it wants to enter.
///
/// Pointers, `transparent` newtypes and `Some` are stepped through, so a derived type, a model
/// built by hand and a [`Value`](crate::Value) look alike. Secrets are handed over as they are.
///
/// ```
/// use beans::{BeanRef, ModelVisitor, Parts, Ref, visit};
///
/// struct CountLeaves;
///
/// impl<'a> ModelVisitor<'a> for CountLeaves {
///     type Output = usize;
///
///     fn visit_none(&mut self) -> usize {
///         0
///     }
///
///     fn visit_value(&mut self, _value: Ref<'a>) -> usize {
///         1
///     }
///
///     fn visit_list(&mut self, elements: Parts<'a, Ref<'a>>) -> usize {
///         elements.map(|element| visit(element, self)).sum()
///     }
///
///     fn visit_map(&mut self, entries: Parts<'a, (Ref<'a>, Ref<'a>)>) -> usize {
///         entries.map(|(_, value)| visit(value, self)).sum()
///     }
///
///     fn visit_bean(&mut self, bean: BeanRef<'a>) -> usize {
///         bean.properties().map(|property| visit(property.value(), self)).sum()
///     }
/// }
///
/// assert_eq!(visit(&vec![(1, Some('a')), (2, None)], &mut CountLeaves), 3);
/// ```
pub trait ModelVisitor<'a> {
    /// The result of the operation.
    type Output;

    /// `None`, or a null `Value`.
    fn visit_none(&mut self) -> Self::Output;

    /// A leaf. `Display` gives its text form, and `downcast_ref` the value.
    fn visit_value(&mut self, value: Ref<'a>) -> Self::Output;

    /// A list.
    fn visit_list(&mut self, elements: Parts<'a, Ref<'a>>) -> Self::Output;

    /// A set, sorted unless it has an order of its own. By default it is visited as a list.
    fn visit_set(&mut self, members: Parts<'a, Ref<'a>>) -> Self::Output {
        self.visit_list(members)
    }

    /// A map, sorted by key unless it has an order of its own.
    fn visit_map(&mut self, entries: Parts<'a, (Ref<'a>, Ref<'a>)>) -> Self::Output;

    /// A struct, a tuple or the active variant of an enum.
    fn visit_bean(&mut self, bean: BeanRef<'a>) -> Self::Output;
}

/// Calls the method of `visitor` that fits `value`, which is a `&T` or a [`Ref`].
///
/// ```
/// use beans::{BeanRef, ModelVisitor, Parts, Ref};
///
/// struct Width;
///
/// impl<'a> ModelVisitor<'a> for Width {
///     type Output = usize;
///
///     fn visit_none(&mut self) -> usize { 0 }
///     fn visit_value(&mut self, _value: Ref<'a>) -> usize { 0 }
///     fn visit_list(&mut self, elements: Parts<'a, Ref<'a>>) -> usize { elements.len() }
///     fn visit_map(&mut self, entries: Parts<'a, (Ref<'a>, Ref<'a>)>) -> usize { entries.len() }
///     fn visit_bean(&mut self, bean: BeanRef<'a>) -> usize { bean.properties().len() }
/// }
///
/// assert_eq!(beans::visit(&Some(4..9), &mut Width), 2);
/// ```
pub fn visit<'a, V: ModelVisitor<'a> + ?Sized>(
    value: impl Into<Ref<'a>>,
    visitor: &mut V,
) -> V::Output {
    let value = value.into().present();
    match value.view().shape() {
        Shape::None | Shape::Some(_) => visitor.visit_none(),
        Shape::Leaf(_) => visitor.visit_value(value),
        Shape::List(_) => visitor.visit_list(Parts::new(value.parts())),
        Shape::Map(set) if set.is_set() => visitor.visit_set(Parts::new(value.parts())),
        Shape::Map(_) => {
            let mut parts = value.parts().into_iter();
            visitor.visit_map(Parts::new(
                iter::from_fn(|| parts.next().zip(parts.next())).collect(),
            ))
        }
        Shape::Bean(_) => visitor.visit_bean(BeanRef(value)),
    }
}

/// A struct, a tuple or a variant, as a [`ModelVisitor`] sees it.
#[derive(Clone, Debug)]
pub struct BeanRef<'a>(Ref<'a>);

impl<'a> BeanRef<'a> {
    fn view(&self) -> BeanView<'_> {
        match self.0.view().shape() {
            Shape::Bean(bean) => bean,
            _ => unreachable!("`visit` has seen that it is a bean"),
        }
    }

    /// The name of the struct or enum. It is empty for a tuple and for a document's unnamed object.
    pub fn type_name(&self) -> &str {
        self.view().type_name()
    }

    /// The name of the variant, if it is an enum.
    pub fn variant(&self) -> Option<&str> {
        self.view().variant().map(|variant| variant.name)
    }

    /// The bean itself.
    pub fn value(&self) -> Ref<'a> {
        self.0.clone()
    }

    /// The stored properties in order. A tuple's are named `0`, `1` and so on.
    pub fn properties(&self) -> impl ExactSizeIterator<Item = PropertyRef<'a>> + use<'a> {
        let bean = self.clone();
        let values = self.0.parts().into_iter().enumerate();
        values.map(move |(index, value)| PropertyRef {
            bean: bean.clone(),
            index,
            value,
        })
    }
}

/// One property of a [`BeanRef`], and its value.
#[derive(Clone)]
pub struct PropertyRef<'a> {
    bean: BeanRef<'a>,
    index: usize,
    value: Ref<'a>,
}

impl<'a> PropertyRef<'a> {
    fn has(&self, flag: Flags) -> bool {
        self.bean.view().flags(self.index).has(flag)
    }

    /// Its name.
    pub fn name(&self) -> &str {
        self.bean.view().name(self.index)
    }

    /// Its value.
    pub fn value(&self) -> Ref<'a> {
        self.value.clone()
    }

    /// Its description, with its doc and annotations. A property of a `Value` has none.
    pub fn meta(&self) -> Option<&MetaProperty> {
        self.bean.view().meta_property(self.index)
    }

    /// Whether it identifies its bean in a list.
    pub fn is_id(&self) -> bool {
        self.has(Flags::ID)
    }

    /// Whether `equal`, `compare`, `hash` and `diff` leave it out.
    pub fn is_ignored(&self) -> bool {
        self.has(Flags::IGNORE)
    }

    /// Whether its value is to be shown as `***`.
    pub fn is_secret(&self) -> bool {
        self.has(Flags::SECRET)
    }

    /// Whether it is never changed after its bean is made.
    pub fn is_read_only(&self) -> bool {
        self.has(Flags::READ_ONLY)
    }
}

impl fmt::Debug for PropertyRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.is_secret() {
            true => write!(f, "{}: {MASK}", self.name()),
            false => write!(f, "{}: {:?}", self.name(), self.value),
        }
    }
}
