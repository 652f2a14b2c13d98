//! The text that all values of a struct or a variant have alike, learnt from the first one's outline.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use std::sync::OnceLock;

use beans_core::__private::formats::{
    BeanView, Object, Outline, Shape, Sort, Structure, Style, Versioning, View,
};

use crate::io::common_leaf::LeafType;
use crate::io::output::{Output, Spelt};
use crate::json_tokens::Emitter;
use crate::per_type::PerType;
use crate::{MetaBean, MetaProperty, Model};

/// Compact JSON with a gap for each stored property.
pub(super) struct Frame {
    /// All that stands before the first property: brackets, a version, a tag.
    pub(super) start: Spelt,
    /// Whether a comma is due after that.
    pub(super) needs_comma: bool,
    pub(super) gaps: Vec<Gap>,
    /// The closing brackets.
    pub(super) end: Spelt,
    /// Whether a client is shown the same text.
    pub(super) is_for_clients: bool,
    /// The place of a flattened map.
    map: Option<usize>,
    /// The keys of the innermost object but for that map's, in the order of [`rank`].
    keys: Vec<&'static str>,
}

pub(super) struct Gap {
    /// A comma, and a key if the gap has one.
    pub(super) lead: Spelt,
    pub(super) leaf: Option<LeafType>,
    pub(super) may_be_omitted: bool,
    pub(super) inlined: Option<Inlined>,
}

/// A property whose members stand among those of its bean.
pub(super) enum Inlined {
    Struct(Box<Frame>),
    /// One whose keys are `String`s.
    Map,
}

/// One for a struct, and one for each variant of an enum.
type Frames = Box<[OnceLock<Option<Frame>>]>;

impl Frame {
    /// The frame of a derived bean that has the model `model`, if all its values have the same.
    #[inline]
    pub(super) fn of(model: &Model, meta: &MetaBean, bean: BeanView<'_>) -> Option<&'static Self> {
        static KNOWN: PerType<Frames> = PerType::new();
        let count = || match meta.style() {
            Style::Enum => meta.spec().variant_of.map_or(0, |_| meta.variants().len()),
            _ => 1,
        };
        let frames = KNOWN.get(model, || (0..count()).map(|_| OnceLock::new()).collect())?;
        let BeanView::Typed { active, .. } = bean else {
            return None;
        };
        let frame = frames.get(active.spec().position)?;
        frame
            .get()
            .unwrap_or_else(|| Self::keep(frame, bean))
            .as_ref()
    }

    #[cold]
    fn keep<'a>(place: &'a OnceLock<Option<Self>>, bean: BeanView<'_>) -> &'a Option<Self> {
        let learnt = Self::learn(bean);
        place.get_or_init(|| learnt)
    }

    fn learn(bean: BeanView<'_>) -> Option<Self> {
        let BeanView::Typed { value, active, .. } = bean else {
            return None;
        };
        let (mut frame, contents) = Self::around(Outline::of(bean))?;
        let is_always_there = |property: &MetaProperty| {
            let member = property.member();
            !property.is_unwritten() && member.is_omitted.is_none() && !member.adapter.is_some()
        };
        for (index, property) in active.stored().iter().enumerate() {
            let field = property.field(value)?;
            let (mut lead, mut inlined) = (b",".to_vec(), None);
            match contents {
                Outline::Object(object) if !object.is_flat() => return None,
                Outline::Object(object) if object.inlines(index) => {
                    inlined = Some(frame.inline(index, field)?);
                }
                Outline::Object(_) => {
                    lead = Output::collect(|out| Emitter::spell(out, property.name())).ok()?;
                    frame.keys.push(property.name());
                }
                Outline::Positions(_) | Outline::Property(..) if is_always_there(property) => {}
                _ => return None,
            }
            frame.gaps.push(Gap {
                lead: Spelt::new(lead),
                leaf: LeafType::of(field.model()),
                may_be_omitted: active.style() == Style::Named
                    && property.member().is_omitted.is_some(),
                inlined,
            });
        }
        frame.is_for_clients = cfg!(feature = "api")
            && bean.form().versioning == Versioning::None
            && !active.stored().iter().any(MetaProperty::is_withheld)
            && frame.gaps.iter().all(|gap| gap.inlined.is_none());
        frame.keys.order_by_key(|key| rank(key));
        frame.keys.is_sorted_by(|a, b| a != b).then_some(frame)
    }

    /// The frame with no gaps yet, and the part of the outline that has the properties.
    fn around(mut outline: Outline<'_>) -> Option<(Self, Outline<'_>)> {
        let (mut keys, mut end, mut is_fixed) = (Vec::new(), Vec::new(), true);
        let start = Output::collect(|out| {
            let json = &mut Emitter::new(out, 0);
            while let Outline::Object(object) = outline {
                end.push(b'}');
                keys = open(object, json)?;
                let Some((key, rest)) = object.wrapped() else {
                    is_fixed = !object.has_contents() || object.is_flat();
                    return Ok(());
                };
                json.key(key)?;
                (outline, keys) = (rest, Vec::new());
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
        let frame = Self {
            start: Spelt::new(start.ok()?),
            needs_comma: !keys.is_empty(),
            gaps: Vec::new(),
            end: Spelt::new(end),
            is_for_clients: false,
            map: None,
            keys,
        };
        is_fixed.then_some((frame, outline))
    }

    fn inline(&mut self, index: usize, view: View<'_>) -> Option<Inlined> {
        match view.model().structure() {
            Structure::Map(map) if !map.is_set() && map.key().is_own_leaf::<String>() => {
                self.map.replace(index).is_none().then_some(Inlined::Map)
            }
            Structure::Bean(meta) if meta.style() == Style::Named => {
                let inner = Self::learn(BeanView::typed(view.any(), meta))?;
                self.keys.extend(&inner.keys);
                let is_bare = inner.start.len() == 1 && inner.map.is_none();
                is_bare.then(|| Inlined::Struct(Box::new(inner)))
            }
            _ => None,
        }
    }

    /// Whether the flattened map of this bean has a key that the object has too.
    #[inline]
    pub(super) fn repeats_key(&self, bean: BeanView<'_>) -> bool {
        self.map
            .is_some_and(|index| self.shares_key(bean.get(index).view()))
    }

    fn shares_key(&self, map: View<'_>) -> bool {
        let Shape::Map(map) = map.shape() else {
            return true;
        };
        let is_new = |key: &&String| {
            let found = self.keys.binary_search_by_key(&rank(key), |own| rank(own));
            found.is_err()
        };
        let look = |key: View<'_>, _| key.any().downcast_ref().filter(is_new).map(drop).ok_or(());
        map.try_each_unordered(look).is_err()
    }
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

/// An order in which most keys are told apart by their lengths.
#[inline]
fn rank(key: &str) -> (usize, &str) {
    (key.len(), key)
}
