//! The changes of a patch, as an audit log keeps them.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use super::Patch;
use super::change::{Edit, Literal, Op, Segment, Way, open_steps};
use super::record::{has_other_id, is_replaced_whole};
use super::stored::Format;
use crate::diff::{Change, ChangeKind, Diff, DiffKind, Identity, masked, place};
use crate::error::MASK;
use crate::model::{Flags, View};
use crate::path::{Path, Step};
use crate::value::{Data, Row, Table, Value};

/// One change, fit to be kept in a log: it is owned, its path selects elements by id, and it holds
/// `***` in the place of each secret. [`Diff::to_log`] and [`Patch::changes`] make it.
///
/// Needs the feature `diff`.
///
/// It is [`Modeled`](crate::Modeled), with the properties `path`, `kind`, `left` and `right`, so
/// every format can store it. `Display` writes one line.
///
/// ```
/// let log = beans::diff(&(4..9), &(4..12)).to_log();
/// assert_eq!(log[0].right(), Some(&12.into()));
/// assert_eq!(log[0].to_string(), "end: 9 -> 12");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct LogEntry {
    pub(super) path: Path,
    pub(super) kind: LoggedKind,
    // A side that is not there is null, since plain JSON could not hold `Some` of a null.
    pub(super) left: Value,
    pub(super) right: Value,
}

/// A kind that is stored as a word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct LoggedKind(pub(super) ChangeKind);

impl LogEntry {
    /// Where it is: see [`Change::id_path`]. All that lies inside a secret is one step, `["***"]`.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What happened.
    pub fn kind(&self) -> ChangeKind {
        self.kind.0
    }

    /// The value before, unless it was added. For a move it is the index before.
    pub fn left(&self) -> Option<&Value> {
        (self.kind() != ChangeKind::Added).then_some(&self.left)
    }

    /// The value after, unless it was removed. For a move it is the index after.
    pub fn right(&self) -> Option<&Value> {
        (self.kind() != ChangeKind::Removed).then_some(&self.right)
    }

    fn new(path: Path, kind: ChangeKind, sides: [Option<Value>; 2], is_secret: bool) -> Self {
        let [left, right] = sides.map(|side| match side {
            Some(_) if is_secret => MASK.into(),
            side => side.map(without_secrets).unwrap_or_default(),
        });
        Self {
            path,
            kind: LoggedKind(kind),
            left,
            right,
        }
    }
}

impl Diff<'_> {
    /// An entry for each of its [changes](Self::changes): the same that its patch
    /// [gives](Patch::changes).
    ///
    /// ```
    /// #[derive(beans::Bean)]
    /// struct Login {
    ///     #[bean(secret)]
    ///     pin: u16,
    /// }
    ///
    /// let log = beans::diff(&Login { pin: 1 }, &Login { pin: 2 }).to_log();
    /// assert_eq!(log[0].to_string(), "pin: *** -> ***");
    /// ```
    pub fn to_log(&self) -> Vec<LogEntry> {
        self.to_patch().changes()
    }
}

impl Patch {
    /// What it changes, for a log. A bean that it replaces whole for the sake of one property has an
    /// entry for each part that differs. A patch of format 1 goes by index.
    ///
    /// ```
    /// let patch = beans::diff(&vec![7], &vec![7, 9]).to_patch();
    /// assert_eq!(patch.invert().changes()[0].to_string(), "[1]: removed 9");
    /// ```
    pub fn changes(&self) -> Vec<LogEntry> {
        let mut log = Vec::new();
        for edit in &self.edits {
            edit.log(self.format != Format::FIRST, &mut log);
        }
        log
    }
}

impl Edit {
    fn log(&self, by_id: bool, log: &mut Vec<LogEntry>) {
        let [old, new] = [&self.old, &self.new].map(|side| side.as_ref().map(|Literal(own)| own));
        let last = self.trail.segments.last().map(|last| &last.way);
        // The trail has a member of a set.
        let member = match last {
            Some(Way::Key(member)) => Some(member),
            _ => None,
        };
        let (kind, sides) = match (self.op, last) {
            (Op::Add, _) => (ChangeKind::Added, [None, new.or(member).cloned()]),
            (Op::Remove, _) => (ChangeKind::Removed, [old.or(member).cloned(), None]),
            (Op::Move, Some(Way::Element { old, new, .. })) => {
                (ChangeKind::Moved, indices(*old, *new))
            }
            // No diff gives this and no value takes it, but a log leaves no line out.
            (Op::Move, _) => (ChangeKind::Moved, [None, None]),
            (Op::Replace, _) => (ChangeKind::Modified, [old.cloned(), new.cloned()]),
            _ => return,
        };
        let (steps, start) = (self.steps(self.trail.segments.len(), by_id), log.len());
        let open = open_steps(&self.trail.segments, self.trail.secret_at);
        let is_secret = self.trail.secret_at.is_some();
        if let Some(whole) = old.zip(new).map(|(old, new)| crate::diff(old, new))
            && whole.own_kind() == DiffKind::Bean
            && (is_replaced_whole(&whole) || has_other_id(&whole))
        {
            log.extend(whole.changes().map(|change| {
                let inner = if by_id {
                    &change.id_path()
                } else {
                    change.path()
                };
                let open = open + if is_secret { 0 } else { change.open_steps };
                let path = masked(&[&steps, inner.raw()].concat(), open);
                let (sides, is_own_secret) = sides_of(&change);
                LogEntry::new(path, change.kind(), sides, is_secret || is_own_secret)
            }));
        }
        if log.len() == start {
            log.push(LogEntry::new(masked(&steps, open), kind, sides, is_secret));
        }
    }

    /// The steps of the first `depth` segments, with the indices after the patch. Nothing is masked.
    pub(super) fn steps(&self, depth: usize, by_id: bool) -> Vec<Step<'static>> {
        let step = |(at, segment): (usize, &Segment)| match segment.way {
            Way::Element {
                new, is_repeated, ..
            } => {
                let by_id = (by_id && !is_repeated).then(|| match self.value_at(at + 1) {
                    Some(value) => Identity::of(View::of(value))?.step(),
                    None => segment.id.step(),
                });
                by_id.flatten().or(Some(Step::Index(new)))
            }
            _ => segment.step(),
        };
        let segments = self.trail.segments[..depth].iter().enumerate();
        segments.filter_map(step).collect()
    }

    /// What it adds or removes, if its trail has just `depth` segments.
    pub(super) fn value_at(&self, depth: usize) -> Option<&Value> {
        match self.op_at(depth)? {
            Op::Add => Some(&self.new.as_ref()?.0),
            Op::Remove => Some(&self.old.as_ref()?.0),
            _ => None,
        }
    }
}

/// The values that a patch would have for a change, and whether they are secret.
fn sides_of(change: &Change<'_>) -> ([Option<Value>; 2], bool) {
    let diff = match (change.kind(), change.diff.indices()) {
        (ChangeKind::Moved, Some((old, new))) => return (indices(old, new), change.is_secret()),
        (ChangeKind::Modified, _) => change.diff.contents(),
        _ => change.diff.clone(),
    };
    let sides = [diff.left(), diff.right()].map(|side| Some(side?.view().to_value()));
    (sides, diff.is_secret())
}

fn indices(old: usize, new: usize) -> [Option<Value>; 2] {
    [Some(old.into()), Some(new.into())]
}

/// Puts the mask in the place of each secret property.
fn without_secrets(mut value: Value) -> Value {
    let row = |Row { key, value, flags }| {
        let (value, flags) = match flags.has(Flags::SECRET) {
            true => (MASK.into(), Flags::SECRET),
            false => (without_secrets(value), flags),
        };
        let key = without_secrets(key);
        Row { key, value, flags }
    };
    let table = |table: Table| Table::new(table.into_rows().into_iter().map(row).collect());
    // Keys that differ only in their secrets would be one key, so they go in a list.
    let hides_keys = |table: &Table| table.rows().any(|row| View::of(&row.key).holds_secret());
    value.data = match core::mem::take(&mut value.data) {
        Data::List(elements) => Data::List(elements.into_iter().map(without_secrets).collect()),
        Data::Set(members) if hides_keys(&members) => {
            let members = members.into_rows().into_iter().map(row);
            Data::List(members.map(|member| member.key).collect())
        }
        Data::Map(entries) if hides_keys(&entries) => {
            let pair = |entry: Row| Value::from_iter([entry.key, entry.value]);
            Data::List(entries.into_rows().into_iter().map(row).map(pair).collect())
        }
        Data::Map(entries) => Data::Map(Box::new(table(*entries))),
        Data::Bean(bean) => Data::Bean(Box::new((bean.0, table(bean.1)))),
        plain @ (Data::Null | Data::Some(_) | Data::Leaf(_) | Data::Set(_)) => plain,
    };
    value
}

impl fmt::Display for LogEntry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", place(&self.path))?;
        let [left, right] = [&self.left, &self.right].map(|side| {
            fmt::from_fn(move |f| match side.as_str() {
                Some(MASK) => f.write_str(MASK),
                _ => write!(f, "{side:?}"),
            })
        });
        match self.kind() {
            ChangeKind::Added => write!(f, "added {right}"),
            ChangeKind::Removed => write!(f, "removed {left}"),
            ChangeKind::Modified => write!(f, "{left} -> {right}"),
            ChangeKind::Moved => write!(f, "moved from [{left}] to [{right}]"),
        }
    }
}

impl fmt::Debug for LogEntry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "LogEntry({self})")
    }
}
