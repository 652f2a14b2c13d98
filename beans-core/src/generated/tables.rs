//! The parts of a derived model.

use alloc::boxed::Box;
use core::any::{Any, TypeId};
use core::marker::PhantomData;

use crate::Modeled;
use crate::lockstep::Same;
use crate::model::{
    Access, BeanSpec, Fields, Flags, Form, MetaBean, MetaProperty, Mismatch, Model, ModelRef,
    PropertySpec, Shared, Slot, Structure, cast, cast_mut, clone_to, lend,
};

/// The model of a struct or an enum.
pub const fn bean_model<B: Modeled + Fields>(mut meta: MetaBean) -> Model {
    if meta.spec.variant_of.is_none() {
        meta.lend = Some(lend::<B>(meta.stored));
    }
    own_model::<B>(Structure::Bean(meta))
}

/// The model of a type whose `equal` is compiled for it.
pub(crate) const fn own_model<T: Modeled>(structure: Structure) -> Model {
    Model::new::<T>(structure, Some(same::<T>))
}

fn same<T: Modeled>(a: &dyn Any, b: &dyn Any) -> Mismatch {
    cast::<T>(a).__walk::<Same>(cast(b))
}

/// The meta-bean of a struct, an enum or a variant. The first `stored` properties are fields and
/// the rest are derived.
pub const fn meta_bean(
    mut spec: BeanSpec,
    properties: &'static [MetaProperty],
    stored: usize,
) -> MetaBean {
    if !cfg!(feature = "serde") {
        spec.names = &[];
    }
    MetaBean {
        spec,
        form: Form::new(spec.style, spec.version, spec.form),
        properties: Shared::Static(properties),
        stored,
        flags: Flags::of_any(properties.split_at(stored).0),
        lend: None,
        custom: None,
    }
}

/// What a property without attributes has.
pub const PLAIN: &PropertySpec = &PropertySpec::PLAIN;

/// The property for the field that [`Fields`] gives at `index`.
pub const fn field<B: Fields>(
    index: usize,
    name: &'static str,
    doc: &'static str,
    model: fn() -> &'static Model,
    spec: &'static PropertySpec,
) -> MetaProperty {
    MetaProperty {
        name,
        doc,
        flags: spec.flags,
        owner: TypeId::of::<B>(),
        model: ModelRef::Static(model),
        access: Access::Field {
            owner: super::model_cell::table::<B>,
            index,
            get: get_field::<B>,
            get_mut: get_field_mut::<B>,
        },
        spec: Shared::Static(spec),
    }
}

fn get_field<B: Fields>(bean: &dyn Any, index: usize) -> Option<&dyn Any> {
    cast::<B>(bean).__field(index)
}

fn get_field_mut<B: Fields>(bean: &mut dyn Any, index: usize) -> Option<&mut dyn Any> {
    cast_mut::<B>(bean).__field_mut(index)
}

/// The derived property number `INDEX`.
pub const fn derived<B: Any + crate::query::Derives<T, INDEX>, T: Any, const INDEX: usize>(
    name: &'static str,
    model: fn() -> &'static Model,
) -> MetaProperty {
    MetaProperty {
        name,
        doc: "",
        flags: Flags::READ_ONLY,
        owner: TypeId::of::<B>(),
        model: ModelRef::Static(model),
        access: Access::Derived(|bean| Box::new(cast::<B>(bean).__derive())),
        spec: Shared::Static(PLAIN),
    }
}

/// Finds out whether `T` is `Clone` without requiring it: with [`IfClone`] and [`IfNotClone`] in
/// scope, `(&Probe::<T>::NEW).__clone_to(value, slot)` is a `BeanSpec::clone`.
pub struct Probe<T>(PhantomData<T>);

impl<T> Probe<T> {
    /// The probe.
    pub const NEW: Self = Self(PhantomData);
}

/// The method that [`Probe`] finds first.
pub trait IfClone {
    /// Fills `slot` with a clone.
    fn __clone_to(&self, value: &dyn Any, slot: &mut dyn Slot) -> bool;
}

impl<T: Any + Clone> IfClone for Probe<T> {
    fn __clone_to(&self, value: &dyn Any, slot: &mut dyn Slot) -> bool {
        clone_to::<T>(value, slot)
    }
}

/// The method that [`Probe`] falls back on.
pub trait IfNotClone {
    /// Does nothing.
    fn __clone_to(&self, _value: &dyn Any, _slot: &mut dyn Slot) -> bool {
        false
    }
}

impl<T> IfNotClone for &Probe<T> {}
