//! A shortcut past the tokens, for elements that were edited where they stand.

use alloc::vec;
use alloc::vec::Vec;

use super::tokens::{FEW, glance, have_one_model};
use super::{Aligner, Gap};
use crate::diff::identity::Identity;

/// How many others each element may be held against, on average, before the tokens take over.
const LOOKS: usize = FEW / 2;

/// An element of a gap.
#[derive(Clone, Copy)]
struct Seen {
    hash: u64,
    index: usize,
    /// Which place in the gaps it has. The two sides of a gap start at one place.
    place: usize,
    role: Role,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Old,
    New,
    /// It has an id, and may stand for both sides.
    Named,
}

/// An open hash table of the elements so far.
struct Table {
    slots: Vec<Option<Seen>>,
    looks: usize,
}

impl Aligner<'_> {
    /// The pairs that would get one token, if each stands at one place of one gap. It is `None` if
    /// any other two elements may have one id or be equal.
    pub(super) fn matches_in_place(&self, gaps: &[Gap]) -> Option<Vec<(usize, usize)>> {
        let count: usize = gaps.iter().map(|gap| gap.old.len() + gap.new.len()).sum();
        if count > FEW && !have_one_model(self.left, self.right) {
            return None;
        }
        let mut table = Table {
            slots: vec![None; (count + count / 2).next_power_of_two()],
            looks: LOOKS * count,
        };
        let (mut kept, mut place) = (Vec::new(), 0);
        for gap in gaps {
            for n in 0..gap.old.len().max(gap.new.len()) {
                place += 1;
                let (old, new) = (gap.old.clone().nth(n), gap.new.clone().nth(n));
                let views = [
                    old.map(|at| self.left.view(at)),
                    new.map(|at| self.right.view(at)),
                ];
                let ids = [
                    views[0].and_then(Identity::of),
                    views[1].and_then(Identity::of),
                ];
                let is_kept = match (old.zip(new), &ids) {
                    (Some(_), [Some(a), Some(b)]) => a.compare(*b).is_eq(),
                    (Some((old, new)), [None, None]) => !self.mismatch(old, new).is_found(),
                    _ => false,
                };
                kept.extend(old.zip(new).filter(|_| is_kept));
                for (side, index, role) in [(0, old, Role::Old), (1, new, Role::New)] {
                    let (Some(index), Some(view)) = (index, views[side]) else {
                        continue;
                    };
                    let (hash, role) = match &ids[side] {
                        Some(_) if is_kept && role == Role::New => continue,
                        Some(id) => (id.hash(), Role::Named),
                        None if count > FEW => (glance(view), role),
                        None => (0, role),
                    };
                    let own = Seen {
                        hash,
                        index,
                        place,
                        role,
                    };
                    self.add(&mut table, own)?;
                }
            }
        }
        Some(kept)
    }

    /// Adds an element, unless one at another place may get its token.
    fn add(&self, table: &mut Table, own: Seen) -> Option<()> {
        let mask = table.slots.len() - 1;
        let mut at = own.hash as usize & mask;
        while let Some(other) = &table.slots[at] {
            table.looks = table.looks.checked_sub(1)?;
            let is_equal = |old, new| !self.equal_run(old, new, 1, false).1.is_found();
            let is_rival = match (own.role, other.role) {
                _ if other.hash != own.hash || other.place == own.place => false,
                (Role::Named, Role::Named) => true,
                (Role::Old, Role::New) => is_equal(own.index, other.index),
                (Role::New, Role::Old) => is_equal(other.index, own.index),
                _ => false,
            };
            if is_rival {
                return None;
            }
            at = (at + 1) & mask;
        }
        table.slots[at] = Some(own);
        Some(())
    }
}
