//! Describes a bean a property at a time.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::{Any, TypeId};
use core::convert::Infallible;
use core::fmt::{self, Display};
use core::marker::PhantomData;

use super::construct::{self, Refusal};
use super::property::{Getter, Settable, Setter};
use super::{Arguments, ModelOf, assert_distinct};
use crate::Modeled;
use crate::build::words;
use crate::error::Violation;
use crate::model::{
    Access, BeanSpec, CustomAccess, CustomBean, Flags, Form, MetaBean, MetaProperty, Model,
    ModelRef, PropertySpec, Shared, Structure, cast, clone_to, put,
};

/// The model of a bean while it is being described. [`Model::bean`] starts one.
///
/// `Last` is `(V,)` just after a property of type `V` was added, and setters and attributes then
/// apply to that property. `into()` forgets it, for adding properties in a loop.
///
/// ```
/// use beans::Model;
/// use std::net::{Ipv4Addr, SocketAddrV4};
///
/// let socket = Model::bean::<SocketAddrV4>("Socket")
///     .property("ip", SocketAddrV4::ip)
///     .computed("port", SocketAddrV4::port)
///     .setter(SocketAddrV4::set_port)
///     .constructor(|given| Ok(SocketAddrV4::new(given.take("ip")?, given.take("port")?)))
///     .validate(|socket| if socket.port() > 0 { Ok(()) } else { Err("needs a port") })
///     .build();
///
/// let mut local = SocketAddrV4::new(Ipv4Addr::LOCALHOST, 80);
/// socket.set_str(&mut local, "port", "8080")?;
/// assert!(socket.set(&mut local, "port", 0).is_err());
/// assert_eq!(local.port(), 8080);
/// # Ok::<(), beans::Error>(())
/// ```
#[must_use = "a model is made by `build`"]
pub struct BeanModel<T, Last = ()> {
    draft: Draft,
    types: PhantomData<fn(T, Last) -> T>,
}

struct Draft {
    spec: BeanSpec,
    custom: CustomBean,
    properties: Vec<DraftProperty>,
}

struct DraftProperty {
    name: &'static str,
    doc: &'static str,
    spec: PropertySpec,
    model: ModelRef,
    access: Arc<dyn CustomAccess>,
    has_setter: bool,
}

impl Model {
    /// Starts the model of a bean that is called `name` in documents and messages.
    pub fn bean<T: Any>(name: &'static str) -> BeanModel<T> {
        BeanModel::of(Draft {
            spec: BeanSpec {
                name,
                ..BeanSpec::PLAIN
            },
            custom: CustomBean::of::<T>(),
            properties: Vec::new(),
        })
    }
}

impl<T: Any, Last> BeanModel<T, Last> {
    fn of(draft: Draft) -> Self {
        Self {
            draft,
            types: PhantomData,
        }
    }

    /// Adds a property that `get` borrows from the bean.
    pub fn property<V: Modeled>(
        self,
        name: &'static str,
        get: impl Fn(&T) -> &V + Send + Sync + 'static,
    ) -> BeanModel<T, (V,)> {
        self.property_with(name, get, Model::of())
    }

    /// As [`property`](Self::property), with a model of its own.
    pub fn property_with<V: Any>(
        self,
        name: &'static str,
        get: impl Fn(&T) -> &V + Send + Sync + 'static,
        model: ModelOf<V>,
    ) -> BeanModel<T, (V,)> {
        self.add(name, Getter::Borrows(Box::new(get)), model)
    }

    /// Adds a property that `get` computes each time that it is read. It is compared and stored
    /// like any other.
    pub fn computed<V: Modeled>(
        self,
        name: &'static str,
        get: impl Fn(&T) -> V + Send + Sync + 'static,
    ) -> BeanModel<T, (V,)> {
        self.computed_with(name, get, Model::of())
    }

    /// As [`computed`](Self::computed), with a model of its own.
    pub fn computed_with<V: Any>(
        self,
        name: &'static str,
        get: impl Fn(&T) -> V + Send + Sync + 'static,
        model: ModelOf<V>,
    ) -> BeanModel<T, (V,)> {
        self.add(name, Getter::Computes(Box::new(get)), model)
    }

    fn add<V: Any>(
        mut self,
        name: &'static str,
        getter: Getter<T, V>,
        model: ModelOf<V>,
    ) -> BeanModel<T, (V,)> {
        self.draft.properties.push(DraftProperty {
            name,
            doc: "",
            spec: PropertySpec::PLAIN,
            model: model.link,
            access: Arc::new(getter),
            has_setter: false,
        });
        BeanModel::of(self.draft)
    }

    /// Says how to make the bean from the values of its properties, so that it can be read from a
    /// document or a `Value`. An error of the constructor's is a violation; it is masked if the
    /// bean holds a secret. So is a value that it does not take, unless the bean gives that value all
    /// the same, as a computed property does.
    pub fn constructor(
        mut self,
        construct: impl Fn(&mut Arguments<'_>) -> Result<T, Refusal> + Send + Sync + 'static,
    ) -> BeanModel<T> {
        let name = self.draft.spec.name;
        self.draft.custom.construct = Some(Box::new(move |out, properties, slots| {
            construct::call(&construct, name, properties, slots).map(|bean| put(out, bean))
        }));
        BeanModel::of(self.draft)
    }

    /// Adds a check that runs whenever the bean is made or changed. Of several, the first that
    /// fails is reported.
    pub fn validate<E: Display>(
        self,
        check: impl Fn(&T) -> Result<(), E> + Send + Sync + 'static,
    ) -> BeanModel<T> {
        self.check(move |bean| {
            Vec::from_iter(check(bean).err().map(|why| Violation::uncoded(words(&why))))
        })
    }

    /// As [`validate`](Self::validate), for a check that gives [`Violation`]s with codes and places.
    /// The bean passes if there are none.
    ///
    /// ```
    /// use beans::{Model, Violation};
    ///
    /// let stay = Model::bean::<(u32, u32)>("Stay")
    ///     .property("from", |stay| &stay.0)
    ///     .property("until", |stay| &stay.1)
    ///     .check(|(from, until)| match from < until {
    ///         true => vec![],
    ///         false => vec![Violation::new("too_early", "must be after the start").at("until")],
    ///     })
    ///     .build();
    ///
    /// let error = stay.validate(&(3, 1)).unwrap_err();
    /// assert_eq!(error.violations()[0].code(), "too_early");
    /// ```
    pub fn check(
        mut self,
        check: impl Fn(&T) -> Vec<Violation> + Send + Sync + 'static,
    ) -> BeanModel<T> {
        let check = move |bean: &dyn Any| Some(check(cast(bean))).filter(|all| !all.is_empty());
        self.draft.custom.checks.push(Box::new(check));
        BeanModel::of(self.draft)
    }

    /// Makes `set` refuse to enter the bean. `with` and patches change it through its setters, or
    /// else call its constructor once for each property that changes.
    pub fn immutable(mut self) -> BeanModel<T> {
        self.draft.spec.immutable = true;
        BeanModel::of(self.draft)
    }

    /// Copies the bean with `Clone` where a copy is needed, as in a shared `Rc`. Otherwise the
    /// constructor makes the copy, from the properties alone.
    pub fn cloneable(mut self) -> BeanModel<T>
    where
        T: Clone,
    {
        self.draft.spec.clone = Some(clone_to::<T>);
        BeanModel::of(self.draft)
    }

    /// Makes the model. A property with no setter is read-only, unless the bean is
    /// [`immutable`](Self::immutable) and has a constructor.
    ///
    /// # Panics
    ///
    /// If two properties have the same name or alias.
    #[track_caller]
    pub fn build(self) -> ModelOf<T> {
        ModelOf::new(Structure::Bean(self.draft.finish(TypeId::of::<T>())))
    }
}

impl<T: Any> BeanModel<T> {
    /// Describes the bean.
    pub fn doc(mut self, doc: &'static str) -> Self {
        self.draft.spec.doc = doc;
        self
    }
}

/// What applies to the property that was added last.
impl<T: Any, V: Any> BeanModel<T, (V,)> {
    fn last(mut self, change: impl FnOnce(&mut DraftProperty)) -> Self {
        self.draft.properties.last_mut().map(change);
        self
    }

    fn flag(self, flag: Flags) -> Self {
        self.last(|property| property.spec.flags = property.spec.flags.union(flag))
    }

    fn settable(self, setter: Setter<T, V>) -> Self {
        self.last(|property| {
            let getter = property.access.clone();
            property.access = Arc::new(Settable { getter, setter });
            property.has_setter = true;
        })
    }

    /// Lets the property be changed in place, where `get_mut` finds it.
    pub fn mutable(self, get_mut: impl Fn(&mut T) -> &mut V + Send + Sync + 'static) -> Self {
        self.settable(Setter::Lends(Box::new(get_mut)))
    }

    /// Lets the property be changed by `set`, which is given a changed copy. A refused change is
    /// taken back by setting the old value, so setting what the getter gave must restore the bean.
    pub fn setter(self, set: impl Fn(&mut T, V) + Send + Sync + 'static) -> Self
    where
        V: Clone,
    {
        self.try_setter(move |bean, value| {
            set(bean, value);
            Ok::<(), Infallible>(())
        })
    }

    /// As [`setter`](Self::setter), for one that can refuse a value and then changes nothing. Its
    /// error is a violation.
    pub fn try_setter<E: Display>(
        self,
        set: impl Fn(&mut T, V) -> Result<(), E> + Send + Sync + 'static,
    ) -> Self
    where
        V: Clone,
    {
        let set = move |bean: &mut T, value| set(bean, value).map_err(|why| words(&why));
        self.settable(Setter::Stores(Box::new(set), V::clone))
    }

    /// The property identifies its bean in a list.
    pub fn id(self) -> Self {
        self.flag(Flags::ID)
    }

    /// The property is shown as `***`.
    pub fn secret(self) -> Self {
        self.flag(Flags::SECRET)
    }

    /// The property is left out of `equal`, `compare`, `hash` and `diff`.
    pub fn ignore(self) -> Self {
        self.flag(Flags::IGNORE)
    }

    /// The property is given to the constructor and never changed after.
    pub fn read_only(self) -> Self {
        self.flag(Flags::READ_ONLY)
    }

    /// The property is shown to clients and never set by them, as by `#[bean(server_owned)]`.
    pub fn server_owned(self) -> Self {
        self.flag(Flags::SERVER_OWNED)
    }

    /// The property takes `V::default()` where a document or a builder leaves it out.
    pub fn or_default(self) -> Self
    where
        V: Default,
    {
        self.last(|property| property.spec.default = Some(|slot| put(slot, V::default())))
    }

    /// Gives the property's older names, which lookups, paths and readers accept too.
    pub fn aliases(self, aliases: &'static [&'static str]) -> Self {
        self.last(|property| property.spec.aliases = aliases)
    }

    /// Describes the property.
    pub fn doc(self, doc: &'static str) -> Self {
        self.last(|property| property.doc = doc)
    }
}

impl Draft {
    #[track_caller]
    fn finish(self, owner: TypeId) -> MetaBean {
        let mut names: Vec<&str> = Vec::new();
        for property in &self.properties {
            names.push(property.name);
            names.extend(property.spec.aliases);
        }
        assert_distinct(self.spec.name, "properties", names);
        let is_rebuilt = self.spec.immutable && self.custom.construct.is_some();
        let finish = |draft: DraftProperty| {
            // The spec keeps only what was declared.
            let implied = match draft.has_setter || is_rebuilt {
                true => Flags::NONE,
                false => Flags::READ_ONLY,
            };
            MetaProperty {
                name: draft.name,
                doc: draft.doc,
                flags: draft.spec.flags.union(implied),
                owner,
                model: draft.model,
                access: Access::Custom(draft.access),
                spec: Shared::Counted(Arc::new(draft.spec)),
            }
        };
        let properties: Arc<[_]> = self.properties.into_iter().map(finish).collect();
        MetaBean {
            lend: None,
            spec: self.spec,
            form: Form::new(self.spec.style, self.spec.version, self.spec.form),
            stored: properties.len(),
            flags: Flags::of_any(&properties),
            properties: Shared::Counted(properties),
            custom: Some(Arc::new(self.custom)),
        }
    }
}

impl<T: Any, V> From<BeanModel<T, (V,)>> for BeanModel<T> {
    fn from(model: BeanModel<T, (V,)>) -> Self {
        Self::of(model.draft)
    }
}

impl<T, Last> fmt::Debug for BeanModel<T, Last> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<&str> = self.draft.properties.iter().map(|p| p.name).collect();
        f.debug_struct("BeanModel")
            .field("name", &self.draft.spec.name)
            .field("properties", &names)
            .finish()
    }
}
