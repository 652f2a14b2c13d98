//! What may stand at one place of a document, in any variant: which keys, and what each one holds.
//!
//! The reader of beans needs a whole value. A layer has only a part of one, which may lack even the
//! tag, so layers are matched against this.

mod build;
mod variants;

use alloc::vec::Vec;
use core::ptr;

use beans_core::__private::formats::{Primitive, ReadAs, Style, Tagging, Versioning, simple_name};

pub(super) use self::variants::{Variants, variant_named, variant_spelt};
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

#[derive(Default)]
pub(super) struct Layout {
    pub(super) is_optional: bool,
    /// The kinds of leaf that it may be.
    pub(super) leaves: Vec<Primitive>,
    pub(super) is_object: bool,
    /// Whether only a user's function, or nothing at all, knows its shape.
    pub(super) is_open: bool,
    /// That function, and the type that it makes, unless it is only one variant's.
    pub(super) function: Option<(&'static dyn ReadAs, &'static Model)>,
    /// Whether such functions are taken to read what the type's own fields spell.
    is_guess: bool,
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
