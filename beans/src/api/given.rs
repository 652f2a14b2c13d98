//! What a client gives for one place, and how that is taken apart, one level at a time.

use alloc::collections::BTreeSet;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use beans_core::__private::formats::{
    BeanView, Gate, Map, Owned, Part, ReadAs, Shape, Structure, Style, View, read_through,
};

use super::read::Client;
use super::request::Request;
use crate::json::policy::Trusted;
use crate::json::read::Reader;
use crate::json_tokens::{Lexer, Token};
use crate::map_keys::TextKeys;
use crate::{Error, MetaBean, MetaProperty, Model, Result, Step, Violation};

#[derive(Clone)]
pub(super) enum Given {
    /// Nothing, in the object at this offset if there is one.
    Absent(Option<usize>),
    /// The JSON at this offset.
    Json(usize),
    Bean(Rc<GivenBean>),
    /// The members that a flattened map takes.
    Entries(Rc<[(String, usize)]>),
    /// A typed value, which no check has seen.
    Made(Rc<Owned>, Maker),
    /// Something whose fault has been noted.
    Faulty,
}

pub(super) struct GivenBean {
    /// The place of the variant in its enum.
    variant: usize,
    pub(super) parts: Vec<Given>,
}

#[derive(Clone)]
pub(super) enum Maker {
    /// It is a default, so it says nothing of secrets and `server_owned` properties.
    Default,
    /// A user's function made it of JSON that has these keys, at any depth, or of unknown ones.
    Function(Option<Rc<BTreeSet<String>>>),
}

#[derive(Clone)]
pub(super) enum GivenKey {
    Text(String),
    Value(Given),
}

impl From<Part> for Given {
    fn from(part: Part) -> Self {
        match part {
            Part::Absent => Self::Absent(None),
            Part::Lacking(object) => Self::Absent(Some(object)),
            Part::At(at) => Self::Json(at),
            Part::Bean(bean) => Self::Bean(Rc::new(GivenBean {
                variant: bean.variant,
                parts: bean.parts.into_iter().map(Self::from).collect(),
            })),
            Part::Entries(entries) => Self::Entries(entries.into()),
            Part::Made(made) => Self::Made(made.into(), Maker::Function(None)),
            Part::Faulty => Self::Faulty,
        }
    }
}

impl GivenBean {
    /// The struct `meta`, or the variant of it that is given.
    pub(super) fn active<'m>(&self, meta: &'m MetaBean) -> &'m MetaBean {
        meta.variants().nth(self.variant).unwrap_or(meta)
    }
}

impl Maker {
    fn part(&self, view: View<'_>) -> Result<Given> {
        Ok(Given::Made(view.copy()?.into(), self.clone()))
    }

    /// Whether what it made of a property is the client's word.
    fn speaks_of(&self, property: &MetaProperty) -> bool {
        match self {
            Self::Default => !property.is_server_owned() && !property.is_withheld(),
            Self::Function(Some(keys)) if property.is_server_owned() => {
                property.read_keys().any(|key| keys.contains(key))
            }
            Self::Function(_) => true,
        }
    }
}

impl Given {
    /// The typed value, if it is one.
    pub(super) fn made<'g>(&'g self, model: &'g Model) -> Option<(View<'g>, &'g Maker)> {
        match self {
            Self::Made(made, maker) => Some((View::in_slot(&***made, model)?, maker)),
            _ => None,
        }
    }

    /// Whether it is flattened and no member is its.
    pub(super) fn is_blank(&self, model: &Model) -> bool {
        match (self, model.bean_inside()) {
            (Self::Absent(_), _) => true,
            (Self::Bean(bean), Some(meta)) if meta.style() != Style::Enum => {
                let mut parts = bean.parts.iter().zip(meta.stored());
                parts.all(|(part, property)| part.is_blank(property.model()))
            }
            (Self::Entries(entries), _) => entries.is_empty(),
            _ => false,
        }
    }
}

impl Request<'_> {
    /// What an option or a pointer is to hold, unless that is nothing.
    pub(super) fn inside(&self, model: &Model, given: &Given) -> Result<Option<Given>> {
        match given {
            _ if let Some((view, maker)) = given.made(model) => {
                view.inner().map(|inner| maker.part(inner)).transpose()
            }
            Given::Json(at) => {
                let is_option = matches!(model.structure(), Structure::Optional(_));
                Ok((!(is_option && self.is_null(*at))).then(|| given.clone()))
            }
            _ => Ok(Some(given.clone())),
        }
    }

    /// What a user's function makes of the JSON at `at`.
    pub(super) fn through(&self, read: &dyn ReadAs, model: &Model, at: usize) -> Result<Given> {
        let reader = &mut Reader::with(self.json(at), Trusted);
        let made =
            Gate::trusting().make_owned(model, |target| read_through(reader, target, read))?;
        Ok(Given::Made(made.into(), self.function_of(at)))
    }

    pub(super) fn function_of(&self, at: usize) -> Maker {
        let mut keys = BTreeSet::new();
        let scanned = self
            .json(at)
            .scan(&mut |_, key, _| _ = keys.insert(key.into_owned()));
        Maker::Function(scanned.ok().map(|()| keys.into()))
    }

    /// Finds a bean in JSON, or what its function makes of that, and the faults that are none of a
    /// property's. With `keeps_secrets`, an untagged variant may lack those.
    pub(super) fn sketch(
        &self,
        model: &Model,
        given: &Given,
        keeps_secrets: bool,
    ) -> Result<Option<(Given, Vec<Violation>)>> {
        let Given::Json(at) = *given else {
            return Ok(Some((given.clone(), Vec::new())));
        };
        let reader = &mut Reader::with(self.json(at), Client::sketching(self, keeps_secrets));
        match Part::of(model, |target| reader.by_model(target)) {
            Ok((Part::Made(made), faults)) => Ok(Some((
                Given::Made(made.into(), self.function_of(at)),
                faults,
            ))),
            Ok((bean @ Part::Bean(_), faults)) => Ok(Some((bean.into(), faults))),
            Err(error) if error.is_fatal() => Err(error),
            _ => Ok(None),
        }
    }

    /// The properties of a bean that has been sketched or made.
    pub(super) fn properties(&self, model: &Model, given: &Given) -> Result<Option<Rc<GivenBean>>> {
        let (meta, view, maker) = match (given, given.made(model), model.structure()) {
            (Given::Bean(bean), ..) => return Ok(Some(Rc::clone(bean))),
            (_, Some((view, maker)), Structure::Bean(meta)) => (meta, view, maker),
            _ => return Ok(None),
        };
        let (bean, active) = (BeanView::typed(view.any(), meta), meta.active(view.any()));
        let part = |(index, property)| match maker.speaks_of(property) {
            true => maker.part(bean.get(index).view()),
            false => Ok(Given::Absent(None)),
        };
        Ok(Some(Rc::new(GivenBean {
            variant: active.spec().position,
            parts: active
                .stored()
                .iter()
                .enumerate()
                .map(part)
                .collect::<Result<_>>()?,
        })))
    }

    /// The elements of a list or a set, if it is given as one.
    pub(super) fn elements(&self, model: &Model, given: &Given) -> Result<Option<Vec<Given>>> {
        match (given, given.made(model)) {
            (Given::Json(at), _) => elements_at(self.json(*at)),
            (_, Some((view, maker))) => (elements_of(view).into_iter())
                .map(|view| maker.part(view).map(Some))
                .collect(),
            _ => Ok(None),
        }
    }

    /// The entries of a map, if it is given as one.
    pub(super) fn entries(
        &self,
        (model, map): (&Model, &Map),
        given: &Given,
    ) -> Result<Option<Vec<(GivenKey, Given)>>> {
        let members = match (given, given.made(model)) {
            (Given::Entries(members), _) => members.to_vec(),
            (Given::Json(at), _) if let Some(members) = members_at(self.json(*at))? => members,
            (Given::Json(at), _) if TextKeys::of(map) != TextKeys::All => return self.pairs(*at),
            (_, Some((view, maker))) if let Shape::Map(map) = view.shape() => {
                let entry = |(key, value)| {
                    Ok(Some((
                        GivenKey::Value(maker.part(key)?),
                        maker.part(value)?,
                    )))
                };
                return map.to_vec().into_iter().map(entry).collect();
            }
            _ => return Ok(None),
        };
        let mut keys = BTreeSet::new();
        if let Some((key, at)) = members.iter().find(|(key, _)| !keys.insert(key)) {
            return Err(Error::repeated_key()
                .within(Step::Key(key.clone().into()))
                .at(*at));
        }
        let entry = |(key, at)| (GivenKey::Text(key), Given::Json(at));
        Ok(Some(members.into_iter().map(entry).collect()))
    }

    fn pairs(&self, at: usize) -> Result<Option<Vec<(GivenKey, Given)>>> {
        let pair = |pair: Given| {
            let parts = match pair {
                Given::Json(at) => elements_at(self.json(at))?,
                _ => None,
            };
            let parts = parts.and_then(|parts| <[Given; 2]>::try_from(parts).ok());
            Ok(parts.map(|[key, value]| (GivenKey::Value(key), value)))
        };
        elements_at(self.json(at))?.map_or(Ok(None), |pairs| pairs.into_iter().map(pair).collect())
    }
}

/// The elements of a list or the members of a set.
pub(super) fn elements_of(view: View<'_>) -> Vec<View<'_>> {
    match view.shape() {
        Shape::List(list) => list.to_vec(),
        Shape::Map(set) => set.to_vec().into_iter().map(|(key, _)| key).collect(),
        _ => Vec::new(),
    }
}

/// Passes over the next value, and gives its offset.
pub(super) fn pass(json: &mut Lexer<'_>) -> Result<usize> {
    json.peek()?;
    let at = json.offset();
    json.skip().map(|()| at)
}

fn elements_at(mut json: Lexer<'_>) -> Result<Option<Vec<Given>>> {
    if json.peek()? != Token::List {
        return Ok(None);
    }
    let mut elements = Vec::new();
    json.open()?;
    while json.next_element()? {
        elements.push(Given::Json(pass(&mut json)?));
    }
    Ok(Some(elements))
}

fn members_at(mut json: Lexer<'_>) -> Result<Option<Vec<(String, usize)>>> {
    if json.peek()? != Token::Object {
        return Ok(None);
    }
    let mut members = Vec::new();
    json.open()?;
    while let Some(key) = json.next_key()? {
        members.push((key.into_owned(), pass(&mut json)?));
    }
    Ok(Some(members))
}
