//! What may stand at one place of a document, in any variant: which keys, and what each one holds.
//!
//! The reader of beans needs a whole value. A layer has only a part of one, which may lack even the
//! tag, so layers are matched against this.

use alloc::vec;
use alloc::vec::Vec;
use core::ptr;

use beans_core::__private::formats::{
    Primitive, ReadAs, Structure, Style, Tagging, Versioning, simple_name,
};

use super::node::{Data, Member, Node};
use super::spelling::is_spelt_alike;
use crate::{MetaBean, MetaProperty, Model, Step};

/// What a part of a document is read as.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Value(&'static Model),
    /// A property that a user's function reads.
    Adapted(&'static Model, &'static dyn ReadAs),
    /// The fields of this enum's variant.
    Contents(&'static MetaBean, &'static MetaBean),
    /// The name of one of this enum's variants.
    Tag(&'static MetaBean),
    /// Nothing is known of it.
    Any,
}

impl Place {
    fn of(property: &'static MetaProperty) -> Self {
        match property.member().adapter.read {
            Some(read) => Self::Adapted(property.model(), read),
            None => Self::Value(property.model()),
        }
    }

    pub(super) fn model(self) -> Option<&'static Model> {
        match self {
            Self::Value(model) | Self::Adapted(model, _) => Some(model),
            _ => None,
        }
    }

    fn is(self, other: Self) -> bool {
        match (self, other) {
            (Self::Value(a), Self::Value(b)) => a.id() == b.id(),
            _ => false,
        }
    }
}

/// How a part is reached from the value that the layout is of.
#[derive(Clone, Default)]
pub(super) struct Way {
    /// The variants that it takes: the place of an enum in the layout, and of a variant in that.
    pub(super) when: Vec<(usize, usize)>,
    /// Its steps in a path.
    pub(super) steps: Vec<Step<'static>>,
    pub(super) is_secret: bool,
    /// The beans that it passes through.
    pub(super) beans: Vec<&'static MetaBean>,
    /// Whether it leads to members that stand beside others.
    pub(super) is_inline: bool,
}

impl Way {
    fn to(&self, meta: &MetaBean, active: &MetaBean, index: usize) -> Self {
        let mut way = self.clone();
        way.steps.extend(meta.step_to(active, index));
        way.is_secret |= active.stored()[index].is_secret();
        way
    }

    fn inline(mut self) -> Self {
        self.is_inline = true;
        self
    }

    pub(super) fn passes(&self, bean: &MetaBean) -> bool {
        self.beans.iter().any(|own| ptr::eq(*own, bean))
    }

    /// Whether the two take different variants of one enum.
    pub(super) fn excludes(&self, other: &Self) -> bool {
        let clashes = |a: &(usize, usize)| other.when.iter().any(|b| a.0 == b.0 && a.1 != b.1);
        self.when.iter().any(clashes)
    }
}

/// A part of a value.
#[derive(Clone)]
pub(super) struct Slot {
    pub(super) place: Place,
    pub(super) way: Way,
    /// The property, and the struct or enum that knows its default.
    pub(super) property: Option<(&'static MetaBean, &'static MetaProperty)>,
}

impl Slot {
    pub(super) fn new(place: Place, way: Way) -> Self {
        Self {
            place,
            way,
            property: None,
        }
    }

    /// The slot for what may be any of these.
    fn common<'s>(slots: impl Iterator<Item = &'s Self>) -> Option<Self> {
        slots.cloned().reduce(|mut first, other| {
            first.way.is_secret |= other.way.is_secret;
            first.property = None;
            if !first.place.is(other.place) {
                let places = [first.place, other.place];
                first.way.is_secret |= places.into_iter().any(holds_secret);
                first.place = Place::Any;
            }
            first
        })
    }
}

fn holds_secret(place: Place) -> bool {
    match place {
        Place::Contents(_, variant) => variant.holds_secret(),
        _ => place.model().is_some_and(Model::holds_secret),
    }
}

/// A member that the type names.
pub(super) struct Setting {
    /// Its key, and then its aliases.
    pub(super) keys: Vec<&'static str>,
    pub(super) slot: Slot,
    pub(super) role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Property,
    /// Its value names the variant of the enum at this place.
    Tag(usize),
    /// Its key names the variant of the enum at this place, and it has the contents.
    Variant(usize),
    /// It has the contents, beside a tag.
    Contents,
}

/// The members that no setting takes.
pub(super) struct Entries {
    /// The model of the keys, unless any will do.
    pub(super) key: Option<&'static Model>,
    pub(super) slot: Slot,
}

pub(super) enum Elements {
    Alike(Slot),
    Positions(Vec<Slot>),
}

/// For each enum of a layout, which of its variants an object may hold.
pub(super) struct Variants(Vec<Vec<bool>>);

impl Variants {
    pub(super) fn allow(&self, way: &Way) -> bool {
        way.when
            .iter()
            .all(|(choice, variant)| self.0[*choice][*variant])
    }

    /// Whether they allow nothing else.
    pub(super) fn demand(&self, way: &Way) -> bool {
        self.allow(way)
            && way
                .when
                .iter()
                .all(|(choice, _)| self.only(*choice).is_some())
    }

    fn only(&self, choice: usize) -> Option<usize> {
        let mut allowed = (0..self.0[choice].len()).filter(|variant| self.0[choice][*variant]);
        allowed.next().filter(|_| allowed.next().is_none())
    }

    /// The places of the enums for which the two have no variant in common.
    pub(super) fn changed_in(&self, other: &Self) -> Vec<usize> {
        let is_shared =
            |choice: usize| (self.0[choice].iter().zip(&other.0[choice])).any(|(a, b)| *a && *b);
        (0..self.0.len())
            .filter(|choice| !is_shared(*choice))
            .collect()
    }
}

#[derive(Default)]
pub(super) struct Layout {
    pub(super) is_optional: bool,
    /// The kinds of leaf that it may be.
    pub(super) leaves: Vec<Primitive>,
    pub(super) is_object: bool,
    /// Whether only a user's function, or nothing at all, knows its shape.
    pub(super) is_open: bool,
    /// Whether an enum is told by what fits.
    pub(super) is_untagged: bool,
    pub(super) settings: Vec<Setting>,
    pub(super) entries: Vec<Entries>,
    pub(super) lists: Vec<Elements>,
    /// The structs and enums that share the place, from the outside in.
    pub(super) beans: Vec<(&'static MetaBean, Way)>,
    pub(super) enums: Vec<(&'static MetaBean, Way)>,
}

impl Layout {
    pub(super) fn of(place: Place) -> Self {
        let mut layout = Self::default();
        layout.add(place, Way::default());
        layout
    }

    fn add(&mut self, place: Place, way: Way) {
        match place {
            Place::Value(model) => self.add_model(model, way),
            Place::Adapted(model, _) => {
                self.is_optional |= model.is_optional() && !way.is_inline;
                self.add_open(way, model.holds_secret());
            }
            Place::Contents(meta, variant) => self.add_contents(meta, variant, way),
            Place::Tag(_) => {}
            Place::Any => self.add_open(way, false),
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
                    _ => self.add_contents(meta, meta, way),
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
            _ if spec.adapter.read.is_some() => self.add_open(way, active.holds_secret()),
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

    /// The variants that an object with these members may hold. Of two tags, the first counts.
    pub(super) fn variants(&self, members: &[&[Member]]) -> Variants {
        let members = || members.iter().copied().flatten();
        let of_enum = |(choice, (meta, _)): (usize, &(&'static MetaBean, Way))| {
            let named = members().find_map(|(key, node)| {
                self.named(key).find_map(|setting| match setting.role {
                    Role::Tag(own) if own == choice => Some(variant_named(meta, node)),
                    Role::Variant(own) if own == choice => Some(meta.variant_read(key)),
                    _ => None,
                })
            });
            let fits =
                meta.variants()
                    .enumerate()
                    .map(|(position, variant)| match named.flatten() {
                        Some(named) => usize::from(ptr::eq(named, variant)),
                        None if meta.form().spec.has_untagged => members()
                            .filter(|(key, _)| {
                                self.ways_to(key)
                                    .any(|way| way.when.contains(&(choice, position)))
                            })
                            .count(),
                        None => 0,
                    });
            let fits: Vec<usize> = fits.collect();
            let best = fits.iter().max();
            fits.iter().map(|fit| Some(fit) == best).collect()
        };
        Variants(self.enums.iter().enumerate().map(of_enum).collect())
    }

    fn named<'a>(&'a self, key: &'a str) -> impl Iterator<Item = &'a Setting> + Clone {
        self.settings
            .iter()
            .filter(move |setting| setting.keys.contains(&key))
    }

    /// The ways of whatever may take the member `key`.
    pub(super) fn ways_to<'a>(&'a self, key: &'a str) -> impl Iterator<Item = &'a Way> {
        let named = self.named(key).map(|setting| &setting.slot.way);
        named.chain(self.entries.iter().map(|entries| &entries.slot.way))
    }

    /// What the member `key` is, unless it is unknown.
    pub(super) fn member(&self, key: &str, variants: &Variants) -> Option<Meaning> {
        let named = self
            .named(key)
            .filter(|setting| variants.allow(&setting.slot.way));
        // A map gets a key only in a variant that has no setting for it.
        let entries = self.entries.iter().filter(|entries| {
            let way = &entries.slot.way;
            variants.allow(way) && named.clone().all(|setting| setting.slot.way.excludes(way))
        });
        let slots = named.clone().map(|setting| &setting.slot);
        let slot = Slot::common(slots.chain(entries.clone().map(|entries| &entries.slot)))?;
        let mut names = named.clone().map(|setting| setting.keys[0]);
        let mut keys = entries.map(|entries| entries.key);
        let key = match (names.next(), keys.next()) {
            (Some(name), None) if names.all(|other| other == name) => Key::Name(name),
            (None, Some(Some(model))) if keys.next().is_none() => Key::Entry(Some(model)),
            (None, _) => Key::Entry(None),
            _ => Key::AsGiven,
        };
        Some(Meaning { key, slot })
    }

    /// Whether the member `key` is there only for the variant that the enum at `choice` holds.
    pub(super) fn belongs_to(&self, choice: usize, key: &str, variants: &Variants) -> bool {
        let is_inside = |way: &Way| way.when.iter().any(|(own, _)| *own == choice);
        let mut named = self
            .named(key)
            .filter(|setting| variants.allow(&setting.slot.way))
            .peekable();
        match named.peek() {
            Some(_) => named
                .all(|setting| setting.role == Role::Tag(choice) || is_inside(&setting.slot.way)),
            None => self
                .ways_to(key)
                .filter(|way| variants.allow(way))
                .all(is_inside),
        }
    }

    /// The slot of a list's element.
    pub(super) fn element(&self, index: usize) -> Slot {
        let slots = self.lists.iter().filter_map(|elements| match elements {
            Elements::Alike(slot) => {
                let mut slot = slot.clone();
                slot.way.steps.push(Step::Index(index));
                Some(slot)
            }
            Elements::Positions(slots) => slots.get(index).cloned(),
        });
        let slots: Vec<Slot> = slots.collect();
        Slot::common(slots.iter()).unwrap_or_else(|| Slot::new(Place::Any, Way::default()))
    }

    /// The keys that an object with these variants may have.
    pub(super) fn keys(&self, variants: &Variants) -> impl Iterator<Item = &'static str> {
        let allowed = self
            .settings
            .iter()
            .filter(|setting| variants.allow(&setting.slot.way));
        let mut keys = Vec::new();
        for setting in allowed {
            if !keys.contains(&setting.keys[0]) {
                keys.push(setting.keys[0]);
            }
        }
        keys.into_iter()
    }

    /// What a message calls the struct, the enum or the variant.
    pub(super) fn name(&self, place: Place, variants: &Variants) -> &'static str {
        let is_wrapper =
            |meta: &MetaBean| matches!(meta.style(), Style::Newtype | Style::Transparent);
        let mut beans = self.beans.iter().map(|(meta, _)| *meta);
        let active = match (place, beans.find(|meta| !is_wrapper(meta))) {
            (Place::Contents(_, variant), _) => variant,
            (_, Some(meta)) if meta.style() == Style::Enum && !self.enums.is_empty() => variants
                .only(0)
                .and_then(|only| meta.variants().nth(only))
                .unwrap_or(meta),
            (_, Some(meta)) => meta,
            (_, None) => return "it",
        };
        simple_name(active.name())
    }

    /// The enum that has the whole place, if its variants have names.
    pub(super) fn whole_enum(&self) -> Option<&'static MetaBean> {
        let is_whole = |way: &Way| !way.is_inline;
        let mut enums = self
            .enums
            .iter()
            .filter(|(_, way)| is_whole(way))
            .map(|(meta, _)| *meta);
        enums.find(|meta| meta.form().spec.tagging != Tagging::Untagged)
    }

    /// Whether it is a struct or a map, for which no single word can stand.
    pub(super) fn is_section(&self) -> bool {
        self.is_object && !self.is_open && !self.is_untagged && self.whole_enum().is_none()
    }

    pub(super) fn is_versioned(&self) -> bool {
        self.beans
            .iter()
            .any(|(meta, _)| meta.form().versioning != Versioning::None)
    }
}

pub(super) struct Meaning {
    pub(super) key: Key,
    pub(super) slot: Slot,
}

/// What tells whether two layers mean the same member.
pub(super) enum Key {
    /// The name of which it may be an alias.
    Name(&'static str),
    /// It is the key of a map.
    Entry(Option<&'static Model>),
    AsGiven,
}

/// The variant that a tag names.
pub(super) fn variant_named(meta: &'static MetaBean, tag: &Node) -> Option<&'static MetaBean> {
    let name = tag.as_str()?;
    let spelt = || variant_spelt(meta, name).filter(|_| matches!(tag.data, Data::Text(_)));
    let other = || meta.variants().find(|variant| variant.form().spec.is_other);
    meta.variant_read(name).or_else(spelt).or_else(other)
}

/// The one variant that `text` names, in any case.
pub(super) fn variant_spelt(meta: &'static MetaBean, text: &str) -> Option<&'static MetaBean> {
    let is_named = |variant: &&MetaBean| variant.read_keys().any(|key| is_spelt_alike(key, text));
    let mut named = meta.variants().filter(is_named);
    meta.variant_read(text)
        .or_else(|| named.next().filter(|_| named.next().is_none()))
}
