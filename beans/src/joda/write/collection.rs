//! Writes the arrays, lists, sets and maps of a Java declaration.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use beans_core::__private::formats::{Shape, View, simple_name};

use super::declared::{JavaLeaf, declared_name};
use super::expected::{Expected, Opened, Sight};
use super::{Form, Group, Position, Sink, Writer, bare, is_text, wraps_secret};
use crate::joda::java::{Collection, Declared, JavaKind, first_repeat, held};
use crate::joda::spelling::with_text;
use crate::joda::{mismatch, repeated_in_bimap};
use crate::{Error, Kind, Model, Result, Step, Value};

/// A key and a value.
pub(super) type Pair<'a> = (View<'a>, View<'a>);

impl<S: Sink> Writer<S> {
    pub(super) fn collection(
        &mut self,
        place: Position<'_>,
        view: View<'_>,
        expected: Expected<'_>,
    ) -> Result<()> {
        let kind = match expected.java.kind {
            JavaKind::Array => return self.array(place, view, expected),
            JavaKind::Collection(Collection::Multimap) if holds_sets(view) => {
                Collection::SetMultimap
            }
            JavaKind::Collection(Collection::Multimap) => Collection::ListMultimap,
            JavaKind::Collection(declared) if declared != Collection::Any => declared,
            _ => kind_of(view),
        };
        let mut opened = expected.open(kind);
        if S::METATYPE_OUTRANKS_DECLARATION && opened.metatype.is_some() && opened.inside.is_seen()
        {
            opened.inside.sight = Sight::Forgotten;
        }
        self.opened(place, view, opened)
    }

    pub(super) fn opened(
        &mut self,
        place: Position<'_>,
        view: View<'_>,
        opened: Opened<'_>,
    ) -> Result<()> {
        let inside = opened.inside;
        match opened.kind {
            Collection::Any | Collection::List | Collection::Set => {
                self.members(place, view, opened.metatype, inside.part(0))
            }
            Collection::Map | Collection::BiMap => {
                let pairs = entries(view)?;
                if opened.kind == Collection::BiMap {
                    check_distinct(&pairs)?;
                }
                self.pairs(place, view, &pairs, opened, inside.part(1))
            }
            Collection::Multiset => self.multiset(place, view, opened),
            Collection::Table => self.table(place, view, opened),
            Collection::Grid => self.grid(place, view, opened),
            Collection::Multimap | Collection::ListMultimap | Collection::SetMultimap => {
                self.multimap(place, view, opened)
            }
        }
    }

    fn array(&mut self, place: Position<'_>, view: View<'_>, expected: Expected<'_>) -> Result<()> {
        let metatype = self.class_of(expected.java, view.model());
        let is_known =
            expected.sight == Sight::Property && matches!(&*metatype, "String[]" | "Object[]");
        let component = Expected {
            sight: Sight::Class,
            ..expected.part(0)
        };
        self.members(place, view, (!is_known).then_some(&metatype), component)
    }

    /// The name of a class as a metatype has it, which is in full.
    fn class_of(&self, java: &Declared, model: &Model) -> Cow<'static, str> {
        let name = match java.kind {
            JavaKind::Array | JavaKind::Primitives(_) => {
                let component = held(model).element().unwrap_or(model);
                return format!("{}[]", self.class_of(java.part(0), component)).into();
            }
            JavaKind::Object => return "Object".into(),
            JavaKind::Leaf(class) if class.name() == "String" => return "String".into(),
            JavaKind::Leaf(class) if class.primitive() == Some(java.name) => {
                return java.name.into();
            }
            JavaKind::Leaf(class) => return class.full_name.into(),
            JavaKind::Class => declared_name(model, java).unwrap_or_else(|| match java.name {
                // Java source has these with no import.
                "Comparable" | "Enum" | "Number" => format!("java.lang.{}", java.name).into(),
                name => name.into(),
            }),
            _ if java.name != simple_name(java.name) => java.name.into(),
            JavaKind::Collection(kind) => {
                format!("{}.{}", kind.package(java.name), java.name).into()
            }
            JavaKind::Optional => format!("java.util.{}", java.name).into(),
        };
        match name.contains('.') {
            true => name,
            false => self.names.in_package(&name).into(),
        }
    }

    fn members(
        &mut self,
        place: Position<'_>,
        view: View<'_>,
        metatype: Option<&str>,
        each: Expected<'_>,
    ) -> Result<()> {
        let members = members(view);
        self.group(
            place,
            &Group::new(Form::List, metatype, members.len()),
            |writer| {
                members
                    .into_iter()
                    .enumerate()
                    .try_for_each(|(index, member)| {
                        let written = writer.declared(Position::Item, member, each);
                        written.map_err(|error| error.within(Step::Index(index)))
                    })
            },
        )
    }

    /// Writes the entries of `map`. Those of a multimap have a pair for each value.
    pub(super) fn pairs(
        &mut self,
        place: Position<'_>,
        map: View<'_>,
        pairs: &[Pair<'_>],
        opened: Opened<'_>,
        values: Expected<'_>,
    ) -> Result<()> {
        let keys = opened.inside.part(0);
        let texts = key_texts(pairs.iter().map(|pair| pair.0), map.model().key(), keys)?;
        let texts = texts.filter(|texts| !texts.iter().any(|text| S::MARKS.contains(&&**text)));
        // In a `Value`, a metatype or `@Multimap` is the sign that Java takes the keys for `Object`s.
        let is_in_pairs = !opened.is_implied || opened.kind == Collection::Multimap;
        let texts = texts.filter(|_| !(keys.sight == Sight::Unknown && is_in_pairs));
        let form = S::map_form(|| texts.is_some());
        let repeats = || pairs.windows(2).any(|two| two[0].0.equal(two[1].0));
        let is_shown =
            opened.is_implied && self.in_class && !S::hides_map(form, pairs.len()) && repeats();
        let group = Group::new(form, opened.metatype_unless(is_shown), pairs.len());
        self.group(place, &group, |writer| {
            for (index, &(key, value)) in pairs.iter().enumerate() {
                let written = match &texts {
                    Some(texts) if form == Form::Keyed => {
                        writer.declared(Position::Key(&texts[index]), value, values)
                    }
                    _ => writer.pair(form, |writer| {
                        writer.key(key, keys)?;
                        writer.declared(Position::Item, value, values)
                    }),
                };
                written.map_err(|error| within_key(error, key))?;
            }
            Ok(())
        })
    }

    /// Writes the key of a pair.
    fn key(&mut self, key: View<'_>, expected: Expected<'_>) -> Result<()> {
        let is_leaf = || matches!(bare(key).shape(), Shape::Leaf(_));
        let sight = match expected.sight {
            Sight::Unknown => Sight::Unknown,
            _ if !S::NAMES_TEXT_KEYS && is_leaf() => Sight::Object,
            sight => sight,
        };
        self.declared(Position::Item, key, Expected { sight, ..expected })
    }
}

/// What a Rust collection is where nothing says otherwise.
#[inline]
pub(super) fn kind_of(view: View<'_>) -> Collection {
    match view.shape() {
        Shape::Map(set) if set.is_set() => Collection::Set,
        Shape::Map(_) => Collection::Map,
        _ => Collection::List,
    }
}

#[inline]
fn holds_sets(multimap: View<'_>) -> bool {
    match multimap.any().downcast_ref::<Value>() {
        Some(value) => Collection::of_value(value.type_name()) == Some(Collection::SetMultimap),
        None => multimap
            .model()
            .value()
            .is_some_and(|values| held(values).kind() == Kind::Set),
    }
}

/// The elements of a list or the members of a set. Anything else is its own one member.
#[inline]
pub(super) fn members(view: View<'_>) -> Vec<View<'_>> {
    match bare(view).shape() {
        Shape::List(list) => list.to_vec(),
        Shape::Map(set) if set.is_set() => set.to_vec().into_iter().map(|pair| pair.0).collect(),
        _ => alloc::vec![view],
    }
}

#[inline]
pub(super) fn entries(view: View<'_>) -> Result<Vec<Pair<'_>>> {
    match bare(view).shape() {
        Shape::Map(map) if !map.is_set() => Ok(map.to_vec()),
        _ => Err(mismatch("a map", view.describe())),
    }
}

/// The text of each key, if their declared class has a text form. `model` is `None` in a `Value`.
pub(super) fn key_texts<'a>(
    keys: impl Iterator<Item = View<'a>>,
    model: Option<&Model>,
    expected: Expected<'_>,
) -> Result<Option<Vec<String>>> {
    let has_text_form = match expected.java.kind {
        JavaKind::Leaf(class) if expected.sight == Sight::Forgotten => class.name() == "String",
        _ if !expected.is_seen() => expected.sight == Sight::Unknown,
        JavaKind::Leaf(_) | JavaKind::Primitives(_) => true,
        _ => model.is_some_and(|model| {
            is_text(held(model)) && declared_name(model, expected.java).is_some()
        }),
    };
    let text = |key: View<'_>| match key.any().downcast_ref::<Value>() {
        Some(key) if let (Some(text), None) = (key.as_str(), key.type_name()) => {
            Ok(Some(text.into()))
        }
        Some(_) if !expected.is_seen() => Ok(None),
        _ => JavaLeaf::of(key, expected.java)
            .map(|leaf| leaf.map(|leaf| with_text(&leaf.scalar, |text| text.into())))
            .map_err(|error| within_key(error, key)),
    };
    match has_text_form {
        true => keys.map(text).collect(),
        false => Ok(None),
    }
}

#[inline]
fn check_distinct(pairs: &[Pair<'_>]) -> Result<()> {
    let values: Vec<_> = pairs.iter().map(|pair| pair.1.to_value()).collect();
    match first_repeat(values.iter()) {
        Some(index) => Err(within_key(repeated_in_bimap(), pairs[index].0)),
        None => Ok(()),
    }
}

#[cold]
#[inline]
pub(super) fn within_key(error: Error, key: View<'_>) -> Error {
    error.masked_if(wraps_secret(key)).within(key.key_step())
}
