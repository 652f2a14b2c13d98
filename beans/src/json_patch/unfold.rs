//! Takes one level of a typed value apart, as the writer would lay it out.

use alloc::boxed::Box;
use alloc::string::ToString;
use alloc::vec::Vec;

use beans_core::__private::formats::{
    BeanView, Flags, MAX_NEWTYPES, Outline, Shape, Structure, View,
};

use super::draft::{Content, Guard, Members, Node, Role};
use crate::json_tokens::Lexer;
use crate::map_keys;
use crate::{Error, ReadOptions, Ref, Result};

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
        let bean = match (view.model().structure(), view.shape()) {
            (Structure::Bean(meta), _) => BeanView::typed(view.any(), meta),
            (Structure::Pointer(_), _) | (_, Shape::Some(_)) => return Some(Self::default()),
            (_, Shape::Bean(bean)) => bean,
            _ => return None,
        };
        match Outline::of(bean) {
            Outline::Property(bean, index) => Some(Self::of(bean, index)),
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
            Shape::Map(map) => entries(&subject, map_keys::is_object(map)),
            Shape::Bean(bean) => laid_out(Outline::of(bean), &subject, &mut parts(&subject)),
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
            map_keys::key_text(key.view())?.into_owned(),
            placed((index, Node::original(value))),
        );
    }
    Ok(container(Role::Entries, map, Content::Object(members)))
}

/// The node for a part of the bean `subject`, which has these `properties`.
fn laid_out<'a>(
    outline: Outline<'_>,
    subject: &Ref<'a>,
    properties: &mut [Node<'a>],
) -> Result<Node<'a>> {
    let mut part = |outline| laid_out(outline, subject, properties);
    Ok(match outline {
        Outline::Null => literal(Content::Null),
        Outline::Name(name) => literal(Content::String(name.into())),
        Outline::Version(version) => {
            // Changing it would change how the rest is read.
            let mut node = literal(Content::Number(version.to_string()));
            node.place.guard.is_read_only = true;
            node
        }
        Outline::Property(bean, index) => {
            let mut node = core::mem::take(&mut properties[index]);
            node.place.guard = Guard::of(bean, index);
            node
        }
        Outline::Positions(bean) => {
            let nodes = (0..bean.len()).map(|index| part(Outline::Property(bean, index)));
            list(Role::Positions, subject, nodes.collect::<Result<Vec<_>>>()?)
        }
        Outline::Object(object) => {
            let mut members = Members::default();
            for (key, member) in object.to_vec()? {
                members.push(key.into(), part(member)?);
            }
            if let Some(rest) = object.wrapped().and_then(|(key, _)| members.get_mut(key)) {
                rest.place.index = Some(0);
            }
            let role = match (object.wrapped(), object.bean) {
                (Some((_, Outline::Property(..))), _) => Role::Payload,
                (Some(_), _) => Role::Wrapper,
                (None, BeanView::Typed { .. }) => Role::Properties,
                (None, BeanView::Dynamic(_)) => Role::Entries,
            };
            container(role, subject, Content::Object(members))
        }
    })
}
