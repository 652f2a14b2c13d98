//! The JSON of a value while a patch works on it.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use beans_core::__private::formats::Sort;

use super::measure::Measure;
use super::sequence::Sequence;
use crate::io::output::Output;
use crate::json::write::Writer;
use crate::json_tokens::{Emitter, Lexer, Token};
use crate::{Error, Ref, Result};

/// A JSON value: a part of the typed value, or one that the patch gave.
#[derive(Clone, Default)]
pub(super) struct Node<'a> {
    pub(super) content: Content<'a>,
    /// The typed value that this is the JSON of, until something inside is changed.
    pub(super) source: Option<Ref<'a>>,
    /// What an unfolded list or object is in the typed value.
    pub(super) subject: Option<(Role, Ref<'a>)>,
    /// The typed value here, if what its JSON becomes decides which value of its type it is: an
    /// untagged enum, or what a user's function reads.
    pub(super) chooser: Option<Ref<'a>>,
    /// What the newtypes around the subject say of it. Unlike `place`, this moves with the value.
    pub(super) wrapped: Guard,
    pub(super) place: Placement,
    /// Whether the typed value has this very part in the same container.
    pub(super) is_original: bool,
    /// The offset in the patch of what made it or last changed something inside it.
    pub(super) changed_at: Option<usize>,
    /// The offset in the patch of its name, if the patch gave it as a member.
    pub(super) named_at: Option<usize>,
    /// An upper bound, once one has been asked for.
    pub(super) measure: Option<Measure>,
    /// Whether it is the JSON that a client is shown. That holds no secret, and nothing in it is
    /// read-only, since only the result is judged.
    pub(super) is_for_client: bool,
}

#[derive(Clone, Default)]
pub(super) enum Content<'a> {
    /// Not looked at yet: see the node's source.
    Folded,
    #[default]
    Null,
    Bool(bool),
    Number(String),
    String(String),
    /// Boxed, since an insertion moves its neighbours.
    List(Sequence<Box<Node<'a>>>),
    Object(Members<'a>),
}

/// What the parts of a list or an object are to its subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// A list's elements.
    Elements,
    /// A set's members.
    Members,
    /// A map's values, or the properties of a `Value`, under their keys.
    Entries,
    /// A map's entries, each a `Pair`.
    Pairs,
    /// A key and its value.
    Pair,
    /// A struct's or a variant's named properties, with any tag and whatever is flattened there.
    Properties,
    /// A tuple's properties.
    Positions,
    /// A variant's name, or a version and a type's name, around the bean's contents.
    Wrapper,
    /// As `Wrapper`, around the one value that the bean holds.
    Payload,
}

/// What belongs to a part's place, and stays when another value is put there.
#[derive(Clone, Copy, Default)]
pub(super) struct Placement {
    /// Which part of its container's subject it is.
    pub(super) index: Option<usize>,
    pub(super) guard: Guard,
    /// Whether it has `skip_serializing`: a patch can set it, but it is not in the JSON.
    pub(super) is_hidden: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Guard {
    pub(super) is_secret: bool,
    pub(super) is_read_only: bool,
}

/// An object's members, found by key and kept in order.
#[derive(Clone, Default)]
pub(super) struct Members<'a> {
    by_key: BTreeMap<String, (usize, Box<Node<'a>>)>,
    added: usize,
    /// The keys that the patch has taken out, whether or not they were there.
    pub(super) removed: BTreeMap<String, Removal>,
}

/// How a member was taken out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Removal {
    Operation,
    /// By the `null` of a merge patch.
    Null,
}

impl<'a> Members<'a> {
    pub(super) fn len(&self) -> usize {
        self.by_key.len()
    }

    pub(super) fn get(&self, key: &str) -> Option<&Node<'a>> {
        self.by_key.get(key).map(|(_, node)| &**node)
    }

    pub(super) fn get_mut(&mut self, key: &str) -> Option<&mut Node<'a>> {
        self.by_key.get_mut(key).map(|(_, node)| &mut **node)
    }

    /// Adds a member last, and says whether its key is new.
    pub(super) fn push(&mut self, key: String, node: Node<'a>) -> bool {
        self.added += 1;
        self.by_key
            .insert(key, (self.added, Box::new(node)))
            .is_none()
    }

    pub(super) fn remove(&mut self, key: &str) -> Option<Node<'a>> {
        let (key, (_, node)) = self.by_key.remove_entry(key)?;
        self.removed.insert(key, Removal::Operation);
        Some(*node)
    }

    /// Those that are in the JSON, by key.
    fn visible_mut(&mut self) -> Vec<(&str, &mut Node<'a>)> {
        let members = self
            .by_key
            .iter_mut()
            .map(|(key, (_, node))| (&**key, &mut **node));
        members.filter(|(_, node)| !node.stands_in()).collect()
    }

    pub(super) fn in_order(&self) -> impl Iterator<Item = (&str, &Node<'a>)> {
        let mut members: Vec<_> = self.by_key.iter().collect();
        members.order_by_key(|(_, (rank, _))| *rank);
        members
            .into_iter()
            .map(|(key, (_, node))| (&**key, &**node))
    }

    pub(super) fn in_order_mut(&mut self) -> impl Iterator<Item = (&str, &mut Node<'a>)> {
        let mut members: Vec<_> = self.by_key.iter_mut().collect();
        members.order_by_key(|(_, (rank, _))| *rank);
        members
            .into_iter()
            .map(|(key, (_, node))| (&**key, &mut **node))
    }
}

impl<'a> Node<'a> {
    /// A part of the typed value, where that has it.
    pub(super) fn original(source: Ref<'a>) -> Self {
        Self {
            content: Content::Folded,
            source: Some(source),
            is_original: true,
            ..Self::default()
        }
    }

    /// Takes the next value of a text.
    pub(super) fn parse(json: &mut Lexer<'_>) -> Result<Self> {
        let token = json.peek()?;
        let changed_at = Some(json.offset());
        let content = match token {
            Token::Null => json.null().map(|()| Content::Null)?,
            Token::Bool => Content::Bool(json.bool()?),
            Token::Number => Content::Number(json.number()?.text.into()),
            Token::String => Content::String(json.string()?.into_owned()),
            Token::List => Content::List(parse_elements(json)?),
            Token::Object => Content::Object(parse_members(json)?),
        };
        Ok(Self {
            content,
            changed_at,
            ..Self::default()
        })
    }

    pub(super) fn role(&self) -> Option<Role> {
        self.subject.as_ref().map(|(role, _)| *role)
    }

    pub(super) fn is_untouched(&self) -> bool {
        self.is_original && self.changed_at.is_none()
    }

    pub(super) fn is_hidden(&self) -> bool {
        self.place.is_hidden && self.is_untouched()
    }

    /// Whether it is only there so that a client can set a secret.
    pub(super) fn stands_in(&self) -> bool {
        self.is_for_client && self.is_hidden()
    }

    pub(super) fn is_secret(&self) -> bool {
        self.place.guard.is_secret || self.wrapped.is_secret
    }

    /// Puts another value in this place.
    pub(super) fn overwrite(&mut self, new: Self) {
        *self = Self {
            place: self.place,
            named_at: self.named_at,
            is_original: false,
            ..new
        };
    }

    /// The elements or the members.
    pub(super) fn parts_mut(&mut self) -> Vec<&mut Self> {
        match &mut self.content {
            Content::List(elements) => elements.iter_mut().map(|node| &mut **node).collect(),
            Content::Object(members) => members.in_order_mut().map(|(_, node)| node).collect(),
            _ => Vec::new(),
        }
    }

    /// Its JSON.
    pub(super) fn text(&self) -> Result<String> {
        Output::collect_text(|out| self.write(&mut Writer::new(Emitter::new(out, 0))))
    }

    /// Its JSON, with what `skip_serializing` keeps out, so that a value made of it loses nothing.
    pub(super) fn whole_text(&self) -> Result<String> {
        whole_text(|out| self.write(out))
    }

    pub(super) fn write(&self, out: &mut Writer<'_, '_>) -> Result<()> {
        let reveals = out.reveals;
        out.is_for_client = self.is_for_client;
        match (&self.source, &self.content) {
            (Some(source), _) => out
                .value(source.view())
                .map_err(|error| error.masked_if(self.is_secret()))?,
            (None, Content::Folded | Content::Null) => out.json.raw("null"),
            (None, Content::Bool(value)) => out.json.raw(if *value { "true" } else { "false" }),
            (None, Content::Number(number)) => out.json.raw(number),
            (None, Content::String(text)) => out.json.string(text),
            (None, Content::List(elements)) => {
                out.json.open(b'[')?;
                for element in elements.iter() {
                    out.json.element()?;
                    element.write(out)?;
                }
                out.json.close(b']');
            }
            (None, Content::Object(members)) => {
                out.json.open(b'{')?;
                for (key, member) in members
                    .in_order()
                    .filter(|(_, member)| reveals || !member.is_hidden())
                {
                    out.json.key(key)?;
                    member.write(out)?;
                }
                out.json.close(b'}');
            }
        }
        Ok(())
    }

    /// Whether two are the same JSON value: numbers by value, and members in any order.
    pub(super) fn is_same(&mut self, other: &mut Node<'_>) -> Result<bool> {
        self.unfold()?;
        other.unfold()?;
        Ok(match (&mut self.content, &mut other.content) {
            (Content::Null, Content::Null) => true,
            (Content::Bool(a), Content::Bool(b)) => a == b,
            (Content::Number(a), Content::Number(b)) => is_same_number(a, b),
            (Content::String(a), Content::String(b)) => a == b,
            (Content::List(a), Content::List(b)) if a.len() == b.len() => {
                for (a, b) in a.iter_mut().zip(b.iter_mut()) {
                    if !a.is_same(b)? {
                        return Ok(false);
                    }
                }
                true
            }
            (Content::Object(a), Content::Object(b)) => {
                let (a, b) = (a.visible_mut(), b.visible_mut());
                let is_as_long = a.len() == b.len();
                for ((key, a), (other_key, b)) in a.into_iter().zip(b) {
                    if !is_as_long || key != other_key || !a.is_same(b)? {
                        return Ok(false);
                    }
                }
                is_as_long
            }
            _ => false,
        })
    }
}

fn whole_text(write: impl FnOnce(&mut Writer<'_, '_>) -> Result<()>) -> Result<String> {
    Output::collect_text(|out| {
        let mut writer = Writer::new(Emitter::new(out, 0));
        writer.reveals = true;
        write(&mut writer)
    })
}

fn parse_elements<'a>(json: &mut Lexer<'_>) -> Result<Sequence<Box<Node<'a>>>> {
    let mut elements = Sequence::new();
    json.open()?;
    while json.next_element()? {
        elements.push_back(Box::new(Node::parse(json)?));
    }
    Ok(elements)
}

fn parse_members<'a>(json: &mut Lexer<'_>) -> Result<Members<'a>> {
    let mut members = Members::default();
    json.open()?;
    while json.next_member()? {
        let start = json.offset();
        let (key, mut member) = (json.key()?, Node::parse(json)?);
        member.named_at = Some(start);
        if !members.push(key.into_owned(), member) {
            return Err(Error::repeated_key().at(start));
        }
    }
    Ok(members)
}

/// Two fractions are the same if they are the same `f64`. An integer is never rounded.
fn is_same_number(a: &str, b: &str) -> bool {
    let is_integer = |number: &str| !number.contains(['.', 'e', 'E']);
    let (Ok(x), Ok(y)) = (a.parse::<f64>(), b.parse::<f64>()) else {
        return false;
    };
    // The shortest digits of a float and its exact ones both stand for it.
    let spells =
        |integer: &str| integer == alloc::format!("{x}") || integer == alloc::format!("{x:.0}");
    match (is_integer(a), is_integer(b)) {
        _ if a == b || (x == 0.0 && y == 0.0) => true,
        _ if x != y || x.is_infinite() => false,
        (true, true) => false,
        (true, false) => spells(a),
        (false, true) => spells(b),
        (false, false) => true,
    }
}

/// The JSON of an object with these members.
pub(super) fn object_text<'n>(
    members: impl Iterator<Item = (&'n str, &'n Node<'n>)>,
) -> Result<String> {
    whole_text(|out| {
        out.json.open(b'{')?;
        for (key, member) in members {
            out.json.key(key)?;
            member.write(out)?;
        }
        out.json.close(b'}');
        Ok(())
    })
}
