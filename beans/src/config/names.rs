//! Finds the setting that a variable's name or an argument's path stands for.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use beans_core::__private::formats::{DEFAULT_DEPTH, MAX_NAME_STEPS, Sort, View};

use super::faults::At;
use super::layout::{Entries, Layout, Place, Role, Slot, Variants};
use super::merge::entry_key;
use super::node::{Data, Node};
use super::spelling::Spelling;
use super::words::Name;
use super::{preset, text};
use crate::{Error, ErrorKind, Kind, Path, Result, Step};

/// A way through the document.
#[derive(Clone, Default)]
pub(super) struct Trail {
    pub(super) keys: Vec<Key>,
    pub(super) at: At,
    doubt: Doubt,
}

/// In the order in which the variables of one layer are set.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key {
    Tag(&'static str),
    Index(usize),
    Name(String),
}

impl Key {
    pub(super) fn into_text(self) -> String {
        match self {
            Self::Tag(key) => key.into(),
            Self::Index(index) => index.to_string(),
            Self::Name(key) => key,
        }
    }
}

/// What speaks against one reading of a name, the weightiest first. Two with the least are a tie.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Doubt {
    /// It ends at a section, for which the text cannot stand.
    is_section: bool,
    /// The keys that neither the type nor a lower layer has.
    new_keys: usize,
    /// The keys of variants that the lower layers do not hold.
    other_variants: usize,
    split_words: usize,
    /// The keys that start after a single `_`, in a name that has `__` too.
    weak_breaks: usize,
    /// The keys around a variant's contents that it leaves out.
    shortcuts: usize,
}

/// How far a reading of a name got.
pub(super) struct Stop {
    /// The first word that it did not take.
    pub(super) next: usize,
    pub(super) at: At,
    pub(super) place: Place,
    pub(super) variants: Variants,
}

pub(super) enum Outcome {
    One(Trail),
    Several(Vec<Trail>),
    /// The furthest stop is first.
    Unknown(Vec<Stop>),
}

/// Looks `name` up in the type and in the lower layers. `text` is to be its value.
pub(super) fn resolve(
    name: &Name<'_>,
    text: &str,
    root: &Slot,
    lower: Option<&Node>,
) -> Result<Outcome> {
    match name.words.len() {
        0 if name.is_variable => return Ok(Outcome::Unknown(Vec::new())),
        words if words > Path::MAX_STEPS => return Err(too_long()),
        _ => {}
    }
    let mut search = Search {
        name,
        text,
        found: Vec::new(),
        stops: Vec::new(),
        steps: 0,
    };
    search.walk(root, lower, 0, Trail::default())?;
    let Search {
        mut found,
        mut stops,
        ..
    } = search;
    let least = found.iter().map(|trail| trail.doubt).min();
    found.retain(|trail| Some(trail.doubt) == least);
    found.order_by(|a, b| a.keys.cmp(&b.keys));
    found.dedup_by(|a, b| a.keys == b.keys);
    stops.order_by_key(|stop| core::cmp::Reverse(stop.next));
    Ok(match found.len() {
        0 => Outcome::Unknown(stops),
        1 => Outcome::One(found.remove(0)),
        _ => Outcome::Several(found),
    })
}

fn too_long() -> Error {
    let message = "the name is too long, or can be read in too many ways";
    Error::new(ErrorKind::Limit, message)
}

struct Search<'a> {
    name: &'a Name<'a>,
    text: &'a str,
    found: Vec<Trail>,
    stops: Vec<Stop>,
    steps: usize,
}

/// One key further.
struct Move {
    key: Key,
    slot: Slot,
    /// The first word after it.
    next: usize,
    is_entry: bool,
    doubt: Doubt,
}

impl Search<'_> {
    fn walk(
        &mut self,
        slot: &Slot,
        node: Option<&Node>,
        next: usize,
        mut trail: Trail,
    ) -> Result<()> {
        self.steps += 1;
        if self.steps > MAX_NAME_STEPS || trail.keys.len() > DEFAULT_DEPTH {
            return Err(too_long());
        }
        let layout = Layout::of(slot.place);
        if next == self.name.words.len() {
            trail.doubt.is_section = !text::may_stand_for(self.text, &layout);
            // Any misspelling would otherwise be the key of a new entry.
            if !(trail.doubt.is_section && trail.doubt.new_keys > 0 && self.name.is_variable) {
                self.found.push(trail);
            }
            return Ok(());
        }
        let opened = preset::opened(node, slot, &layout);
        let node = opened.as_ref().or(node);
        let variants = layout.variants(&[node.and_then(Node::object)]);
        for step in self.moves(slot.place, &layout, &variants, node, next, trail.doubt) {
            let key = step.key.clone().into_text();
            let mut further = Trail {
                keys: trail.keys.clone(),
                at: trail.at.to(&step.slot.way, step.is_entry.then_some(&key)),
                doubt: step.doubt,
            };
            further.keys.push(step.key);
            self.walk(
                &step.slot,
                node.and_then(|node| node.get(&key)),
                step.next,
                further,
            )?;
        }
        self.stops.push(Stop {
            next,
            at: trail.at,
            place: slot.place,
            variants,
        });
        Ok(())
    }

    #[inline(never)]
    fn moves(
        &self,
        place: Place,
        layout: &Layout,
        variants: &Variants,
        node: Option<&Node>,
        next: usize,
        mut doubt: Doubt,
    ) -> Vec<Move> {
        let word = &self.name.words[next];
        let mut moves = Vec::new();
        let is_leaf = match node {
            Some(node) if node.is_faulty() => false,
            Some(node) if !node.is_null() => !node.has_parts(),
            _ => place
                .model()
                .is_some_and(|model| model.element().unwrap_or(model).kind() == Kind::Value),
        };
        // Nothing lists what is inside, so every longer name would be taken for a part of it.
        if layout.is_open && is_leaf && layout.settings.is_empty() {
            return moves;
        }
        self.shortcuts(layout, variants, node, next, doubt, &mut moves);
        doubt.weak_breaks += usize::from(self.name.has_breaks && !word.is_after_break);
        self.settings(layout, variants, next, doubt, &mut moves);
        if layout.function.is_some() && !self.name.has_breaks {
            let (guessed, mut doubt) = (Layout::guessed(place), doubt);
            doubt.other_variants += 1;
            self.settings(&guessed, &guessed.variants(&[]), next, doubt, &mut moves);
        }
        let is_list = node.is_some_and(|node| matches!(node.data, Data::List(_)));
        if let Some(index) = index_of(&word.step, node)
            .filter(|_| !layout.lists.is_empty() && (is_list || !layout.is_object))
        {
            moves.push(Move {
                key: Key::Index(index),
                slot: layout.element(index),
                next: next + 1,
                is_entry: false,
                doubt,
            });
        }
        for entries in layout
            .entries
            .iter()
            .filter(|_| !(is_list && layout.is_open))
        {
            let mut doubt = doubt;
            doubt.other_variants += usize::from(!variants.allow(&entries.slot.way));
            let mut starts: Vec<usize> = self.name.starts(next, &entries.slot.way.steps).collect();
            starts.retain(|start| *start < self.name.words.len());
            for (key, next, doubt) in
                self.entry_keys(entries, node, starts.pop().unwrap_or(next), doubt)
            {
                let is_named = |key: &str| {
                    layout.settings.iter().any(|own| {
                        own.keys.contains(&key) && !own.slot.way.excludes(&entries.slot.way)
                    })
                };
                if !is_named(&key) {
                    moves.push(Move {
                        key: Key::Name(key),
                        slot: entries.slot.clone(),
                        next,
                        is_entry: true,
                        doubt,
                    });
                }
            }
        }
        moves
    }

    /// As in a path, the key around the contents of the variant that is held may be left out.
    fn shortcuts(
        &self,
        layout: &Layout,
        variants: &Variants,
        node: Option<&Node>,
        next: usize,
        mut doubt: Doubt,
        moves: &mut Vec<Move>,
    ) {
        doubt.shortcuts += 1;
        for setting in &layout.settings {
            let is_held = match setting.role {
                Role::Variant(_) if let Some(name) = node.and_then(Node::as_str) => {
                    setting.keys.contains(&name)
                }
                Role::Variant(_) => variants.demand(&setting.slot.way),
                Role::Contents => variants.allow(&setting.slot.way),
                Role::Property | Role::Tag(_) => false,
            };
            if is_held {
                let starts = self.name.starts(next, &setting.slot.way.steps);
                moves.extend(
                    starts
                        .filter(|next| *next < self.name.words.len())
                        .map(|next| Move {
                            key: Key::Name(setting.keys[0].into()),
                            slot: setting.slot.clone(),
                            next,
                            is_entry: false,
                            doubt,
                        }),
                );
            }
        }
    }

    fn settings(
        &self,
        layout: &Layout,
        variants: &Variants,
        next: usize,
        doubt: Doubt,
        moves: &mut Vec<Move>,
    ) {
        for setting in &layout.settings {
            let way = &setting.slot.way;
            let has_step = matches!(setting.role, Role::Property | Role::Tag(_));
            let outer = way.steps.len().saturating_sub(has_step.into());
            let starts = self.name.starts(next, &way.steps[..outer]);
            let found = starts.flat_map(|start| {
                setting
                    .keys
                    .iter()
                    .filter_map(move |key| self.name.find(key, start))
            });
            for (next, is_split) in found {
                let mut doubt = doubt;
                doubt.other_variants +=
                    usize::from(!variants.allow(way) && !matches!(setting.role, Role::Variant(_)));
                doubt.split_words += usize::from(is_split);
                moves.push(Move {
                    key: match setting.role {
                        Role::Tag(_) => Key::Tag(setting.keys[0]),
                        _ => Key::Name(setting.keys[0].into()),
                    },
                    slot: setting.slot.clone(),
                    next,
                    is_entry: false,
                    doubt,
                });
            }
        }
    }

    /// Each key that can start at `start`, with the word after it.
    fn entry_keys(
        &self,
        entries: &Entries,
        node: Option<&Node>,
        start: usize,
        doubt: Doubt,
    ) -> Vec<(String, usize, Doubt)> {
        let variants = entries
            .key
            .and_then(|key| key.meta_bean())
            .into_iter()
            .flat_map(|meta| meta.variants());
        let mut ends: Vec<usize> = self.name.ends(start).collect();
        let (mut known, mut spelling) = (Vec::<&str>::new(), Spelling::default());
        if let Some(held) = node.and_then(Node::object) {
            for end in &ends {
                let before = spelling.letters.len();
                spelling.add_word(&self.name.words[end - 1].step.text().unwrap_or_default());
                if *end == start + 1 || spelling.letters.len() > before {
                    let places = held.spelt(&spelling.letters).iter();
                    known.extend(places.map(|place| &*held[*place].0));
                }
            }
        }
        for variant in variants {
            known.extend(variant.read_keys().next());
        }
        let known = known.into_iter().filter_map(|key| {
            let (next, is_split) = self.name.find(key, start)?;
            let split_words = doubt.split_words + usize::from(is_split);
            Some((
                key.into(),
                next,
                Doubt {
                    split_words,
                    ..doubt
                },
            ))
        });
        let mut keys: Vec<(String, usize, Doubt)> = known.collect();
        let is_open = matches!(entries.slot.place, Place::Any);
        if is_open {
            ends.drain(..ends.len().saturating_sub(1));
        }
        ends.retain(|end| keys.iter().all(|(_, next, _)| next != end));
        for end in ends
            .into_iter()
            .filter(|_| self.name.words[start].step.text().is_some())
        {
            let key = self.name.joined(start, end);
            let new_keys = doubt.new_keys + if is_open { end - start } else { 1 };
            match entries.key.map(|model| entry_key(model, &key)) {
                Some(Err(_)) if self.name.is_variable => {}
                spelt => keys.push((
                    spelt.and_then(Result::ok).unwrap_or(key),
                    end,
                    Doubt { new_keys, ..doubt },
                )),
            }
        }
        keys
    }
}

/// The index that a step gives, or that `[id=7]` finds.
fn index_of(step: &Step<'_>, list: Option<&Node>) -> Option<usize> {
    let Step::Where(name, wanted) = step else {
        return step.index();
    };
    list?.elements().iter().position(|element| {
        let element = element.to_value();
        element
            .get(name)
            .is_some_and(|own| View::of(own).key_text() == *wanted)
    })
}
