//! Takes one level of a typed value apart, as the writer would lay it out.

use alloc::boxed::Box;
use alloc::string::ToString;
use alloc::vec::Vec;

use beans_core::__private::formats::{BeanView, Flags, Shape, Structure, Style, VERSION_KEY, View};

use super::draft::{Content, Guard, Members, Node, Placement, Role};
use crate::form::{self, Layers};
use crate::json_tokens::Lexer;
use crate::{Error, ReadOptions, Ref, Result};
use beans_core::__private::formats::MAX_NEWTYPES;

impl Guard {
    /// The guard of a property. A `Value` remembers its secrets, but nothing in it is read-only.
    fn of(bean: BeanView<'_>, index: usize) -> Self {
        Self {
            is_secret: bean.flags(index).has(Flags::SECRET),
            is_read_only: bean.meta_property(index).is_some_and(|p| p.is_read_only()),
        }
    }

    /// The guard on what `view` holds, if its JSON is that of what it holds: if it is a pointer,
    /// a `Some` or a newtype.
    pub(super) fn inside(view: View<'_>) -> Option<Self> {
        match (view.model().structure(), view.shape()) {
            (Structure::Pointer(_), _) => Some(Self::default()),
            (Structure::Bean(meta), _) if meta.style() == Style::Transparent => {
                let (value, active) = (view.any(), meta);
                Some(Self::of(
                    BeanView::Typed {
                        value,
                        meta,
                        active,
                    },
                    0,
                ))
            }
            (_, Shape::Some(_)) => Some(Self::default()),
            (_, Shape::Bean(bean)) if form::is_bare_newtype(bean) => Some(Self::of(bean, 0)),
            _ => None,
        }
    }
}

/// What a value holds, where [`Guard::inside`] has a guard for it or it is a variant's payload.
pub(super) fn held(view: View<'_>) -> Option<Ref<'_>> {
    view.inner().map(Ref::from).or_else(|| match view.shape() {
        Shape::Bean(bean) if bean.len() == 1 => Some(bean.get(0)),
        _ => None,
    })
}

impl<'a> Node<'a> {
    /// Makes the node's content known. Its parts stay folded.
    pub(super) fn unfold(&mut self) -> Result<()> {
        let (Content::Folded, Some(mut subject)) = (&self.content, self.source.clone()) else {
            return Ok(());
        };
        for _ in 0..MAX_NEWTYPES {
            let Some((guard, inner)) = Guard::inside(subject.view()).zip(subject.project(held))
            else {
                break;
            };
            self.wrapped.is_secret |= guard.is_secret;
            self.wrapped.is_read_only |= guard.is_read_only;
            subject = inner;
        }
        let unfolded = match subject.view().shape() {
            _ if Guard::inside(subject.view()).is_some() => Err(Error::too_deep(MAX_NEWTYPES)),
            Shape::List(_) => Ok(list(Role::Elements, &subject, parts(&subject))),
            Shape::Map(set) if set.is_set() => Ok(list(Role::Members, &subject, parts(&subject))),
            Shape::Map(map) => entries(&subject, form::is_object(map)),
            Shape::Bean(bean) if !is_null(bean) => Ok(layered(&subject, bean)),
            _ => self.parsed_from_text(),
        };
        let unfolded = unfolded.map_err(|error| error.masked_if(self.is_secret()))?;
        (self.content, self.subject) = (unfolded.content, unfolded.subject);
        Ok(())
    }

    /// A leaf's JSON may be a list or an object, but its parts are not parts of the typed value.
    fn parsed_from_text(&self) -> Result<Self> {
        Self::parse(&mut Lexer::new(&self.text()?, &ReadOptions::new(), false))
    }
}

fn is_null(bean: BeanView<'_>) -> bool {
    bean.style() == Style::Unit
        && bean.is_empty()
        && bean.variant().is_none()
        && bean.version() == 1
}

fn parts<'a>(subject: &Ref<'a>) -> Vec<Node<'a>> {
    let parts = subject.parts().into_iter().map(Node::original);
    parts.enumerate().map(placed).collect()
}

fn placed((index, mut node): (usize, Node<'_>)) -> Node<'_> {
    node.place.index = Some(index);
    node
}

fn literal<'a>(content: Content<'a>) -> Node<'a> {
    Node {
        content,
        is_original: true,
        ..Node::default()
    }
}

fn container<'a>(role: Role, subject: &Ref<'a>, content: Content<'a>) -> Node<'a> {
    Node {
        subject: Some((role, subject.clone())),
        ..literal(content)
    }
}

fn list<'a>(role: Role, subject: &Ref<'a>, parts: impl IntoIterator<Item = Node<'a>>) -> Node<'a> {
    container(
        role,
        subject,
        Content::List(parts.into_iter().map(Box::new).collect()),
    )
}

fn entries<'a>(map: &Ref<'a>, is_object: bool) -> Result<Node<'a>> {
    let mut parts = map.parts().into_iter();
    let entries = core::iter::from_fn(|| parts.next().zip(parts.next()));
    if !is_object {
        let pair = |(key, value)| {
            list(
                Role::Pair,
                map,
                [key, value]
                    .map(Node::original)
                    .into_iter()
                    .enumerate()
                    .map(placed),
            )
        };
        return Ok(list(
            Role::Pairs,
            map,
            entries.map(pair).enumerate().map(placed),
        ));
    }
    let mut members = Members::default();
    for (index, (key, value)) in entries.enumerate() {
        members.push(
            form::key_text(key.view())?.into_owned(),
            placed((index, Node::original(value))),
        );
    }
    Ok(container(Role::Entries, map, Content::Object(members)))
}

/// The members that an object starts with. Changing the version would change how the rest is read.
fn members_from<'a>(version: Option<u32>) -> Members<'a> {
    let mut members = Members::default();
    if let Some(version) = version {
        let mut node = literal(Content::Number(version.to_string()));
        node.place.guard.is_read_only = true;
        members.push(VERSION_KEY.into(), node);
    }
    members
}

fn layered<'a>(subject: &Ref<'a>, bean: BeanView<'_>) -> Node<'a> {
    let layers = Layers::of(bean);
    let mut properties = parts(subject);
    for (index, property) in properties.iter_mut().enumerate() {
        property.place.guard = Guard::of(bean, index);
    }
    let mut role = Role::Wrapper;
    let mut node = match (bean.style(), layers.tag) {
        (Style::Named, _) => {
            let mut members = members_from(layers.version.filter(|_| layers.envelope.is_none()));
            for (index, property) in properties.into_iter().enumerate() {
                members.push(bean.name(index).into(), property);
            }
            let role = match bean {
                BeanView::Typed { .. } => Role::Properties,
                BeanView::Dynamic(_) => Role::Entries,
            };
            container(role, subject, Content::Object(members))
        }
        (Style::Unit, Some(tag)) => literal(Content::String(tag.into())),
        (Style::Unit, None) if bean.is_empty() => literal(Content::Null),
        (Style::Newtype, _) if bean.len() == 1 => {
            role = Role::Payload;
            properties.swap_remove(0)
        }
        _ => list(Role::Positions, subject, properties),
    };
    let tag = layers.tag.filter(|_| bean.style() != Style::Unit);
    for (name, version) in [(tag, None), (layers.envelope, layers.version)] {
        if let Some(name) = name {
            let mut members = members_from(version);
            node.place = Placement {
                index: Some(0),
                ..node.place
            };
            members.push(name.into(), node);
            node = container(role, subject, Content::Object(members));
            role = Role::Wrapper;
        }
    }
    node
}
