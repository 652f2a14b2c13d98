//! The values that a new bean is given before its body has a say.

use alloc::vec::Vec;

use beans_core::__private::formats::{BeanView, Flags, Owned, Structure, View};

use crate::{BeanBuilder, Error, MetaBean, MetaProperty, Model, Modeled, Result, Violation};

/// For the properties of one bean, and of whatever stands in its place in a document.
#[derive(Default)]
pub(super) struct Presets<'m>(pub(super) Vec<(&'m MetaProperty, Owned)>);

/// The builder that takes the presets of a `model`.
pub(super) fn builder(model: &'static Model) -> BeanBuilder<'static> {
    match model.bean_inside() {
        Some(meta) => meta.open_builder(),
        None => builder(<()>::model()),
    }
}

/// Whether the property says that no client changes it. That of a std type, or one that was modeled
/// with no setter, is read-only merely because its bean has to be made anew.
pub(super) fn is_fixed(meta: &MetaBean, property: &MetaProperty) -> bool {
    property.spec().flags.has(Flags::FIXED) && !meta.spec().is_std
}

impl<'m> Presets<'m> {
    pub(super) fn of_builder(builder: BeanBuilder<'m>) -> Result<Self> {
        let mut presets = Self::default();
        for (property, value) in builder.into_values() {
            match View::in_slot(&*value, property.model()) {
                Some(view) if property.is_flattened() && view.model().bean_inside().is_some() => {
                    presets.add(view, property.model(), &|_, _| true)?;
                }
                _ => presets.0.push((property, value)),
            }
        }
        Ok(presets)
    }

    /// The properties of a value that no client changes.
    pub(super) fn fixed_in(view: View<'_>, model: &'m Model) -> Result<Self> {
        let mut presets = Self::default();
        presets.add(view, model, &is_fixed).map(|()| presets)
    }

    fn add(
        &mut self,
        view: View<'_>,
        model: &'m Model,
        is_wanted: &dyn Fn(&MetaBean, &MetaProperty) -> bool,
    ) -> Result<()> {
        let meta = match (model.structure(), model.wrapped()) {
            (Structure::Bean(meta), _) => meta,
            (_, Some(held)) if let Some(inner) = view.inner() => {
                return self.add(inner, held, is_wanted);
            }
            _ => return Ok(()),
        };
        let (bean, active) = (BeanView::typed(view.any(), meta), meta.active(view.any()));
        for (index, property) in active.stored().iter().enumerate() {
            if is_wanted(meta, property) && !property.is_flattened() {
                self.0.push((property, bean.get(index).view().copy()?));
            } else if active.is_inline(property) {
                self.add(bean.get(index).view(), property.model(), is_wanted)?;
            }
        }
        Ok(())
    }

    /// Whether one of them breaks a rule of its property.
    #[cold]
    pub(super) fn are_to_blame(&self, error: &Error) -> bool {
        let breaks = |violation: &Violation, property: &MetaProperty| {
            violation.pointer().strip_prefix('/') == Some(property.key())
                && property.rules().any(|rule| rule.code() == violation.code())
        };
        let mut violations = error.violations().iter();
        violations.any(|violation| {
            self.0
                .iter()
                .any(|(property, _)| breaks(violation, property))
        })
    }

    /// The value for a property of this name and type.
    #[inline]
    pub(super) fn get<'p>(&'p self, property: &'p MetaProperty) -> Option<View<'p>> {
        let (_, value) = self.0.iter().find(|(own, _)| {
            own.name() == property.name()
                && own.model().described_type() == property.model().described_type()
        })?;
        View::in_slot(&**value, property.model())
    }
}
