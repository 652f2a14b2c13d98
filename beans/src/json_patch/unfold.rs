//! Takes one level of a typed value apart, as the writer would lay it out.

use alloc::boxed::Box;
use alloc::string::ToString;
use alloc::vec::Vec;

use beans_core::__private::formats::{
    BeanView, Flags, MAX_NEWTYPES, Object, Outline, Shape, Structure, Style, View,
};

use super::draft::{Content, Guard, Members, Node, Role};
use crate::json_tokens::Lexer;
use crate::map_keys;
use crate::{Error, MetaBean, ReadOptions, Ref, Result};

impl Guard {
    /// The guard of a member that has these attributes. A `Value` remembers its secrets, but nothing
    /// in it is read-only.
    fn new(flags: Flags, bean: BeanView<'_>) -> Self {
        Self {
            is_secret: flags.has(Flags::SECRET),
            is_read_only: flags.has(Flags::FIXED) && matches!(bean, BeanView::Typed { .. }),
        }
    }

    fn of(bean: BeanView<'_>, index: usize) -> Self {
        Self::new(bean.flags(index), bean)
    }

    /// The guard on what `view` holds, if its JSON is that of what it holds: if it is a pointer,
    /// a `Some` or a newtype.
    pub(super) fn inside(view: View<'_>) -> Option<Self> {
        Self::inside_for(view, false)
    }

    fn inside_for(view: View<'_>, is_for_client: bool) -> Option<Self> {
        let bean = match (view.model().structure(), view.shape()) {
            (Structure::Bean(meta), _) => BeanView::typed(view.any(), meta),
            (Structure::Pointer(_), _) | (_, Shape::Some(_)) => return Some(Self::default()),
            (_, Shape::Bean(bean)) => bean,
            _ => return None,
        };
        match outline(bean, is_for_client) {
            Outline::Property(bean, index) => Some(Self::of(bean, index)),
            _ => None,
        }
    }
}

fn outline(bean: BeanView<'_>, is_for_client: bool) -> Outline<'_> {
    match is_for_client {
        true => Outline::unversioned(bean),
        false => Outline::of(bean),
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
        let is_for_client = self.is_for_client;
        let inside = |view: View<'_>| Guard::inside_for(view, is_for_client);
        for _ in 0..MAX_NEWTYPES {
            if self.chooser.is_none() && chooses(subject.view()) {
                self.chooser = Some(subject.clone());
            }
            let Some((guard, inner)) = inside(subject.view()).zip(subject.project(held)) else {
                break;
            };
            self.wrapped.is_secret |= guard.is_secret;
            self.wrapped.is_read_only |= guard.is_read_only;
            subject = inner;
        }
        let unfolded = match subject.view().shape() {
            _ if is_for_client && self.wrapped.is_secret => Ok(Self::default()),
            _ if inside(subject.view()).is_some() => Err(Error::too_deep(MAX_NEWTYPES)),
            Shape::List(_) => Ok(list(Role::Elements, &subject, parts(&subject))),
            Shape::Map(set) if set.is_set() => Ok(list(Role::Members, &subject, parts(&subject))),
            Shape::Map(map) => entries(&subject, map_keys::is_object(map)),
            Shape::Bean(bean) => self.bean(&subject, bean),
            _ => self.parsed_from_text(),
        };
        let unfolded = unfolded.map_err(|error| error.masked_if(self.is_secret()))?;
        (self.content, self.subject) = (unfolded.content, unfolded.subject);
        if is_for_client {
            self.open_to_client();
        }
        Ok(())
    }

    fn open_to_client(&mut self) {
        (self.is_for_client, self.wrapped) = (true, Guard::default());
        self.place.guard.is_read_only = false;
        self.parts_mut().into_iter().for_each(Self::open_to_client);
    }

    fn bean(&mut self, subject: &Ref<'a>, bean: BeanView<'_>) -> Result<Self> {
        let is_for_client = self.is_for_client;
        match (
            outline(bean, is_for_client),
            subject.borrowed().map(View::shape),
        ) {
            (Outline::Adapted(adapted), _) => {
                self.wrapped.is_secret |= adapted.holds_secret();
                self.wrapped.is_read_only |= adapted
                    .property
                    .is_some_and(|only| Guard::of(bean, only).is_read_only);
                self.parsed_from_text()
            }
            (_, Some(Shape::Bean(bean))) => Unfolding {
                subject,
                lift: &Ok,
                is_for_client,
            }
            .node(outline(bean, is_for_client)),
            // The parts of a computed value are copied, since they cannot be borrowed.
            (outline, _) => Unfolding {
                subject,
                lift: &|part: Ref<'_>| match is_for_client {
                    true => shown_copy(part.view()),
                    false => Ok(part.view().to_plain()?.into_ref()),
                },
                is_for_client,
            }
            .node(outline),
        }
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

/// Whether the JSON of a value is read by a user's function, or tells the variant of an untagged enum.
fn chooses(view: View<'_>) -> bool {
    let Structure::Bean(meta) = view.model().structure() else {
        return false;
    };
    meta.form().spec.has_untagged || is_read_by_function(meta, meta.active(view.any()))
}

/// Whether a function reads the whole of `active`, which is the struct `meta` or one of its variants.
pub(super) fn is_read_by_function(meta: &MetaBean, active: &MetaBean) -> bool {
    let holds_one = active.style() != Style::Named
        && active
            .stored()
            .iter()
            .any(|property| property.member().adapter.is_some());
    holds_one || meta.form().spec.adapter.is_some() || active.form().spec.adapter.is_some()
}

/// Makes the nodes for the outline of the bean `subject`.
struct Unfolding<'s, 'a, 'b> {
    subject: &'s Ref<'a>,
    /// Makes a part that is borrowed for `'b` last as long as the subject.
    lift: &'s dyn Fn(Ref<'b>) -> Result<Ref<'a>>,
    is_for_client: bool,
}

impl<'a, 'b> Unfolding<'_, 'a, 'b> {
    fn node(&self, outline: Outline<'b>) -> Result<Node<'a>> {
        Ok(match outline {
            Outline::Null => literal(Content::Null),
            _ if self.is_for_client && outline.is_withheld() => literal(Content::Null),
            Outline::Name(name) => literal(Content::String(name.into())),
            Outline::Version(version) => {
                // Changing it would change how the rest is read.
                let mut node = literal(Content::Number(version.to_string()));
                node.place.guard.is_read_only = true;
                node
            }
            Outline::Property(bean, index) => {
                let mut node = Node::original(self.property(bean, index)?);
                node.place.guard = Guard::of(bean, index);
                node
            }
            Outline::Part(part) => Node::original((self.lift)(part)?),
            Outline::Adapted(adapted) => {
                let mut node = Node::original(adapted.to_value()?.into_ref());
                node.place.guard = adapted
                    .property
                    .map_or(Guard::default(), |index| Guard::of(adapted.bean, index));
                node.wrapped.is_secret = adapted.holds_secret();
                node
            }
            Outline::Positions(bean) => {
                let nodes = Outline::positions(bean)
                    .map(|part| self.node(part))
                    .collect::<Result<Vec<_>>>()?;
                list(
                    Role::Positions,
                    self.subject,
                    nodes.into_iter().enumerate().map(placed),
                )
            }
            Outline::Object(object) => self.object(object)?,
        })
    }

    fn property(&self, bean: BeanView<'b>, index: usize) -> Result<Ref<'a>> {
        let is_own = !matches!(self.subject.view().shape(), Shape::Bean(own) if own.active_spec().has_inline);
        match self.subject.borrowed() {
            None if is_own
                && let Some(part) = self.subject.project(move |view| property_of(view, index)) =>
            {
                Ok(part)
            }
            _ => (self.lift)(bean.get(index)),
        }
    }

    fn object(&self, object: Object<'b>) -> Result<Node<'a>> {
        let role = match (object.wrapped(), object.bean) {
            (Some((_, Outline::Property(..))), _) => Role::Payload,
            _ if !object.has_contents() => Role::Wrapper,
            (_, BeanView::Typed { .. }) => Role::Properties,
            (_, BeanView::Dynamic(_)) => Role::Entries,
        };
        let (mut members, wrapped) = (Members::default(), object.wrapped().map(|(key, _)| key));
        let given = match self.is_for_client {
            true => object.shown()?,
            false => object.to_vec(true)?,
        };
        for member in given {
            let index = match member.value {
                Outline::Property(_, index) if role == Role::Entries => Some(index),
                _ => (wrapped == Some(&member.key)).then_some(0),
            };
            let (mut node, guard) = (
                self.node(member.value)?,
                Guard::new(member.flags, object.bean),
            );
            node.place.index = index;
            node.place.is_hidden = member.flags.has(Flags::UNWRITTEN) && role != Role::Entries;
            node.place.guard.is_secret |= guard.is_secret;
            node.place.guard.is_read_only |= guard.is_read_only;
            members.push(member.key.into_owned(), node);
        }
        if let (true, Role::Properties, BeanView::Typed { active, .. }) =
            (self.is_for_client, role, object.bean)
        {
            add_stand_ins(&mut members, active, false);
        }
        Ok(container(role, self.subject, Content::Object(members)))
    }
}

/// Lets a client replace or remove each secret of `active`, which `is_secret` as a whole or not. What
/// stands in for one depends on its type alone.
fn add_stand_ins(members: &mut Members<'_>, active: &MetaBean, is_secret: bool) {
    for property in active.members() {
        if !(is_secret || property.is_withheld()) || members.get(property.key()).is_some() {
            continue;
        }
        let mut node = literal(match property.model().structure() {
            Structure::Bean(meta)
                if meta.style() == Style::Named && !meta.form().spec.is_reshaped =>
            {
                let mut inner = Members::default();
                add_stand_ins(&mut inner, meta, true);
                Content::Object(inner)
            }
            _ => Content::Null,
        });
        (node.place.is_hidden, node.place.guard.is_secret) = (true, true);
        members.push(property.key().into(), node);
    }
}

/// What a client is shown of a value, as a `Value`.
fn shown_copy<'a>(view: View<'_>) -> Result<Ref<'a>> {
    let node = Node {
        is_for_client: true,
        ..Node::original(view.into())
    };
    Ok(crate::json::from_str::<crate::Value>(&node.text()?)?.into_ref())
}

fn property_of(view: View<'_>, index: usize) -> Option<Ref<'_>> {
    match view.shape() {
        Shape::Bean(bean) => Some(bean.get(index)),
        _ => None,
    }
}
