//! A diff as an update document.

use alloc::collections::BTreeSet;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use beans_core::__private::formats::{FEW_UPDATED_ELEMENTS, Outline, Shape, Style};
use bson::{Bson, Document};

use super::write::{Level, ORDERED};
use super::{is_addressable, written_document};
use crate::{Diff, Error, ErrorKind, Result, Status};

/// The `$set`s and `$unset`s that turn the document of a diff's left side into that of its right.
///
/// Needs the feature `diff`.
///
/// It names only what differs. An array is replaced whole if it got shorter, if positions moved or
/// if many elements differ. So is a map if a changed key is empty, starts with `$` or holds a dot,
/// and one that keeps its order, such as an `IndexMap`, if MongoDB would leave it in another.
/// Properties marked `ignore` are stored, so their changes are written too, although the diff does
/// not list them.
///
/// It is empty if nothing differs; do not send it then, because MongoDB takes a document with no
/// operator for a replacement.
///
/// ```
/// use beans::prelude::*;
///
/// #[derive(Bean)]
/// struct Stock {
///     counts: Vec<i32>,
///     note: Option<String>,
/// }
///
/// let before = Stock { counts: vec![4, 9], note: Some("low".into()) };
/// let after = Stock { counts: vec![4, 50], note: None };
/// let update = beans::bson::update(&beans::diff(&before, &after))?;
/// assert_eq!(update, bson::doc! { "$set": { "counts.1": 50 }, "$unset": { "note": "" } });
/// # Ok::<(), beans::Error>(())
/// ```
///
/// # Errors
///
/// As for [`to_document`](super::to_document) on either side; `NoSuchElement` if the diff has only one; and
/// `Conversion` if such a map is the outermost document, which no update can replace.
pub fn update(diff: &Diff<'_>) -> Result<Document> {
    let (Some(left), Some(right)) = (diff.left(), diff.right()) else {
        let message = "an update needs a value on both sides of the diff";
        return Err(Error::new(ErrorKind::NoSuchElement, message));
    };
    let (left, right) = (
        written_document(&left, Level::top(true))?,
        written_document(&right, Level::top(true))?,
    );
    let mut update = Update::default();
    update.find_shifted(diff);
    if !update.document(&left, &right) {
        let message = match keeps_order(&left, &right) {
            true => "a key that is empty or holds a dot has changed; replace the whole document",
            false => "no update gives the keys this order; replace the whole document",
        };
        return Err(Error::new(ErrorKind::Conversion, message));
    }
    let operators = [("$set", update.set), ("$unset", update.unset)];
    let used = operators
        .into_iter()
        .filter(|(_, fields)| !fields.is_empty());
    Ok(used
        .map(|(operator, fields)| (operator.to_string(), fields.into()))
        .collect())
}

#[derive(Default)]
struct Update {
    /// The names that lead to where the walk is.
    at: Vec<String>,
    /// The arrays in which an element is no longer at its place. Setting fields by index there
    /// would be larger, and would mix two elements if someone else wrote in between.
    shifted: BTreeSet<Vec<String>>,
    set: Document,
    unset: Document,
}

impl Update {
    fn find_shifted(&mut self, diff: &Diff<'_>) {
        let (Some(right), start) = (diff.right(), self.at.len()) else {
            return;
        };
        // Like a path, a diff passes through a variant that holds one value.
        let mut shape = right.view().present();
        while let Shape::Bean(bean) = shape {
            let mut outline = Outline::of(bean);
            while let Outline::Object(object) = outline
                && let Some((key, rest)) = object.wrapped()
            {
                self.at.push(key.into());
                outline = rest;
            }
            match bean.payload() {
                Some(payload) => shape = payload.present(),
                None => break,
            }
        }
        for child in diff.children() {
            let status = child.status();
            let has_shifted = match shape {
                Shape::Map(_) => matches!(status, Status::Added | Status::Removed),
                _ => child.indices().is_some_and(|(old, new)| old != new),
            };
            if has_shifted && !self.shifted.contains(&self.at) {
                self.shifted.insert(self.at.clone());
            }
            let step = child.step().filter(|_| status == Status::Modified);
            let Some(name) = step.as_ref().and_then(|step| step.text()) else {
                continue;
            };
            let inside = self.at.len();
            self.at.extend(match shape {
                Shape::Bean(bean) if bean.style() == Style::Newtype => None,
                Shape::Bean(bean) if bean.style() == Style::Tuple => {
                    bean.position(&name).map(|place| place.to_string())
                }
                Shape::Bean(bean)
                    if let Some(property) = bean
                        .position(&name)
                        .and_then(|place| bean.meta_property(place)) =>
                {
                    (!property.is_flattened()).then(|| property.key().into())
                }
                _ => Some(name.into_owned()),
            });
            self.find_shifted(&child);
            self.at.truncate(inside);
        }
        self.at.truncate(start);
    }

    fn field(&mut self, name: String, left: Option<&Bson>, right: Option<&Bson>) {
        self.at.push(name);
        let is_done = match (left, right) {
            (Some(Bson::Document(left)), Some(Bson::Document(right))) => {
                // Another variant: one `$set` does the work of a `$set` and an `$unset`.
                let is_swap = left.len() == 1 && right.len() == 1 && !left.keys().eq(right.keys());
                !is_swap && self.document(left, right)
            }
            (Some(Bson::Array(left)), Some(Bson::Array(right))) => self.array(left, right),
            _ => same(left, right),
        };
        if !is_done {
            match right {
                Some(right) => self.set.insert(self.at.join("."), unmarked(right)),
                None => self.unset.insert(self.at.join("."), ""),
            };
        }
        self.at.pop();
    }

    /// Changes a document field by field, or does nothing and gives `false`.
    fn document(&mut self, left: &Document, right: &Document) -> bool {
        let keys = || {
            right
                .keys()
                .chain(left.keys().filter(|key| !right.contains_key(key)))
        };
        if !keeps_order(left, right)
            || keys().any(|key| !is_addressable(key) && !same(left.get(key), right.get(key)))
        {
            return false;
        }
        keys().for_each(|key| self.field(key.clone(), left.get(key), right.get(key)));
        true
    }

    /// Changes an array element by element, or does nothing and gives `false`.
    fn array(&mut self, left: &[Bson], right: &[Bson]) -> bool {
        let keeps_something = |(left, right): (&Bson, &Bson)| {
            matches!(right, Bson::Document(_) | Bson::Array(_)) || same(Some(left), Some(right))
        };
        // `$unset` on an element leaves a null in its place.
        if right.len() < left.len() || self.shifted.contains(&self.at) {
            return false;
        }
        if !left.iter().zip(right).any(keeps_something) {
            return right.is_empty();
        }
        let differing = (0..right.len()).filter(|index| !same(left.get(*index), right.get(*index)));
        if differing.count() > FEW_UPDATED_ELEMENTS.max(right.len().isqrt()) {
            return false;
        }
        for (index, element) in right.iter().enumerate() {
            self.field(index.to_string(), left.get(index), Some(element));
        }
        true
    }
}

/// Whether changing `left` field by field gives the order of `right`, or that order means nothing.
///
/// MongoDB leaves a field in its place, and appends new ones in the order of their names. Among names
/// that are numbers, that order depends on its version.
fn keeps_order(left: &Document, right: &Document) -> bool {
    if !right.contains_key(ORDERED) {
        return true;
    }
    let mut keys = right.keys();
    let mut kept = left.keys().filter(|key| right.contains_key(key));
    let is_kept_first = kept.all(|key| keys.next() == Some(key));
    let added: Vec<&String> = keys.collect();
    let numbers = added
        .iter()
        .filter(|key| key.starts_with(|c: char| c.is_ascii_digit()));
    is_kept_first && added.is_sorted() && numbers.count() < 2
}

fn unmarked(bson: &Bson) -> Bson {
    match bson {
        Bson::Array(elements) => elements.iter().map(unmarked).collect(),
        Bson::Document(members) => {
            let own = members.iter().filter(|(key, _)| *key != ORDERED);
            Bson::Document(
                own.map(|(key, member)| (key.clone(), unmarked(member)))
                    .collect(),
            )
        }
        leaf => leaf.clone(),
    }
}

/// `==` on BSON calls `0.0` and `-0.0` equal, and NaN different from itself.
fn same(left: Option<&Bson>, right: Option<&Bson>) -> bool {
    match (left, right) {
        (Some(Bson::Double(a)), Some(Bson::Double(b))) => beans_core::equal(a, b),
        (Some(Bson::Array(a)), Some(Bson::Array(b))) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(Some(a), Some(b)))
        }
        (Some(Bson::Document(a)), Some(Bson::Document(b))) => {
            a.len() == b.len()
                && a.iter().all(|(key, a)| same(Some(a), b.get(key)))
                && keeps_order(a, b)
        }
        _ => left == right,
    }
}
