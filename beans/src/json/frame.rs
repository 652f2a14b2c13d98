//! The text that all values of a struct or a variant have alike, learnt from the first one's outline.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use beans_core::__private::formats::{
    BeanView, LeafType, MapView, Object, Outline, Sort, Structure, Style, Versioning, View,
};

use crate::io::output::{Output, Spelt};
use crate::json_tokens::Emitter;
use crate::per_type::PerRecord;
use crate::{MetaBean, MetaProperty};

/// Compact JSON with a gap for each stored property.
pub(super) struct Frame {
    /// All that stands before the first gap: brackets, a version, a tag, a key.
    pub(super) start: Spelt,
    /// Whether that ends in a bracket, so that no comma is due.
    pub(super) is_open: bool,
    /// How many lists and objects it opens.
    pub(super) levels: usize,
    pub(super) gaps: Vec<Gap>,
    /// Whether it is nothing but its one gap.
    pub(super) is_newtype: bool,
    /// Whether a client is shown the same text.
    pub(super) is_for_clients: bool,
    /// The place of a flattened map.
    pub(super) map: Option<usize>,
    /// The keys of the innermost object but for that map's, in order.
    keys: Vec<&'static str>,
    /// A bit for the length of each of those, which tells most other keys from them.
    lengths: u64,
}

pub(super) struct Gap {
    /// The kind of its value, if that is a leaf and the gap is not loose.
    pub(super) leaf: Option<LeafType>,
    pub(super) loose: Option<Box<Loose>>,
    /// All that stands between it and the next gap, or the end.
    pub(super) after: Spelt,
}

/// A gap for any number of members, and not for one value.
pub(super) struct Loose {
    pub(super) may_be_omitted: bool,
    pub(super) members: Members,
}

pub(super) enum Members {
    /// One, after this comma and key.
    Own(Spelt),
    /// Those of a flattened struct, whose frame has no brackets.
    Struct(Frame),
    /// Those of a flattened map whose keys are `String`s.
    Map,
}

impl Frame {
    /// The frame of a derived bean, if all its values have the same.
    #[inline]
    pub(super) fn of(view: View<'_>, meta: &MetaBean, active: &MetaBean) -> Option<&'static Self> {
        static KNOWN: PerRecord<Frame> = PerRecord::new();
        let value = view.any();
        KNOWN.get(view.model(), active, move || {
            Self::learn(BeanView::typed(value, meta), false)
        })
    }

    fn learn(bean: BeanView<'_>, is_flattened: bool) -> Option<Self> {
        let BeanView::Typed { value, active, .. } = bean else {
            return None;
        };
        let (mut keys, mut end) = (Vec::new(), Vec::new());
        let (mut text, contents) = around(Outline::of(bean), &mut keys, &mut end)?;
        if is_flattened {
            (text == b"{").then_some(())?;
            (text, end) = (Vec::new(), Vec::new());
        }
        let mut frame = Self {
            start: Spelt::new(Vec::new()),
            is_open: false,
            levels: end.len(),
            gaps: Vec::new(),
            is_newtype: matches!(contents, Outline::Property(..)) && end.is_empty(),
            is_for_clients: cfg!(feature = "api") && bean.form().versioning == Versioning::None,
            map: None,
            keys,
            lengths: 0,
        };
        let mut is_first = frame.keys.is_empty() && !is_flattened;
        for (index, property) in active.stored().iter().enumerate() {
            let (field, member) = (property.field(value)?, property.member());
            let may_be_omitted = active.style() == Style::Named && member.is_omitted.is_some();
            let (mut lead, mut members) = (b",".to_vec(), None);
            match contents {
                Outline::Object(object) if !object.is_flat() => return None,
                Outline::Object(object) if object.inlines(index) => {
                    members = Some(frame.inline(index, field)?);
                    frame.is_for_clients = false;
                }
                Outline::Object(_) => {
                    lead = Output::collect(|out| Emitter::spell(out, property.name())).ok()?;
                    frame.keys.push(property.name());
                    members = may_be_omitted.then(|| Members::Own(Spelt::new(lead.clone())));
                }
                Outline::Positions(_) | Outline::Property(..) if is_always_there(property) => {}
                _ => return None,
            }
            match members {
                Some(_) => frame.is_open |= is_first,
                None => text.extend(&lead[usize::from(is_first)..]),
            }
            frame.follow_with(core::mem::take(&mut text));
            frame.gaps.push(Gap {
                leaf: LeafType::of(field.model()).filter(|_| members.is_none()),
                loose: members.map(|members| {
                    Box::new(Loose {
                        may_be_omitted,
                        members,
                    })
                }),
                after: Spelt::new(Vec::new()),
            });
            frame.is_for_clients &= !property.is_withheld();
            is_first = false;
        }
        text.extend(&end);
        frame.follow_with(text);
        frame.lengths = frame.keys.iter().fold(0, |all, key| all | length_bit(key));
        frame.keys.order();
        frame.keys.is_sorted_by(|a, b| a != b).then_some(frame)
    }

    /// Sets the text that follows the gaps so far.
    fn follow_with(&mut self, text: Vec<u8>) {
        let last = self.gaps.last_mut();
        *last.map_or(&mut self.start, |gap| &mut gap.after) = Spelt::new(text);
    }

    fn inline(&mut self, index: usize, view: View<'_>) -> Option<Members> {
        match view.model().structure() {
            Structure::Map(map) if !map.is_set() && map.key().is_own_leaf::<String>() => {
                self.map.replace(index).is_none().then_some(Members::Map)
            }
            Structure::Bean(meta) if meta.style() == Style::Named => {
                let inner = Self::learn(BeanView::typed(view.any(), meta), true)?;
                self.keys.extend(&inner.keys);
                inner.map.is_none().then_some(Members::Struct(inner))
            }
            _ => None,
        }
    }

    /// Whether the flattened map has a key that the object has too.
    pub(super) fn shares_key(&self, map: Option<MapView<'_>>) -> bool {
        let is_new = |key: &&String| {
            self.lengths & length_bit(key) == 0 || self.keys.binary_search(&key.as_str()).is_err()
        };
        let look = |key: View<'_>, _| key.any().downcast_ref().filter(is_new).map(drop).ok_or(());
        map.is_none_or(|map| map.try_each_unordered(look).is_err())
    }
}

fn is_always_there(property: &MetaProperty) -> bool {
    let member = property.member();
    !property.is_unwritten() && member.is_omitted.is_none() && !member.adapter.is_some()
}

/// The text before the properties, and the part of the outline that has those. It notes the `keys`
/// that the innermost object has by then, and the brackets at the `end`.
fn around<'a>(
    mut outline: Outline<'a>,
    keys: &mut Vec<&'static str>,
    end: &mut Vec<u8>,
) -> Option<(Vec<u8>, Outline<'a>)> {
    let mut is_fixed = true;
    let start = Output::collect(|out| {
        let json = &mut Emitter::new(out, 0);
        while let Outline::Object(object) = outline {
            end.push(b'}');
            *keys = open(object, json)?;
            let Some((key, rest)) = object.wrapped() else {
                is_fixed = !object.has_contents() || object.is_flat();
                return Ok(());
            };
            json.key(key)?;
            (outline, *keys) = (rest, Vec::new());
        }
        match outline {
            Outline::Name(name) => json.string(name),
            Outline::Positions(_) => {
                end.insert(0, b']');
                json.open(b'[')?;
            }
            ref other => is_fixed = matches!(other, Outline::Property(..)),
        }
        Ok(())
    });
    is_fixed.then_some((start.ok()?, outline))
}

/// Starts an object with its version and its tag, and gives their keys.
fn open(object: Object<'_>, json: &mut Emitter<'_, '_>) -> crate::Result<Vec<&'static str>> {
    json.open(b'{')?;
    let mut keys = Vec::new();
    if let Some((key, version)) = object.version() {
        json.key(key).map(|()| json.integer(version))?;
        keys.push(key);
    }
    if let Some((key, name)) = object.tag() {
        json.key(key).map(|()| json.string(name))?;
        keys.push(key);
    }
    Ok(keys)
}

#[inline]
fn length_bit(key: &str) -> u64 {
    1 << (key.len() % 64)
}
