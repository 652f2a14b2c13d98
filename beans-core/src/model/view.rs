//! A value in flight: what every algorithm takes.

use core::any::{Any, TypeId};

use super::{BeanView, LeafView, ListView, MapView, Model, Shape, Slot, Structure, Style};
use crate::Modeled;

/// A borrowed value and its model.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub(crate) value: &'a dyn Any,
    pub(crate) model: &'a Model,
}

/// A mutably borrowed value and its model.
pub struct ViewMut<'a> {
    pub(crate) value: &'a mut dyn Any,
    pub(crate) model: &'a Model,
}

impl<'a> ViewMut<'a> {
    /// Pairs a value with the model of its type.
    #[inline]
    pub fn new(value: &'a mut dyn Any, model: &'a Model) -> Self {
        Self { value, model }
    }

    /// The same, for a shorter time.
    #[inline]
    pub(crate) fn reborrow(&mut self) -> ViewMut<'_> {
        ViewMut::new(self.value, self.model)
    }

    /// The value, for reading.
    #[inline]
    pub fn view(&self) -> View<'_> {
        View::new(self.value, self.model)
    }
}

impl<'a> View<'a> {
    /// Pairs a value with the model of its type.
    #[inline]
    pub fn new(value: &'a dyn Any, model: &'a Model) -> Self {
        Self { value, model }
    }

    /// Pairs a value with its own model.
    #[inline]
    pub fn of<T: Modeled>(value: &'a T) -> Self {
        Self::new(value, T::model())
    }

    /// The value in a slot, if there is one.
    #[inline]
    pub fn in_slot(slot: &'a dyn Slot, model: &'a Model) -> Option<Self> {
        slot.value().map(|value| Self::new(value, model))
    }

    /// The value.
    #[inline]
    pub fn any(self) -> &'a dyn Any {
        self.value
    }

    /// The model.
    #[inline]
    pub fn model(self) -> &'a Model {
        self.model
    }

    /// What the value is, seen through pointers, `transparent` newtypes and `Value`.
    #[inline]
    pub fn shape(self) -> Shape<'a> {
        self.common_shape().unwrap_or_else(|| self.any_shape())
    }

    /// The shape of a leaf, a list or a struct with named fields, which takes no call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn common_shape(self) -> Option<Shape<'a>> {
        let Self { value, model } = self;
        match &model.structure {
            Structure::Leaf(leaf) => Some(Shape::Leaf(LeafView { value, leaf })),
            Structure::List(list) => Some(Shape::List(ListView { value, list })),
            Structure::Bean(meta) if meta.style() == Style::Named => {
                Some(Shape::Bean(BeanView::Typed {
                    value,
                    meta,
                    active: meta,
                }))
            }
            _ => None,
        }
    }

    fn any_shape(self) -> Shape<'a> {
        let mut view = self;
        loop {
            let Self { value, model } = view;
            view = match &model.structure {
                Structure::Leaf(leaf) => return Shape::Leaf(LeafView { value, leaf }),
                Structure::List(list) => return Shape::List(ListView { value, list }),
                Structure::Map(map) => return Shape::Map(MapView { value, map }),
                Structure::Dynamic(dynamic) => return (dynamic.shape)(value),
                Structure::Optional(option) => {
                    return option.ops.get(value).map_or(Shape::None, |inner| {
                        Shape::Some(Self::new(inner, option.inner()))
                    });
                }
                Structure::Bean(meta) if meta.style() != Style::Transparent => {
                    return Shape::Bean(BeanView::typed(value, meta));
                }
                Structure::Bean(_) | Structure::Pointer(_) => match view.unwrapped() {
                    Some(inner) => inner,
                    None => return Shape::None,
                },
            };
        }
    }

    /// As [`shape`](Self::shape), and through `Some` as well. It gives [`Shape::Some`] only for a
    /// `Some` that holds nothing but `None` in the end, which has to differ from `None`.
    #[inline]
    pub fn present(self) -> Shape<'a> {
        self.common_shape().unwrap_or_else(|| self.any_present())
    }

    fn any_present(self) -> Shape<'a> {
        let outer = self.any_shape();
        let mut shape = outer;
        while let Shape::Some(inner) = shape {
            shape = inner.shape();
        }
        match shape {
            Shape::None => outer,
            shape => shape,
        }
    }

    /// The bean that is [`present`](Self::present), if one is.
    #[inline]
    pub(crate) fn as_bean(self) -> Option<BeanView<'a>> {
        match self.present() {
            Shape::Bean(bean) => Some(bean),
            _ => None,
        }
    }

    /// What a pointer or a `transparent` newtype holds.
    pub fn unwrapped(self) -> Option<Self> {
        match &self.model.structure {
            Structure::Pointer(pointer) => {
                Some(Self::new(pointer.ops.get(self.value)?, pointer.inner()))
            }
            Structure::Bean(meta) if meta.style() == Style::Transparent => {
                meta.stored()[0].read(self.value)?.borrowed()
            }
            _ => None,
        }
    }

    /// One step through something that paths do not name: a pointer, a `transparent` newtype,
    /// `Some`, or a variant that holds one value.
    pub fn inner(self) -> Option<Self> {
        self.unwrapped().or_else(|| match self.shape() {
            Shape::Some(inner) => Some(inner),
            Shape::Bean(bean) => bean.payload(),
            _ => None,
        })
    }

    /// The first value of a type among this one and those that `step` leads to.
    #[inline]
    pub(crate) fn find_type(self, id: TypeId, step: fn(Self) -> Option<Self>) -> Option<Self> {
        core::iter::successors(Some(self), |view| step(*view))
            .find(|view| view.model.described_type() == id)
    }

    /// The first `T` among this value and those that `step` leads to, also inside a `Value`.
    #[inline]
    pub(crate) fn downcast<T: Any>(self, step: fn(Self) -> Option<Self>) -> Option<&'a T> {
        let mut view = self;
        loop {
            if let Some(found) = view.value.downcast_ref() {
                return Some(found);
            }
            if let Structure::Dynamic(dynamic) = &view.model.structure
                && let Some(found) = (dynamic.contents)(view.value).downcast_ref()
            {
                return Some(found);
            }
            view = step(view)?;
        }
    }
}
