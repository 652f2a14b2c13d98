//! Makes a new value of what a client gives. It inherits nothing.

use alloc::rc::Rc;
use alloc::vec::Vec;

use beans_core::__private::formats::{Absent, Flags, Properties, Structure, Target, View};

use super::faults;
use super::given::{Given, GivenBean, GivenKey, Maker};
use super::presets::Presets;
use super::read::{Client, repeats_id};
use super::request::Request;
use crate::json::read::Reader;
use crate::json_patch::shown::Removal;
use crate::{MetaBean, MetaProperty, Result};

type Preset<'p> = Option<&'p Presets<'p>>;

impl Request<'_> {
    pub(super) fn make(
        &self,
        mut target: Target<'_>,
        given: Given,
        presets: Preset<'_>,
    ) -> Result<()> {
        self.check_stack()?;
        let has_presets = presets.is_some_and(|presets| !presets.0.is_empty());
        let is_servers = |model| self.guards(model).flags.has(Flags::SERVER_OWNED);
        let made = match given {
            Given::Json(at) => {
                return Reader::with(self.json(at), Client::making(self, presets)).value(target);
            }
            Given::Faulty => Ok(()),
            Given::Made(made, maker)
                if !has_presets
                    && (matches!(maker, Maker::Default) || !is_servers(target.model())) =>
            {
                let model = target.model();
                let mut own = Rc::try_unwrap(made).or_else(|shared| {
                    View::in_slot(&**shared, model).map_or(Ok(model.new_slot()), View::copy)
                })?;
                target.reborrow().adopt(&mut |slot| {
                    own.exchange(slot);
                    Ok(())
                })
            }
            _ => self.make_of_parts(target.reborrow(), &given, presets),
        };
        match made {
            Err(error) if !error.is_fatal() => target.fail(error),
            Ok(()) if target.view().is_some_and(repeats_id) => target.object(faults::repeated_id()),
            made => return made,
        }
        Ok(())
    }

    fn make_of_parts(&self, target: Target<'_>, given: &Given, presets: Preset<'_>) -> Result<()> {
        let model = target.model();
        match model.structure() {
            Structure::Optional(_) | Structure::Pointer(_) => match self.inside(model, given)? {
                Some(inner) => target.inner(|target| self.make(target, inner, presets)),
                None => target.none(),
            },
            Structure::Bean(meta) if let Some(bean) = self.properties(model, given)? => {
                self.make_bean(target, meta, &bean, presets)
            }
            Structure::List(_) if let Some(elements) = self.elements(model, given)? => {
                target.list_of(elements, |target, element| self.make(target, element, None))
            }
            Structure::Map(set)
                if set.is_set()
                    && let Some(members) = self.elements(model, given)? =>
            {
                let pairs = members.into_iter().map(|member| (member, Given::Faulty));
                target.map_of(pairs, |target, member| self.make(target, member, None))
            }
            Structure::Map(map) if let Some(entries) = self.entries((model, map), given)? => self
                .make_map(target, entries, &|target, value| {
                    self.make(target, value, None)
                }),
            _ if let Some((leaf, _)) = given.made(model) => target.copy(leaf),
            _ => Err(target.mismatch("nothing")),
        }
    }

    /// `fill` makes the value of each entry whose key can be made.
    pub(super) fn make_map<V>(
        &self,
        target: Target<'_>,
        entries: Vec<(GivenKey, V)>,
        fill: &dyn Fn(Target<'_>, V) -> Result<()>,
    ) -> Result<()> {
        let mut entries = entries.into_iter();
        target.map(|entry| {
            let Some((key, value)) = entries.next() else {
                return Ok(false);
            };
            match key {
                GivenKey::Text(text) => entry
                    .key()
                    .key(&text)
                    .unwrap_or_else(|why| entry.fail(&text, why)),
                GivenKey::Value(key) => self.make(entry.key(), key, None)?,
            }
            if entry.key().view().is_some() {
                fill(entry.value(), value)?;
            }
            Ok(true)
        })
    }

    fn make_bean(
        &self,
        target: Target<'_>,
        meta: &MetaBean,
        bean: &GivenBean,
        presets: Preset<'_>,
    ) -> Result<()> {
        let active = bean.active(meta);
        target.bean(active, |properties| {
            for (index, (property, given)) in active.stored().iter().zip(&bean.parts).enumerate() {
                let inner = presets.filter(|_| active.is_inline(property));
                match *given {
                    Given::Absent(object) => self.supply(properties, index, object, presets)?,
                    _ => properties.read(index, |mut target| match *given {
                        _ if Self::is_assigned(property, presets) => {
                            self.assign(target, (meta, property), given, presets)
                        }
                        Given::Json(at) => Reader::with(self.json(at), Client::making(self, inner))
                            .property(target, property),
                        Given::Faulty => {
                            target.give_up();
                            Ok(())
                        }
                        _ => self.make(target, given.clone(), inner),
                    })?,
                }
            }
            Ok(())
        })
    }

    /// Whether the property of a new bean gets its value from the server.
    #[inline]
    pub(super) fn is_assigned(property: &MetaProperty, presets: Preset<'_>) -> bool {
        property.is_server_owned() || presets.is_some_and(|presets| presets.get(property).is_some())
    }

    /// Gives such a property its value, which is all that the client may have `given`.
    pub(super) fn assign(
        &self,
        mut target: Target<'_>,
        (meta, property): (&MetaBean, &MetaProperty),
        given: &Given,
        presets: Preset<'_>,
    ) -> Result<()> {
        let is_given = !matches!(given, Given::Absent(_));
        match presets.and_then(|presets| presets.get(property)) {
            Some(value) => target.reborrow().copy(value)?,
            None if !matches!(meta.absent(property), Absent::Missing) => {
                target.reborrow().left_out(meta, property)?;
            }
            None => {
                target.fail(if is_given {
                    faults::read_only(property)
                } else {
                    faults::unset()
                });
                return Ok(());
            }
        }
        let is_clients = is_given && !matches!(*given, Given::Json(at) if self.is_left_alone(at));
        if let (true, Some(value)) = (is_clients && property.is_fixed(), target.view())
            && !self.repeats(value, property, given.clone())?
        {
            target.object(faults::read_only(property));
        }
        Ok(())
    }

    /// Deals with a property of a new bean that the object at this offset lacks.
    #[inline]
    pub(super) fn supply(
        &self,
        properties: &mut Properties<'_, '_>,
        index: usize,
        object: Option<usize>,
        presets: Preset<'_>,
    ) -> Result<()> {
        let (meta, property) = (properties.meta(), &properties.all()[index]);
        if Self::is_assigned(property, presets) {
            return properties.read(index, |target| {
                self.assign(target, (meta, property), &Given::Absent(None), presets)
            });
        }
        match object.and_then(|object| self.mark(object)?.removal(property)) {
            Some(Removal::Null) if property.model().is_optional() => {
                properties.read(index, |target| target.none())
            }
            _ => Ok(()),
        }
    }
}
