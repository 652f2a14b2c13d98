//! The id of a stored bean, and that which a client gives one.

use alloc::vec::Vec;
use core::cmp::Ordering;

use beans_core::__private::formats::{Gate, Owned, Shape, Structure, Style, Target, View};

use super::given::Given;
use super::read::Client;
use super::request::Request;
use crate::json::read::Reader;
use crate::{MetaProperty, Model, Ref, Result};

/// The properties that make an id, each with its value.
pub(super) struct Id<'a>(Vec<(&'a MetaProperty, Held<'a>)>);

enum Held<'a> {
    Stored(Ref<'a>),
    Given(Owned),
}

impl<'a> Id<'a> {
    pub(super) fn of(view: View<'a>) -> Option<Self> {
        let parts = view.open_id().into_iter();
        Self(
            parts
                .map(|(property, value)| (property, Held::Stored(value)))
                .collect(),
        )
        .if_given()
    }

    fn if_given(self) -> Option<Self> {
        let is_given = self
            .values()
            .any(|(_, value)| !matches!(value.shape(), Shape::None));
        is_given.then_some(self)
    }

    pub(super) fn is_servers(&self) -> bool {
        self.0
            .iter()
            .any(|(property, _)| property.is_server_owned())
    }

    fn values(&self) -> impl Iterator<Item = (&MetaProperty, View<'_>)> {
        self.0.iter().filter_map(|(property, held)| match held {
            Held::Stored(value) => Some((*property, value.view())),
            Held::Given(slot) => Some((*property, View::in_slot(&**slot, property.model())?)),
        })
    }
}

impl Ord for Id<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        let mut orders = self
            .values()
            .zip(other.values())
            .map(|((mine, a), (theirs, b))| {
                a.compare_by(theirs.spec().compare.and(mine.spec().compare), b)
            });
        orders
            .find(|order| order.is_ne())
            .unwrap_or(self.0.len().cmp(&other.0.len()))
    }
}

impl PartialOrd for Id<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Id<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Id<'_> {}

impl Request<'_> {
    /// The id that a value of `model` would have. There is none if a part of it is a secret, cannot
    /// be read, or is left to the server.
    pub(super) fn id<'m>(&self, model: &'m Model, given: &Given) -> Result<Option<Id<'m>>> {
        let mut id = Id(Vec::new());
        if !self.add_id(&mut id, model, given)? {
            return Ok(None);
        }
        // A `pre_build` may turn another spelling into the id of a stored bean.
        let is_mended = model
            .bean_inside()
            .is_some_and(|meta| meta.spec().pre_build.is_some());
        if is_mended
            && !id.is_servers()
            && let Ok(made) =
                Gate::new().make_owned(model, |new| self.make(new, given.clone(), None))
            && let Some(mended) = View::in_slot(&*made, model).and_then(Id::of)
        {
            for ((_, part), (_, value)) in id.0.iter_mut().zip(mended.values()) {
                *part = Held::Given(value.copy()?);
            }
        }
        Ok(id.if_given())
    }

    /// Gives `false` if there is no telling the id.
    fn add_id<'m>(&self, id: &mut Id<'m>, model: &'m Model, given: &Given) -> Result<bool> {
        self.check_stack()?;
        let meta = match (model.structure(), model.wrapped()) {
            (Structure::Bean(meta), _) if !meta.form().spec.is_opaque => meta,
            (Structure::Optional(_) | Structure::Pointer(_), Some(held))
                if let Some(inner) = self.inside(model, given)? =>
            {
                return self.add_id(id, held, &inner);
            }
            _ => return Ok(true),
        };
        let sketched = self.sketch(model, given, true)?;
        let Some(bean) = sketched.map_or(Ok(None), |(bean, _)| self.properties(model, &bean))?
        else {
            return Ok(false);
        };
        let active = bean.active(meta);
        for (property, part) in active.stored().iter().zip(&bean.parts) {
            let is_through = active.is_inline(property)
                && (meta.style() != Style::Newtype && property.spec().compare.is_none());
            let is_known = match property.member().adapter.read {
                _ if property.is_ignored() || !(property.is_id() || is_through) => true,
                _ if property.is_secret() => !property.is_id(),
                _ if property.is_id() => {
                    let fill = |target: Target<'_>| match *part {
                        Given::Absent(_) => target.left_out(meta, property),
                        Given::Json(at) => Reader::with(self.json(at), Client::making(self, None))
                            .property(target, property),
                        _ => self.make(target, part.clone(), None),
                    };
                    let is_unknown = property.model().holds_secret()
                        || (property.is_server_owned() && matches!(part, Given::Absent(_)));
                    let made =
                        (!is_unknown).then(|| Gate::trusting().make_owned(property.model(), fill));
                    let made = made.and_then(Result::ok);
                    made.map(|made| id.0.push((property, Held::Given(made))))
                        .is_some()
                }
                Some(read) if let Given::Json(at) = *part => {
                    match self.through(read, property.model(), at) {
                        Ok(made) => self.add_id(id, property.model(), &made)?,
                        Err(_) => false,
                    }
                }
                _ => self.add_id(id, property.model(), part)?,
            };
            if !is_known {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
