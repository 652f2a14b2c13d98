//! Describes an enum a variant at a time.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::any::{Any, TypeId};
use core::fmt;

use super::unlisted::Unlisted;
use super::{ModelOf, assert_distinct};
use crate::Modeled;
use crate::error::Result;
use crate::generated::meta_bean;
use crate::model::{
    Access, BeanSpec, CustomAccess, CustomBean, Flags, MetaBean, MetaProperty, Model, ModelRef,
    Modify, Owned, PropertySpec, Ref, Shared, Slot, Structure, Style, View, cast, cast_mut, put,
    take,
};

/// The model of an enum while it is being described. [`Model::enumeration`] starts one.
///
/// A variant holds one value or none. For several, hold a tuple or a bean.
///
/// ```
/// use beans::Model;
/// use std::task::Poll;
///
/// let poll = Model::enumeration::<Poll<u32>>("Poll")
///     .unit("Pending", || Poll::Pending, Poll::is_pending)
///     .variant("Ready", Poll::Ready, |poll| match poll {
///         Poll::Ready(number) => Some(number),
///         Poll::Pending => None,
///     })
///     .build();
///
/// let ready = poll.read(&beans::Value::of(&poll.view(&Poll::Ready(7))))?;
/// assert_eq!(poll.display(&ready).to_string(), "Ready(7)");
/// assert!(poll.compare(&Poll::Pending, &ready).is_lt());
/// # Ok::<(), beans::Error>(())
/// ```
#[must_use = "a model is made by `build`"]
pub struct EnumModel<T> {
    pub(super) spec: BeanSpec,
    variants: Vec<(MetaBean, Test)>,
    /// The view of a value that is of no listed variant, if it has one.
    pub(super) unlisted: Option<fn(&T) -> View<'_>>,
}

/// Whether a value is of one variant.
type Test = Box<dyn Fn(&dyn Any) -> bool + Send + Sync>;

type Get<T, V> = dyn Fn(&T) -> Option<&V> + Send + Sync;
type GetMut<T, V> = dyn Fn(&mut T) -> Option<&mut V> + Send + Sync;

/// The one value of a variant.
pub(super) struct Payload<T, V> {
    pub(super) make: Box<dyn Fn(V) -> T + Send + Sync>,
    pub(super) get: Box<Get<T, V>>,
    /// Where this gives nothing, the variant is made anew around a changed copy.
    pub(super) get_mut: Box<GetMut<T, V>>,
}

impl Model {
    /// Starts the model of an enum that is called `name` in documents and messages.
    pub fn enumeration<T: Any>(name: &'static str) -> EnumModel<T> {
        EnumModel {
            spec: BeanSpec {
                name,
                style: Style::Enum,
                ..BeanSpec::PLAIN
            },
            variants: Vec::new(),
            unlisted: None,
        }
    }
}

impl<T: Any> EnumModel<T> {
    /// Adds a variant that holds nothing. `make` makes it, and `is` tells it from the others.
    pub fn unit(
        self,
        name: &'static str,
        make: impl Fn() -> T + Send + Sync + 'static,
        is: impl Fn(&T) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.add(
            name,
            None,
            move |_| Some(make()),
            Box::new(move |value| is(cast(value))),
        )
    }

    /// Adds a variant that holds one value. `make` wraps that, and `get` finds it if the enum is of
    /// this variant. A change inside the value is made to a copy, which is wrapped again.
    pub fn variant<V: Modeled>(
        self,
        name: &'static str,
        make: impl Fn(V) -> T + Send + Sync + 'static,
        get: impl Fn(&T) -> Option<&V> + Send + Sync + 'static,
    ) -> Self {
        self.variant_with(name, make, get, Model::of())
    }

    /// As [`variant`](Self::variant), with a model of its own for the value.
    pub fn variant_with<V: Any>(
        self,
        name: &'static str,
        make: impl Fn(V) -> T + Send + Sync + 'static,
        get: impl Fn(&T) -> Option<&V> + Send + Sync + 'static,
        model: ModelOf<V>,
    ) -> Self {
        let payload = Payload {
            make: Box::new(make),
            get: Box::new(get),
            get_mut: Box::new(|_| None),
        };
        self.holding(name, payload, model)
    }

    /// Gives the older names of the variant that was added last, which readers accept too.
    pub fn aliases(mut self, aliases: &'static [&'static str]) -> Self {
        if let Some((last, _)) = self.variants.last_mut() {
            last.spec.aliases = aliases;
        }
        self
    }

    /// Makes the model. Unlike the rest of a model, its variants are never freed, so make it once.
    ///
    /// A value is of the first variant that finds it. One that none finds is equal to every other
    /// such value, and writers refuse it.
    ///
    /// # Panics
    ///
    /// If two variants have the same name or alias.
    #[track_caller]
    pub fn build(self) -> ModelOf<T> {
        let Self {
            mut spec,
            variants,
            unlisted,
        } = self;
        let (variants, tests): (Vec<MetaBean>, Vec<Test>) = variants.into_iter().unzip();
        let aliases = variants
            .iter()
            .flat_map(|variant| variant.spec.aliases)
            .copied();
        let names: Vec<&str> = variants.iter().map(MetaBean::name).chain(aliases).collect();
        assert_distinct(spec.name, "variants", names.clone());
        (spec.names, spec.variants) = (names.leak(), variants.leak());
        let other = Unlisted {
            owner: spec.name,
            view: unlisted,
        };
        let other = property::<T>(Arc::new(Itself), other.into_model(), Flags::READ_ONLY);
        let other: &'static MetaBean =
            Box::leak(Box::new(variant("Unlisted", tests.len(), Some(other))));
        let variant_of = move |value: &dyn Any| {
            tests
                .iter()
                .position(|is| is(value))
                .map_or(other, |at| &spec.variants[at])
        };
        let mut meta = meta_bean(spec, &[], 0);
        meta.custom = Some(Arc::new(CustomBean {
            variant_of: Some(Box::new(variant_of)),
            ..CustomBean::of::<T>()
        }));
        ModelOf::new(Structure::Bean(meta))
    }

    pub(super) fn holding<V: Any>(
        self,
        name: &'static str,
        payload: Payload<T, V>,
        model: ModelOf<V>,
    ) -> Self {
        let payload = Arc::new(payload);
        let (maker, finder) = (payload.clone(), payload.clone());
        self.add(
            name,
            Some(property::<T>(payload, model.link, Flags::NONE)),
            move |slots| take(&mut **slots.first_mut()?).map(&maker.make),
            Box::new(move |value| finder.is_in(value)),
        )
    }

    fn add(
        mut self,
        name: &'static str,
        payload: Option<MetaProperty>,
        make: impl Fn(&mut [Owned]) -> Option<T> + Send + Sync + 'static,
        test: Test,
    ) -> Self {
        let construct = move |out: &mut dyn Slot, _: &[MetaProperty], slots: &mut [Owned]| {
            if let Some(made) = make(slots) {
                put(out, made);
            }
            Ok(())
        };
        let mut variant = variant(name, self.variants.len(), payload);
        variant.custom = Some(Arc::new(CustomBean {
            construct: Some(Box::new(construct)),
            ..CustomBean::of::<T>()
        }));
        self.variants.push((variant, test));
        self
    }
}

fn variant(name: &'static str, position: usize, payload: Option<MetaProperty>) -> MetaBean {
    let style = if payload.is_some() {
        Style::Newtype
    } else {
        Style::Unit
    };
    let properties = payload.map_or(&[][..], |payload| vec![payload].leak());
    meta_bean(
        BeanSpec {
            name,
            style,
            position,
            ..BeanSpec::PLAIN
        },
        properties,
        properties.len(),
    )
}

fn property<T: Any>(access: Arc<dyn CustomAccess>, model: ModelRef, flags: Flags) -> MetaProperty {
    MetaProperty {
        name: "0",
        doc: "",
        flags,
        owner: TypeId::of::<T>(),
        model,
        access: Access::Custom(access),
        spec: Shared::Static(&PropertySpec::PLAIN),
    }
}

impl<T: Any, V: Any> CustomAccess for Payload<T, V> {
    fn is_lent(&self) -> bool {
        true
    }

    fn is_in(&self, bean: &dyn Any) -> bool {
        (self.get)(cast(bean)).is_some()
    }

    fn get<'a>(&self, bean: &'a dyn Any, model: &'a ModelRef) -> Ref<'a> {
        match (self.get)(cast(bean)) {
            Some(payload) => View::new(payload, model.get()).into(),
            None => unreachable!("`is_in` has found it"),
        }
    }

    fn modify(
        &self,
        bean: &mut dyn Any,
        meta: &MetaBean,
        index: usize,
        change: Modify<'_>,
    ) -> Result<()> {
        if let Some(payload) = (self.get_mut)(cast_mut(bean)) {
            return change(payload);
        }
        let model = &meta.active(bean).stored()[index].model;
        let mut copy = self.get(bean, model).view().copy()?;
        copy.value_mut().map_or(Ok(()), change)?;
        if let Some(changed) = take(&mut *copy) {
            *cast_mut(bean) = (self.make)(changed);
        }
        Ok(())
    }
}

/// The whole value, as the payload of the variant that stands for all unlisted ones.
struct Itself;

impl CustomAccess for Itself {
    fn is_lent(&self) -> bool {
        true
    }

    fn get<'a>(&self, bean: &'a dyn Any, model: &'a ModelRef) -> Ref<'a> {
        View::new(bean, model.get()).into()
    }

    fn modify(&self, bean: &mut dyn Any, _: &MetaBean, _: usize, change: Modify<'_>) -> Result<()> {
        change(bean)
    }
}

impl<T> fmt::Debug for EnumModel<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<&str> = self
            .variants
            .iter()
            .map(|(variant, _)| variant.name())
            .collect();
        f.debug_struct("EnumModel")
            .field("name", &self.spec.name)
            .field("variants", &names)
            .finish()
    }
}
