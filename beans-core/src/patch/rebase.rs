//! Addresses the lines of a patch to where their ids stand in a later value.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::OnceCell;
use core::ptr;

use super::Patch;
use super::apply::{check_size, find_key, malformed};
use super::change::{Edit, Literal, Op, Way, open_steps};
use super::digest::Digest;
use super::id::RecordedId;
use crate::build::Stack;
use crate::diff::{Elements, Identity, masked, order_hashed};
use crate::error::{Error, ErrorKind, Result, Violation};
use crate::model::{MapView, Readable, Ref, Shape, View};
use crate::sort::Sort;
use crate::value::Value;

impl Patch {
    /// The same edits, addressed to where their ids stand in `now`: in the same list, or among the
    /// values of the same map. An element that it adds or moves goes to the index that it had, or to
    /// the end if it was at the end. Old values are left for [`apply`](Self::apply) to check.
    ///
    /// # Errors
    ///
    /// `Conflict` if something that it edits is gone or has its id twice, if an id that it adds is
    /// there already, or if it adds or removes an element with no id in a list whose length has
    /// changed. `TypeMismatch` if it was made for another type.
    ///
    /// ```
    /// #[derive(beans::Bean, Debug, PartialEq)]
    /// struct Seat(#[bean(id)] u32, char);
    ///
    /// let undo = beans::diff(&vec![Seat(2, 'a')], &vec![Seat(2, 'b')]).to_patch().invert();
    /// let mut now = vec![Seat(1, 'x'), Seat(2, 'b')];
    /// assert!(undo.apply(&mut now).is_err());
    /// undo.rebase(&now)?.apply(&mut now)?;
    /// assert_eq!(now, [Seat(1, 'x'), Seat(2, 'a')]);
    /// # Ok::<(), beans::Error>(())
    /// ```
    pub fn rebase<T: Readable + ?Sized>(&self, now: &T) -> Result<Self> {
        self.rebase_on(now.__view())
    }

    fn rebase_on(&self, now: View<'_>) -> Result<Self> {
        self.check_type(now.model())?;
        self.edits.iter().try_for_each(check_size)?;
        let mut patch = self.clone();
        if !patch.edits.is_empty() {
            follow(&mut patch.edits, 0, now)?;
        }
        Ok(patch)
    }
}

const GONE: &str = "is gone";

/// Takes the lines that share their first `depth` segments, which lead to `here`.
fn follow(edits: &mut [Edit], depth: usize, here: View<'_>) -> Result<()> {
    let first = &edits[0];
    let is_whole = edits.len() == 1 && first.op_at(depth).is_some_and(Op::is_change);
    let replaced = first.old.as_ref().filter(|_| is_whole && depth > 0);
    let replaced = replaced.map(|Literal(old)| id_in(old)).unwrap_or_default();
    if !has_id(here, first.trail.id_at(depth)) || !has_id(here, &replaced) {
        return Err(conflict(first, depth, GONE));
    }
    match here.present() {
        _ if is_whole => Ok(()),
        Shape::List(_) => list(edits, depth, here),
        Shape::Map(map) => entries(edits, depth, map),
        shape => groups(edits, depth).try_for_each(|group| {
            let way = group[0].trail.segments.get(depth).map(|next| &next.way);
            let found = match (way, shape) {
                _ if group[0].op_at(depth + 1) == Some(Op::Add) => return Ok(()),
                (Some(Way::Property { name, .. }), Shape::Bean(bean)) => {
                    bean.position(name).map(|at| bean.get(at))
                }
                (Some(Way::Payload { .. }), Shape::Bean(bean)) => {
                    (bean.len() == 1).then(|| bean.get(0))
                }
                _ => return Err(conflict(&group[0], depth, GONE)),
            };
            let found = found.ok_or_else(|| conflict(&group[0], depth + 1, GONE))?;
            follow(group, depth + 1, found.view())
        }),
    }
}

fn groups(edits: &mut [Edit], depth: usize) -> impl Iterator<Item = &mut [Edit]> {
    edits.chunk_by_mut(move |a, b| a.goes_with(b, depth))
}

fn entries(edits: &mut [Edit], depth: usize, map: MapView<'_>) -> Result<()> {
    let (all, finder, mut taken) = (OnceCell::new(), OnceCell::new(), BTreeSet::new());
    for group in groups(edits, depth) {
        let first = &group[0];
        let Some(Way::Key(key)) = first.trail.segments.get(depth).map(|next| &next.way) else {
            return Err(conflict(first, depth, GONE));
        };
        if first.op_at(depth + 1) == Some(Op::Add) {
            continue;
        }
        let key = find_key(map, map.map.key(), key, true)?;
        let id = first.trail.id_at(depth + 1);
        let (key, value) = match key.value().and_then(|key| map.get(key)) {
            Some(entry) if has_id(entry.1, id) => entry,
            _ if id.is_empty() => return Err(conflict(first, depth + 1, GONE)),
            _ => {
                let all = all.get_or_init(|| map.to_vec());
                let values = || all.iter().map(|entry| Ref::from(entry.1)).collect();
                let finder = finder.get_or_init(|| Finder::new(Elements::Collected(values())));
                let entry = all[finder
                    .find(id)
                    .map_err(|why| conflict(first, depth + 1, why))?];
                readdress(group, depth, &Way::Key(entry.0.to_value()));
                entry
            }
        };
        if !taken.insert(ptr::from_ref(key.any()).addr()) {
            return Err(conflict(&group[0], depth + 1, GONE));
        }
        follow(group, depth + 1, value)?;
    }
    Ok(())
}

/// The lines about one element.
struct Placed<'e> {
    edits: &'e mut [Edit],
    /// `Add`, `Remove` or `Move`, unless it stays.
    op: Option<Op>,
    old: usize,
    new: usize,
    is_repeated: bool,
    has_id: bool,
}

fn list(edits: &mut [Edit], depth: usize, list: View<'_>) -> Result<()> {
    let finder = Finder::new(Elements::of(Some(&list.into())));
    let (mut length, mut placed, mut taken) = (None, Vec::new(), BTreeSet::new());
    for group in groups(edits, depth) {
        if group[0].op_at(depth) == Some(Op::Length) {
            length = group.first_mut();
            continue;
        }
        let element = finder.place(group, depth)?;
        if element.op != Some(Op::Add) {
            if !taken.insert(element.old) {
                return Err(conflict(&element.edits[0], depth + 1, GONE));
            }
            let inside = element.edits.iter().position(|edit| {
                !matches!(
                    edit.op_at(depth + 1),
                    Some(Op::Expect | Op::Digest | Op::Move)
                )
            });
            if let Some(start) = inside {
                follow(
                    &mut element.edits[start..],
                    depth + 1,
                    finder.elements.view(element.old),
                )?;
            }
        }
        placed.push(element);
    }
    splice(&mut placed, length, depth, finder.elements.len())
}

/// Works out the new indices, now that the old ones are those of a list of `len`.
fn splice(
    placed: &mut [Placed<'_>],
    length: Option<&mut Edit>,
    depth: usize,
    len: usize,
) -> Result<()> {
    let count = |op| {
        placed
            .iter()
            .filter(|element| element.op == Some(op))
            .count()
    };
    let new_len = len - count(Op::Remove) + count(Op::Add);
    let mut recorded_len = new_len;
    if let Some(line) = length {
        let [old, new] =
            [&line.old, &line.new].map(|side| side.as_ref().ok_or_else(malformed)?.0.to::<usize>());
        let is_by_index = |element: &Placed<'_>| element.op.is_some() && !element.has_id;
        if old? != len && placed.iter().any(is_by_index) {
            return Err(conflict(
                line,
                depth,
                "has another length, and no id says where the change goes",
            ));
        }
        recorded_len = new?;
        (line.old, line.new) = (Some(Literal::length(len)), Some(Literal::length(new_len)));
    }
    let leaves = |element: &&Placed<'_>| matches!(element.op, Some(Op::Remove | Op::Move));
    let mut leaving: Vec<_> = placed
        .iter()
        .filter(leaves)
        .map(|element| element.old)
        .collect();
    leaving.order();
    let arrives = |element: &&mut Placed<'_>| matches!(element.op, Some(Op::Add | Op::Move));
    let mut arriving: Vec<_> = placed.iter_mut().filter(arrives).collect();
    arriving.order_by_key(|element| element.new);
    // For each arrival, how many of the elements that stay are in front of it.
    let (total, mut behind) = (arriving.len(), Vec::new());
    for (nth, element) in arriving.into_iter().enumerate() {
        let last = new_len - (total - nth);
        let is_at_end = element.new.saturating_add(total - nth) >= recorded_len;
        element.new = if is_at_end {
            last
        } else {
            element.new.min(last)
        };
        behind.push(element.new.saturating_sub(nth));
    }
    for element in placed {
        let (old, new) = match element.op {
            Some(Op::Add) => (element.new, element.new),
            Some(Op::Remove) => (element.old, element.old),
            Some(_) => (element.old, element.new),
            None => {
                let rank = element.old - leaving.partition_point(|old| *old < element.old);
                (
                    element.old,
                    rank + behind.partition_point(|stay| *stay <= rank),
                )
            }
        };
        let is_repeated = element.is_repeated;
        readdress(
            element.edits,
            depth,
            &Way::Element {
                old,
                new,
                is_repeated,
            },
        );
    }
    Ok(())
}

/// Finds beans by their ids.
struct Finder<'a> {
    elements: Elements<'a>,
    /// The digest of each id, and the index that has it.
    sorted: OnceCell<Vec<(u64, usize)>>,
}

impl<'a> Finder<'a> {
    fn new(elements: Elements<'a>) -> Self {
        let sorted = OnceCell::new();
        Self { elements, sorted }
    }

    fn place<'e>(&self, edits: &'e mut [Edit], depth: usize) -> Result<Placed<'e>> {
        let first = &edits[0];
        let way = first.trail.segments.get(depth).map(|next| &next.way);
        let Some(&Way::Element {
            mut old,
            new,
            is_repeated,
        }) = way
        else {
            return Err(conflict(first, depth, GONE));
        };
        let mut ops = edits.iter().map_while(|edit| edit.op_at(depth + 1));
        let op = ops.find(|op| matches!(op, Op::Add | Op::Remove | Op::Move));
        let own = first.value_at(depth + 1).map(id_in);
        let id = own.as_ref().unwrap_or(first.trail.id_at(depth + 1));
        let is_by_id = !id.is_empty() && !is_repeated;
        let refusal = |why| Err(conflict(first, depth + 1, why));
        match op {
            Some(Op::Add) if is_by_id && self.spelt_alike(id).next().is_some() => {
                return refusal("is there already");
            }
            Some(Op::Add) => {}
            _ if old < self.elements.len() && has_id(self.elements.view(old), id) => {}
            _ if !is_by_id => return refusal(GONE),
            _ => match self.find(id) {
                Ok(index) => old = index,
                Err(why) => return refusal(why),
            },
        }
        Ok(Placed {
            edits,
            op,
            old,
            new,
            is_repeated,
            has_id: is_by_id,
        })
    }

    fn find(&self, id: &RecordedId) -> Result<usize, &'static str> {
        let mut found: Vec<_> = self.spelt_alike(id).take(2).collect();
        if found.is_empty() {
            // Only its type knows whether another spelling is the same id.
            let all = 0..self.elements.len();
            found.extend(all.filter(|at| has_id(self.elements.view(*at), id)).take(2));
        }
        match found[..] {
            [] => Err(GONE),
            [only] => Ok(only),
            _ => Err("is there more than once"),
        }
    }

    fn spelt_alike(&self, id: &RecordedId) -> impl Iterator<Item = usize> {
        let digest = |id: &RecordedId| {
            let parts = id.0.iter().map(|part| View::of(&part.value));
            parts.fold(Digest::START, Digest::value).hash
        };
        let sorted = self.sorted.get_or_init(|| {
            let of = |at| digest(&RecordedId::of(Identity::of(self.elements.view(at))));
            let mut all: Vec<_> = (0..self.elements.len()).map(|at| (of(at), at)).collect();
            order_hashed(&mut all);
            all
        });
        let wanted = digest(id);
        let rest = &sorted[sorted.partition_point(|(own, _)| *own < wanted)..];
        let alike = rest.iter().take_while(move |(own, _)| *own == wanted);
        alike
            .map(|(_, at)| *at)
            .filter(move |at| has_id(self.elements.view(*at), id))
    }
}

fn id_in(value: &Value) -> RecordedId {
    RecordedId::of(Identity::of(View::of(value)))
}

fn has_id(value: View<'_>, id: &RecordedId) -> bool {
    id.mismatch(value, Stack::default()).is_none()
}

fn readdress(edits: &mut [Edit], depth: usize, way: &Way) {
    for edit in edits {
        edit.trail.segments[depth].way = way.clone();
    }
}

/// A conflict at what the first `depth` segments of a line lead to.
fn conflict(edit: &Edit, depth: usize, why: &str) -> Error {
    let open = open_steps(&edit.trail.segments, edit.trail.secret_at);
    let path = masked(&edit.steps(depth, true), open);
    Error::from_violations(ErrorKind::Conflict, vec![Violation::conflict(path, why)])
}
