//! The steps that a type alone decides: to a struct's field, to an element, into an option or a
//! pointer. They are most steps of most paths, and need none of what [`locate`](super::locate)
//! does for variants, keys and errors. Whatever they cannot do is left to that.

use core::any::Any;

use crate::model::{Access, ListOps, Model, Structure, Style, View, WrapperOps};
use crate::path::{Parser, Plain};

#[derive(Clone, Copy)]
pub(super) enum Jump<'m> {
    Field(fn(&dyn Any, usize) -> Option<&dyn Any>, usize),
    Element(&'m dyn ListOps, usize),
    Inner(&'m dyn WrapperOps),
}

impl<'m> Jump<'m> {
    /// Gives `take` the jumps that make up `step`, and returns the model at which they arrive.
    #[inline(always)]
    pub(super) fn plan(
        mut model: &'m Model,
        step: Plain<'_>,
        mut take: impl FnMut(Self) -> Option<()>,
    ) -> Option<&'m Model> {
        loop {
            match (model.structure(), step) {
                (Structure::Bean(meta), Plain::Name(name)) if meta.style() == Style::Named => {
                    let property = meta.property(name)?;
                    let Access::Field { get, index, .. } = property.access else {
                        return None;
                    };
                    take(Self::Field(get, index))?;
                    return Some(property.model());
                }
                (Structure::List(list), Plain::Index(index)) => {
                    take(Self::Element(&*list.ops, index))?;
                    return Some(list.element());
                }
                (Structure::Optional(wrapper) | Structure::Pointer(wrapper), _) => {
                    take(Self::Inner(wrapper.ops))?;
                    model = wrapper.inner();
                }
                _ => return None,
            }
        }
    }

    #[inline]
    pub(super) fn take(self, value: &dyn Any) -> Option<&dyn Any> {
        match self {
            Self::Field(get, index) => get(value, index),
            Self::Element(list, index) => list.get(value, index),
            Self::Inner(wrapper) => wrapper.get(value),
        }
    }
}

/// Takes the parser's steps for as long as they are jumps. `field_named` finds a field of the root
/// and its place with no search and no call, if the root's type is known.
#[inline(always)]
pub(super) fn jump_along<'a>(
    mut view: View<'a>,
    field_named: impl FnOnce(&str) -> Option<(usize, &'a dyn Any)>,
    parser: &mut Parser<'_>,
) -> View<'a> {
    let mut ahead = *parser;
    if let Some(Plain::Name(name)) = ahead.plain()
        && let Some((index, field)) = field_named(name)
        && let Structure::Bean(meta) = view.model.structure()
        && let Some(property) = meta.properties.get(index)
    {
        (view, *parser) = (View::new(field, property.model()), ahead);
    }
    ahead = *parser;
    while !ahead.is_done()
        && let Some(step) = ahead.plain()
    {
        let mut value = view.value;
        let Some(model) = Jump::plan(view.model, step, |jump| {
            jump.take(value).map(|part| value = part)
        }) else {
            break;
        };
        (view, *parser) = (View::new(value, model), ahead);
    }
    view
}
