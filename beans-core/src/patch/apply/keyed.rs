//! The lines of a patch that change one bean, map or set.

use alloc::boxed::Box;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::ptr;

use super::{At, make, malformed};
use crate::Modeled;
use crate::build::Gate;
use crate::edit::Cursor;
use crate::error::{Error, ErrorKind, Result};
use crate::model::{
    BeanView, Flags, MapView, Model, Owned, Shape, Structure, Style, View, same_name,
};
use crate::patch::change::{Edit, Op, Way};
use crate::patch::recorded::version;
use crate::patch::stored::Format;
use crate::value::Value;

/// One pass over the lines.
#[derive(Default)]
struct Pass {
    /// The keys of the entries that are to go.
    leaving: Vec<Owned>,
    /// The place after the last property, from which the next one is looked for.
    next: usize,
    /// The parts that have been entered, each by its place or by the address of its key.
    entered: BTreeSet<usize>,
    /// Whether the lines at hand lead into a part, and others may lead there too.
    is_watched: bool,
    /// The places of the properties whose lines wait, since they follow from the others.
    untaken: Vec<usize>,
}

impl Pass {
    /// Refuses to enter a part twice, since each visit may take a pass over all of it.
    fn enter(&mut self, part: usize) -> Result<()> {
        match self.is_watched && !self.entered.insert(part) {
            true => Err(malformed()),
            false => Ok(()),
        }
    }

    fn untaken_place(&self, bean: BeanView<'_>, name: &str) -> Option<usize> {
        self.untaken
            .iter()
            .copied()
            .find(|at| bean.name(*at) == name)
    }

    /// The place of a property. A patch has them in definition order.
    fn position(&mut self, bean: BeanView<'_>, name: &str) -> Option<usize> {
        let ahead = match bean {
            BeanView::Typed { active, .. } => active.stored().get(self.next..).unwrap_or_default(),
            BeanView::Dynamic(_) => &[],
        };
        let skipped = ahead.iter().position(|own| same_name(own.name(), name));
        let place = skipped.map(|skipped| self.next + skipped);
        let place = place.or_else(|| bean.position(name))?;
        self.next = place + 1;
        Some(place)
    }
}

impl At<'_> {
    pub(super) fn keyed(&mut self, cursor: &mut Cursor<'_>) -> Result<()> {
        // Additions come last, since the map's own `Eq` may take a new key for one that goes.
        for phase in [Some(Op::Remove), None, Some(Op::Add)] {
            if phase.is_some() && !self.has_lines_that(phase) {
                continue;
            }
            let mut pass = Pass::default();
            if phase.is_none() {
                pass.untaken = cursor.view().untaken();
            }
            if !self.phase(cursor, phase, &mut pass)? {
                break;
            }
            self.untaken(cursor, &mut pass)?;
            if cursor.remove(&pass.leaving)? < pass.leaving.len() {
                return Err(malformed());
            }
        }
        Ok(())
    }

    fn has_lines_that(&self, op: Option<Op>) -> bool {
        self.edits
            .iter()
            .any(|edit| edit.op_at(self.depth + 1) == op)
    }

    /// Carries out the additions or the removals here, or with `None` all the other lines, and says
    /// whether to go on.
    fn phase(
        &mut self,
        cursor: &mut Cursor<'_>,
        phase: Option<Op>,
        pass: &mut Pass,
    ) -> Result<bool> {
        let depth = self.depth;
        let phase_of = |edit: &Edit| {
            edit.op_at(depth + 1)
                .filter(|op| matches!(op, Op::Add | Op::Remove))
        };
        for (segment, edits) in self
            .groups()
            .filter(|(_, edits)| phase_of(&edits[0]) == phase)
        {
            pass.is_watched = edits.len() < self.edits.len() && self.deeper(edits).is_visit();
            match (segment, cursor.view().shape()) {
                _ if self.conflicts.len() >= crate::limits::MAX_CONFLICTS => return Ok(false),
                (Some(Way::Key(key)), Shape::Map(_)) => {
                    self.deeper(edits).entry(cursor, key, pass)?
                }
                (Some(Way::Payload { version, variant }), Shape::Bean(bean)) => {
                    if !self.expect_bean(*version, variant.as_deref(), bean) {
                        return Ok(false);
                    }
                    if bean.style() != Style::Newtype || bean.len() != 1 {
                        return Err(malformed());
                    }
                    pass.enter(0)?;
                    self.deeper(edits).property(cursor, 0)?;
                }
                (
                    Some(Way::Property {
                        version,
                        variant,
                        name,
                    }),
                    Shape::Bean(bean),
                ) => {
                    if !self.expect_bean(*version, variant.as_deref(), bean) {
                        return Ok(false);
                    }
                    if pass.untaken_place(bean, name).is_none() {
                        self.deeper(edits).named(cursor, name, pass)?;
                    }
                }
                _ => return Err(malformed()),
            }
        }
        Ok(true)
    }

    /// Carries out the lines that have waited, where their properties have not followed the others.
    fn untaken(&mut self, cursor: &mut Cursor<'_>, pass: &mut Pass) -> Result<()> {
        if pass.untaken.is_empty() {
            return Ok(());
        }
        for (way, edits) in self.groups() {
            if let (Some(Way::Property { name, .. }), Some(bean)) = (way, cursor.view().as_bean())
                && let Some(at) = pass.untaken_place(bean, name)
                && let mut line = self.deeper(edits)
                && let new = line.only().and_then(|edit| edit.new.as_ref())
                && !new.is_some_and(|new| View::of(&new.0).equal(bean.get(at).view()))
            {
                line.named(cursor, name, pass)?;
            }
        }
        Ok(())
    }

    /// Whether the bean is of this version and variant. `migrate` takes a whole bean, so a change
    /// to one property cannot be migrated.
    fn expect_bean(&mut self, number: u32, wanted: Option<&str>, bean: BeanView<'_>) -> bool {
        if self.format != Format::FIRST && version(bean) != number {
            let expected = format_args!("version {number} of {}", bean.label());
            self.conflict(expected, format_args!("version {}", version(bean)));
            return false;
        }
        let is_alias = matches!((bean, wanted), (BeanView::Typed { active, .. }, Some(name))
            if active.spec.aliases.contains(&name));
        let is_there = is_alias || wanted == bean.variant().map(|variant| variant.name);
        if !is_there {
            let wanted = crate::error::Excerpt(wanted.unwrap_or("a struct"));
            self.conflict(wanted, bean.label());
        }
        is_there
    }

    fn named(&mut self, cursor: &mut Cursor<'_>, name: &str, pass: &mut Pass) -> Result<()> {
        let Shape::Bean(bean) = cursor.view().shape() else {
            return Err(malformed());
        };
        let comes_or_goes = self
            .only()
            .is_some_and(|edit| matches!(edit.op, Op::Add | Op::Remove));
        match (bean, pass.position(bean, name)) {
            (BeanView::Dynamic(_), place) if comes_or_goes || place.is_none() => {
                self.enter_secret(place.is_some_and(|at| bean.flags(at).has(Flags::SECRET)));
                self.entry(cursor, &name.into(), pass)
            }
            (_, Some(index)) => {
                pass.enter(index)?;
                self.property(cursor, index)
            }
            (BeanView::Typed { meta, .. }, None) if let Some(derived) = meta.property(name) => {
                Err(derived.refusal().within(derived.step()))
            }
            _ => {
                let known = (0..bean.len()).map(|index| bean.name(index));
                Err(Error::unknown_property(&bean.label(), name, known))
            }
        }
    }

    fn enter_secret(&mut self, is_secret: bool) {
        self.secret_at = self.secret_at.or(is_secret.then_some(self.depth));
    }

    fn property(&mut self, cursor: &mut Cursor<'_>, index: usize) -> Result<()> {
        let Shape::Bean(bean) = cursor.view().shape() else {
            return Err(malformed());
        };
        let order = bean.comparator(index);
        self.enter_secret(bean.flags(index).has(Flags::SECRET));
        cursor.property(index, &mut |part| self.enter(part, order))
    }

    /// An entry of a map, a member of a set, or a property of a `Value`.
    fn entry(&mut self, cursor: &mut Cursor<'_>, key: &Value, pass: &mut Pass) -> Result<()> {
        let step = || View::of(key).key_step();
        let map = match cursor.view().shape() {
            Shape::Map(map) => map,
            Shape::Bean(BeanView::Dynamic(record)) => record.entries(),
            _ => return Err(malformed()),
        };
        let (keys, values) = match cursor.model().structure() {
            Structure::Map(map) => (map.key(), map.value()),
            _ => (Value::model(), Value::model()),
        };
        let edit = self.only().map(|edit| (edit.op, &edit.old, &edit.new));
        let is_addition = matches!(edit, Some((Op::Add, ..)));
        let typed = find_key(map, keys, key, !is_addition).map_err(|error| error.within(step()))?;
        let found = typed.value().and_then(|key| map.get(key));
        match (edit, found) {
            (Some((Op::Add, ..)), Some(_)) => self.conflict("no such entry", "one"),
            (Some((Op::Add, None, new)), None) if new.is_none() == map.is_set() => {
                let value: Owned = match new {
                    Some(new) => make(cursor, values, &new.0, step)?,
                    None => Box::new(Some(())),
                };
                let key = make(cursor, keys, key, step)?;
                cursor.insert(key, value)?;
            }
            (Some((Op::Remove, old, None)), Some((_, value))) if old.is_none() == map.is_set() => {
                let is_there = old
                    .as_ref()
                    .map_or(Ok(true), |old| self.expect(&old.0, value, None));
                if is_there.map_err(|error| error.within(step()))? {
                    pass.leaving.push(typed);
                }
            }
            (Some((Op::Add, ..)), None) => return Err(malformed().within(step())),
            (_, None) => self.conflict("an entry", "none"),
            (_, Some((own, _))) => {
                if !map.map.is_rebuilt {
                    pass.enter(ptr::from_ref(own.any()).addr())?;
                }
                cursor.entry(typed, &mut |part| self.enter(part, None))?;
            }
        }
        Ok(())
    }
}

/// `key` as the map's key type. If it `should_be_there`, this may be another that equals it.
pub(in crate::patch) fn find_key(
    map: MapView<'_>,
    keys: &Model,
    key: &Value,
    should_be_there: bool,
) -> Result<Owned> {
    let typed = Gate::trusting().make_owned(keys, |target| target.value(key))?;
    let Some(wanted) = View::in_slot(&*typed, keys) else {
        return Err(Error::expected(ErrorKind::TypeMismatch, "a key", "nothing"));
    };
    let is_exact = match keys.visible().structure() {
        Structure::Leaf(leaf) => !leaf.ops.is_coarse(),
        other => matches!(other, Structure::Dynamic(_)),
    };
    if !should_be_there || is_exact || map.get(wanted.any()).is_some() {
        return Ok(typed);
    }
    // The type's own `Eq` may look at what the model skips or ignores.
    match map.try_each(|own, _| if own.equal(wanted) { Err(own) } else { Ok(()) }) {
        Err(own) => own.copy(),
        Ok(()) => Ok(typed),
    }
}
