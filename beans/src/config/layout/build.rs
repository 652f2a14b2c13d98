//! Lays a place out, through wrappers, flattened properties and every variant.

use alloc::vec;
use alloc::vec::Vec;

use beans_core::__private::formats::{ReadAs, Structure, Style, Tagging};

use super::{Elements, Entries, Layout, Place, Role, Setting, Slot, Way};
use crate::{MetaBean, Model};

impl Layout {
    pub(in crate::config) fn of(place: Place) -> Self {
        let mut layout = Self::default();
        layout.add(place, Way::default());
        layout
    }

    /// What the place would be without its function, whose input most often has the same names.
    pub(in crate::config) fn guessed(place: Place) -> Self {
        let mut layout = Self {
            is_guess: true,
            ..Self::default()
        };
        place
            .model()
            .into_iter()
            .for_each(|model| layout.add_model(model, Way::default()));
        layout
    }

    fn add(&mut self, place: Place, way: Way) {
        match place {
            Place::Value(model) => self.add_model(model, way),
            Place::Adapted(model, read) => {
                self.note_function(read, model, &way);
                self.is_optional |= model.is_optional() && !way.is_inline;
                self.add_open(way, model.holds_secret());
            }
            Place::Contents(meta, variant) => self.add_contents(meta, variant, way),
            Place::Tag(_) => {}
            Place::Any => self.add_open(way, false),
        }
    }

    fn note_function(&mut self, read: &'static dyn ReadAs, model: &'static Model, way: &Way) {
        if way.when.is_empty() && !way.is_inline {
            self.function = Some((read, model));
        }
    }

    fn add_open(&mut self, mut way: Way, holds_secret: bool) {
        way.is_secret |= holds_secret;
        let slot = Slot::new(Place::Any, way);
        if !slot.way.is_inline {
            self.is_open = true;
            self.lists.push(Elements::Alike(slot.clone()));
        }
        self.is_object = true;
        self.entries.push(Entries { key: None, slot });
    }

    fn add_model(&mut self, model: &'static Model, mut way: Way) {
        let alike = |element, way| Elements::Alike(Slot::new(Place::Value(element), way));
        match model.structure() {
            Structure::Leaf(leaf) => self.leaves.push(leaf.primitive()),
            Structure::Optional(option) => {
                self.is_optional |= !way.is_inline;
                self.add_model(option.inner(), way);
            }
            Structure::Pointer(pointer) => self.add_model(pointer.inner(), way),
            Structure::List(list) => self.lists.push(alike(list.element(), way)),
            Structure::Map(set) if set.is_set() => self.lists.push(alike(set.key(), way)),
            Structure::Map(map) => {
                self.is_object = true;
                way.is_secret |= map.key().holds_secret();
                let (key, slot) = (Some(map.key()), Slot::new(Place::Value(map.value()), way));
                self.entries.push(Entries { key, slot });
            }
            Structure::Dynamic(_) => self.add_open(way, false),
            // A type can be flattened into itself, which adds no key.
            Structure::Bean(meta) if way.passes(meta) => {}
            Structure::Bean(meta) => {
                way.beans.push(meta);
                self.beans.push((meta, way.clone()));
                match (meta.style(), meta.form().spec.adapter.read) {
                    (Style::Enum, None) => self.add_enum(meta, way),
                    (_, read) => {
                        read.into_iter()
                            .for_each(|read| self.note_function(read, model, &way));
                        self.add_contents(meta, meta, way);
                    }
                }
            }
        }
    }

    fn add_contents(&mut self, meta: &'static MetaBean, active: &'static MetaBean, way: Way) {
        let spec = active.form().spec;
        let read = active
            .stored()
            .iter()
            .enumerate()
            .filter(|(_, property)| !property.is_unread());
        let slots = read.map(|(index, property)| Slot {
            place: Place::of(property),
            way: way.to(meta, active, index),
            property: Some((meta, property)),
        });
        match active.style() {
            _ if spec.adapter.read.is_some() && !self.is_guess => {
                self.add_open(way, active.holds_secret())
            }
            Style::Named => {
                self.is_object = true;
                if let (Tagging::Internal(key), Style::Named) = (spec.tagging, meta.style()) {
                    self.add_setting(
                        vec![key],
                        Slot::new(Place::Any, way.clone()),
                        Role::Property,
                    );
                }
                for slot in slots {
                    match slot
                        .property
                        .map(|(_, property)| property.read_keys().collect::<Vec<_>>())
                    {
                        Some(keys) if !keys.is_empty() => {
                            self.add_setting(keys, slot, Role::Property)
                        }
                        _ => self.add(slot.place, slot.way.inline()),
                    }
                }
            }
            Style::Newtype | Style::Transparent => {
                slots.for_each(|slot| self.add(slot.place, slot.way))
            }
            Style::Tuple => self.lists.push(Elements::Positions(slots.collect())),
            Style::Unit | Style::Enum => {}
        }
    }

    fn add_enum(&mut self, meta: &'static MetaBean, way: Way) {
        let (spec, choice) = (meta.form().spec, self.enums.len());
        self.enums.push((meta, way.clone()));
        self.is_untagged |= spec.has_untagged && !way.is_inline;
        self.is_object |= spec.tagging != Tagging::Untagged;
        if let Tagging::Internal(key) | Tagging::Adjacent(key, _) = spec.tagging {
            let mut slot = Slot::new(Place::Tag(meta), way.clone());
            slot.way.steps.push(key.into());
            self.add_setting(vec![key], slot, Role::Tag(choice));
        }
        for (position, variant) in meta.variants().enumerate() {
            let mut way = way.clone();
            way.when.push((choice, position));
            let contents = |way: Way| match (variant.style(), variant.stored()) {
                (Style::Newtype, [only])
                    if variant.form().spec.adapter.read.is_none() && !only.is_unread() =>
                {
                    Slot::new(Place::of(only), way.to(meta, variant, 0))
                }
                _ => Slot::new(Place::Contents(meta, variant), way),
            };
            match variant.form().spec.tagging {
                _ if variant.form().spec.is_unread => {}
                Tagging::External => {
                    let keys = variant.read_keys().collect();
                    self.add_setting(keys, contents(way), Role::Variant(choice));
                }
                Tagging::Adjacent(_, key) => {
                    self.add_setting(vec![key], contents(way), Role::Contents)
                }
                Tagging::Internal(_) => self.add_contents(meta, variant, way.inline()),
                Tagging::Untagged => self.add_contents(meta, variant, way),
            }
        }
    }

    fn add_setting(&mut self, keys: Vec<&'static str>, slot: Slot, role: Role) {
        self.settings.push(Setting { keys, slot, role });
    }
}
