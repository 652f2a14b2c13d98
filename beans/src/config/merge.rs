//! Lays one layer over those before it.
//!
//! Whatever is wrong with a layer alone is reported here, since a later layer may cover it.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use beans_core::__private::formats::{DEFAULT_DEPTH, Gate, View, strays};

use super::faults::{At, Faults};
use super::layout::{Key, Layout, Place, Slot, Variants, Way, variant_named};
use super::members::{Member, Members};
use super::node::{Data, Node, Origin};
use super::{migrate, preset, read, sections, text};
use crate::{Error, ErrorKind, Model, Path, Result, Step, Violation};

pub(super) struct Merger {
    pub(super) model: &'static Model,
    pub(super) faults: Faults,
    pub(super) ignores_unknown: bool,
    /// The layers so far.
    pub(super) settings: Option<Node>,
}

/// A value that is being merged.
struct Site<'a> {
    place: Place,
    layout: &'a Layout,
    at: &'a At,
    /// That of the upper layer.
    origin: &'a Origin,
}

impl Merger {
    pub(super) fn new(model: &'static Model, ignores_unknown: bool) -> Self {
        Self {
            model,
            faults: Faults::default(),
            ignores_unknown,
            settings: None,
        }
    }

    pub(super) fn root(&self) -> Slot {
        Slot::new(Place::Value(self.model), Way::default())
    }

    pub(super) fn add(&mut self, layer: Node) {
        let old = self.settings.take();
        self.settings = Some(self.merge(old, layer, &self.root(), &At::default()));
    }

    pub(super) fn finish(self) -> (Node, Faults) {
        let nothing = || Data::object(Vec::new()).from(&Origin::default());
        let mut settings = self.settings.unwrap_or_else(nothing);
        sections::add_missing(&mut settings, Place::Value(self.model));
        (settings, self.faults)
    }

    fn merge(&mut self, old: Option<Node>, new: Node, slot: &Slot, at: &At) -> Node {
        let origin = new.origin.clone();
        self.merged(old, new, slot, at).unwrap_or_else(|error| {
            self.faults.add(error, at, &origin);
            Data::Faulty.from(&origin)
        })
    }

    fn merged(&mut self, old: Option<Node>, new: Node, slot: &Slot, at: &At) -> Result<Node> {
        if at.depth > DEFAULT_DEPTH {
            return Err(Error::too_deep(DEFAULT_DEPTH));
        }
        let (place, layout) = (slot.place, &Layout::of(slot.place));
        let (old, mut new) = prepared(old, new, slot, layout)?;
        let origin = &new.origin;
        let site = &Site {
            place,
            layout,
            at,
            origin,
        };
        let is_list = |old: &Node| matches!(old.data, Data::List(_));
        let has_elements =
            !layout.lists.is_empty() && (!layout.is_object || old.as_ref().is_some_and(is_list));
        new.data = match new.data {
            // What is missing from it now may have been in what could not be read.
            Data::Object(members)
                if old.as_ref().is_some_and(Node::is_faulty) && layout.is_object =>
            {
                self.object(None, members, site);
                Data::Faulty
            }
            Data::Object(members) if has_elements && is_indexed(&members) => {
                self.indexed(old, members.into_vec(), site)
            }
            Data::Object(members) if layout.is_object => self.object(old, members, site),
            Data::List(elements) if !layout.lists.is_empty() => self.list(elements, site),
            Data::Faulty => Data::Faulty,
            _ => {
                let fits = read::probe(&new, place)
                    .map_err(|error| text::hinted(error, &new, site.place, layout));
                return fits.map(|()| new);
            }
        };
        if let Some((read, model)) = layout.function {
            self.drop_strays(strays(read, model, &new.to_value()), &mut new, at, model);
        }
        Ok(new)
    }

    /// Takes out the unknown members of what a user's function reads. Those of a default stay.
    #[inline(never)]
    fn drop_strays(&mut self, strays: Vec<Error>, node: &mut Node, at: &At, model: &Model) {
        if strays.is_empty() {
            return;
        }
        for error in strays {
            let mut keys = error.path().steps().filter_map(Step::text);
            let stray = keys.try_fold(&mut *node, |node, key| node.get_mut(&key));
            drop(keys);
            if let Some(stray) = stray.filter(|stray| stray.origin.layer > 0).map(taken)
                && !self.ignores_unknown
            {
                self.faults
                    .add(error.masked_if(model.holds_secret()), at, &stray.origin);
            }
        }
        node.each_mut(&mut |node| {
            if let Data::Object(members) = &mut node.data {
                members.take_if(&|(_, node)| node.is_faulty() && node.origin.layer == 0);
            }
        });
    }

    fn list(&mut self, elements: Vec<Node>, site: &Site<'_>) -> Data {
        let mut merged = Vec::with_capacity(elements.len());
        for (index, element) in elements.into_iter().enumerate() {
            let slot = site.layout.element(index);
            merged.push(self.merge(None, element, &slot, &site.at.to(&slot.way, None)));
        }
        Data::List(merged)
    }

    /// Changes the elements that are named, and adds the one after the last.
    fn indexed(&mut self, old: Option<Node>, members: Vec<Member>, site: &Site<'_>) -> Data {
        let mut elements = match old.map(|old| old.data) {
            Some(Data::Faulty) => return Data::Faulty,
            Some(Data::List(elements)) => elements,
            _ => Vec::new(),
        };
        let indexed = members
            .into_iter()
            .filter_map(|(key, node)| Some((Step::from(&key).index()?, node)));
        for (index, new) in indexed.collect::<BTreeMap<_, _>>() {
            if index > elements.len() {
                self.faults.add(
                    Error::no_element(index, elements.len()),
                    site.at,
                    &new.origin,
                );
                continue;
            }
            let slot = site.layout.element(index);
            let old = elements.get_mut(index).map(taken);
            let merged = self.merge(old, new, &slot, &site.at.to(&slot.way, None));
            match elements.get_mut(index) {
                Some(element) => *element = merged,
                None => elements.push(merged),
            }
        }
        Data::List(elements)
    }

    fn object(&mut self, old: Option<Node>, new: Members, site: &Site<'_>) -> Data {
        let (mut members, other) = match old.map(|old| old.data) {
            Some(Data::Object(members)) => (members, None),
            other => (Members::default(), other),
        };
        let variants = self.variants(&mut members, &new, site);
        let is_empty = new.is_empty();
        let known = self.known(new.into_vec(), &variants, site);
        // Unknown names alone replace nothing.
        if known.is_empty() && !is_empty && members.is_empty() {
            match other {
                Some(other) => return other,
                None if !self.ignores_unknown && site.layout.whole_enum().is_some() => {
                    return Data::Faulty;
                }
                None => {}
            }
        }
        for ((key, new), slot, at) in known {
            match members.get_mut(&key) {
                Some(old) => *old = self.merge(Some(taken(old)), new, &slot, &at),
                None => members.push((key, self.merge(None, new, &slot, &at))),
            }
        }
        Data::Object(members)
    }

    /// Settles which variants the object holds, and leaves in `old` only what those have.
    #[inline(never)]
    fn variants(&mut self, old: &mut Members, new: &Members, site: &Site<'_>) -> Variants {
        let layout = site.layout;
        let before = layout.variants(&[Some(old)]);
        for choice in before.changed_in(&layout.variants(&[Some(new)])) {
            let replaced = old.take_if(&|(key, _)| layout.belongs_to(choice, key, &before));
            if let Some((_, rival)) = replaced
                .iter()
                .find(|(_, node)| node.origin.layer == site.origin.layer)
            {
                self.faults.add(
                    clash("is given another variant", &rival.origin),
                    site.at,
                    site.origin,
                );
            }
        }
        let variants = layout.variants(&[Some(new), Some(old)]);
        let is_unknown = |(key, _): &Member| layout.member(key, &variants).is_none();
        if !layout.enums.is_empty()
            && (!layout.has_entries(&variants) || layout.named_in(old).any(is_unknown))
        {
            // They were given before anything told the variant.
            for (key, node) in old.take_if(&is_unknown) {
                self.unknown(&key, &node.origin, &variants, site);
            }
        }
        variants
    }

    /// The members that the type has, under the keys that all layers share.
    #[inline(never)]
    fn known(
        &mut self,
        members: Vec<Member>,
        variants: &Variants,
        site: &Site<'_>,
    ) -> Vec<(Member, Slot, At)> {
        let (mut known, mut origins) = (Vec::new(), BTreeMap::new());
        for (key, node) in members {
            let Some(meaning) = site.layout.member(&key, variants) else {
                self.unknown(&key, &node.origin, variants, site);
                continue;
            };
            let is_entry = matches!(meaning.key, Key::Entry(_));
            let at = site.at.to(&meaning.slot.way, is_entry.then_some(&key));
            let key = match meaning.key {
                Key::Name(name) => Ok(name.into()),
                Key::Entry(Some(model)) => entry_key(model, &key),
                Key::Entry(None) | Key::AsGiven => Ok(key),
            };
            let key = key.and_then(
                |key| match origins.insert(key.clone(), node.origin.clone()) {
                    Some(first) => Err(clash("is also given", &first)),
                    None => Ok(key),
                },
            );
            match key {
                Ok(key) => known.push(((key, node), meaning.slot, at)),
                Err(error) => self.faults.add(error, &at, &node.origin),
            }
        }
        known
    }

    fn unknown(&mut self, key: &str, origin: &Origin, variants: &Variants, site: &Site<'_>) {
        if !self.ignores_unknown && origin.layer > 0 {
            let name = site.layout.name(site.place, variants);
            let error = Error::unknown_property(name, key, site.layout.keys(variants));
            self.faults.add(error, site.at, origin);
        }
    }
}

/// Opens the lower layers' value for merging, and brings the upper one into the shape of the type.
#[inline(never)]
fn prepared(
    old: Option<Node>,
    mut new: Node,
    slot: &Slot,
    layout: &Layout,
) -> Result<(Option<Node>, Node)> {
    let is_blank = matches!(&new.data, Data::Leaf(leaf) if !leaf.is_exact && (leaf.value.is_null() || leaf.value.is_blank()));
    // YAML and XML have no other way to write an empty section.
    if is_blank && layout.is_section() && !layout.is_optional {
        new.data = Data::object(Vec::new());
    }
    let may_merge = matches!(new.data, Data::Object(_) | Data::Text(_));
    let opened = may_merge
        .then(|| preset::opened(old.as_ref(), slot, layout))
        .flatten();
    let old = opened.or(old);
    match (slot.place, &new.data) {
        (_, Data::Faulty) => return Ok((old, new)),
        (Place::Tag(meta), _) => match (variant_named(meta, &new), new.as_str()) {
            (Some(variant), _) => {
                new.data = Data::exact(variant.read_keys().next().unwrap_or_default().into())
            }
            (None, _) if meta.form().spec.has_untagged => {}
            (None, Some(name)) => return Err(meta.unknown_variant(name)),
            (None, None) => {
                let found = View::of(&new.to_value()).describe();
                let error =
                    Error::expected(ErrorKind::TypeMismatch, "the name of a variant", found);
                return Err(error.masked_if(meta.holds_secret()));
            }
        },
        (place, Data::Text(text)) => {
            new = text::read(text, &new.origin, place, layout, old.as_ref())?
        }
        _ => {}
    }
    let new = migrate::up_to_date(new, old.as_ref(), layout)?;
    Ok((old, new))
}

/// Leaves a fault of no layer in its place.
fn taken(node: &mut Node) -> Node {
    core::mem::replace(node, Data::Faulty.from(&Origin::default()))
}

fn is_indexed(members: &[Member]) -> bool {
    !members.is_empty()
        && members
            .iter()
            .all(|(key, _)| Step::from(key).index().is_some())
}

/// The one spelling of a map's key.
pub(super) fn entry_key(model: &Model, text: &str) -> Result<String> {
    let key = Gate::trusting().make_owned(model, |target| target.key(text))?;
    let spelt = View::in_slot(&*key, model).and_then(View::key_scalar);
    // A type that is only read through a function may be written in another way.
    let is_adapted = model
        .meta_bean()
        .is_some_and(|meta| meta.form().spec.is_reshaped);
    Ok(spelt
        .filter(|_| !is_adapted)
        .map_or(text.into(), |key| key.into_text().into_owned()))
}

/// For two parts of one layer, neither of which comes later.
pub(super) fn clash(what: &str, other: &Origin) -> Error {
    let message = format_args!("{what} by {}", other.text().unwrap_or_default());
    Error::from_violations(
        ErrorKind::Conflict,
        alloc::vec![Violation::conflict(Path::root(), message)],
    )
}
