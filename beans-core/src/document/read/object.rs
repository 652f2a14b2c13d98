//! The members of an object that several readers share: a bean and what is flattened into it, or a
//! tag and its variant.
//!
//! A member is listed when the first reader comes to it. One that is wanted at once is read where
//! it stands, so a document in the usual order is gone through only once.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::keys::given_twice;
use super::{Place, Source, at, is_client, plain};
use crate::error::{Error, Result};
use crate::model::{Form, Model, Versioning};
use crate::path::Step;
use crate::sort::Sort;
use crate::value::{Row, Table, Value};

pub(super) struct SharedObject<'d, 'm> {
    pub(super) members: Vec<Listed<'d>>,
    /// The type that has the whole object.
    model: &'m Model,
    /// Its form, if its version is among the members and has been dealt with.
    versioned: Option<Form>,
    pub(super) identity: usize,
    parts: Place<'d>,
    /// Where the listing goes on.
    rest: Place<'d>,
    /// Whether that is before the value of the last member.
    is_pending: bool,
    is_listed: bool,
    /// How many times a member has been taken.
    takings: usize,
    /// Whether a user's function was shown the members, so that none is known to be unknown.
    pub(super) is_excused: bool,
    /// Whether a flattened property could not be read, so that any member may have been meant for it.
    pub(super) has_fault: bool,
}

pub(super) struct Listed<'d> {
    pub(super) key: Cow<'d, str>,
    value: Place<'d>,
    pub(super) offset: Option<usize>,
    /// The number of the taking, from 1, if it is taken.
    taking: usize,
    /// Whether it was taken under a key that a type has, and not into a map.
    is_named: bool,
    /// Whether a flattened enum has read it. As in serde a later struct may too, but no map gets it.
    is_used: bool,
}

impl Listed<'_> {
    pub(super) fn is_taken(&self) -> bool {
        self.taking > 0
    }

    pub(super) fn is_left(&self) -> bool {
        !self.is_taken() && !self.is_used
    }
}

impl<'d, 'm> SharedObject<'d, 'm> {
    /// Enters the object that `peek` has found.
    pub(super) fn open(
        source: &mut dyn Source<'d>,
        model: &'m Model,
        is_whole: bool,
    ) -> Result<Self> {
        let (identity, parts) = (source.identity(), source.open()?);
        let form = model.meta_bean().map(|meta| meta.form);
        Ok(Self {
            // Under 1 KiB, which allocators keep at hand.
            members: Vec::with_capacity(10),
            model,
            versioned: form.filter(|form| {
                is_whole && !is_client(source) && form.versioning == Versioning::Member
            }),
            identity,
            parts,
            rest: source.place(),
            is_pending: false,
            is_listed: false,
            takings: 0,
            is_excused: false,
            has_fault: false,
        })
    }

    /// Whether there is a member at `index`, which is at most the number listed so far.
    #[inline]
    pub(super) fn has(&mut self, source: &mut dyn Source<'d>, index: usize) -> Result<bool> {
        if index == self.members.len() && !self.is_listed {
            self.list_next(source)?;
        }
        Ok(index < self.members.len())
    }

    fn list_next(&mut self, source: &mut dyn Source<'d>) -> Result<()> {
        source.go(self.rest);
        if self.is_pending
            && let Err(error) = source.skip()
        {
            return Err(self.malformed(source, error));
        }
        self.is_pending = source.next_member(&mut self.parts)?;
        self.is_listed = !self.is_pending;
        if self.is_listed {
            self.rest = source.place();
        } else {
            let (offset, key) = (source.offset(), source.key(&self.parts)?);
            self.rest = source.place();
            let is_version = self.versioned.is_some_and(|form| form.is_version_key(&key));
            if is_version {
                self.takings += 1;
            }
            let taking = if is_version { self.takings } else { 0 };
            self.members.push(Listed {
                key,
                value: self.rest,
                offset,
                taking,
                is_named: is_version,
                is_used: false,
            });
        }
        Ok(())
    }

    /// Passing over a value keeps no path, so this reads up to its fault once more.
    #[cold]
    fn malformed(&self, source: &mut dyn Source<'d>, error: Error) -> Error {
        source.go(self.rest);
        let error = source.value().err().unwrap_or(error);
        let key = self
            .members
            .last()
            .map(|last| Step::from(&*last.key).into_owned());
        self.model
            .mask_unread(key.into_iter().fold(error, Error::within))
    }

    /// The place of the first member from `start` on that is not taken and that `fits`.
    #[inline]
    pub(super) fn find(
        &mut self,
        source: &mut dyn Source<'d>,
        start: usize,
        fits: impl Fn(&Listed<'d>) -> bool,
    ) -> Result<Option<usize>> {
        let mut index = start;
        while self.has(source, index)? {
            let member = &self.members[index];
            if !member.is_taken() && fits(member) {
                return Ok(Some(index));
            }
            index += 1;
        }
        Ok(None)
    }

    /// Takes the member at `index`, whose key a type has, and has `read` take its value.
    #[inline]
    pub(super) fn take<R>(
        &mut self,
        source: &mut dyn Source<'d>,
        index: usize,
        read: impl FnOnce(&mut dyn Source<'d>) -> Result<R>,
    ) -> Result<R> {
        self.claim(index, true);
        self.read(source, index, read)
    }

    pub(super) fn claim(&mut self, index: usize, is_named: bool) {
        self.takings += 1;
        let member = &mut self.members[index];
        (member.taking, member.is_named) = (self.takings, is_named);
    }

    /// Has `read` take the value of the member at `index`.
    #[inline]
    pub(super) fn read<R>(
        &mut self,
        source: &mut dyn Source<'d>,
        index: usize,
        read: impl FnOnce(&mut dyn Source<'d>) -> Result<R>,
    ) -> Result<R> {
        let Listed { value, offset, .. } = self.members[index];
        source.go(value);
        let result = read(source).map_err(|error| at(error, offset))?;
        if self.is_pending && index + 1 == self.members.len() {
            (self.rest, self.is_pending) = (source.place(), false);
        }
        Ok(result)
    }

    /// The members that are left, as an object.
    pub(super) fn rest(&mut self, source: &mut dyn Source<'d>) -> Result<Value> {
        let (mut rows, mut places, mut next) = (Vec::new(), Vec::new(), 0);
        while let Some(index) = self.find(source, next, Listed::is_left)? {
            let value = self.read(source, index, |source| plain(source.value()?));
            let key = &*self.members[index].key;
            let value = value.map_err(|error| {
                self.model
                    .mask_unread(error.within(Step::from(key).into_owned()))
            })?;
            rows.push(Row::new(key.into(), value.into_owned()));
            places.push(index);
            next = index + 1;
        }
        let table = Table::new(rows);
        match table.duplicate() {
            Some(row) => Err(self.repeated(places[row])),
            None => Ok(Value::object(table)),
        }
    }

    /// Marks the start of what [`release`](Self::release) gives back.
    pub(super) fn mark(&self) -> usize {
        self.takings
    }

    pub(super) fn count_taken(&self) -> usize {
        self.members
            .iter()
            .filter(|member| member.is_taken())
            .count()
    }

    /// Gives back the members that were taken since `mark`.
    pub(super) fn release(&mut self, mark: usize, is_used: bool) {
        let is_version = |key: &str| self.versioned.is_some_and(|form| form.is_version_key(key));
        for member in self
            .members
            .iter_mut()
            .filter(|member| member.taking > mark && !is_version(&member.key))
        {
            member.taking = 0;
            member.is_used |= is_used;
            member.is_named &= is_used;
        }
    }

    /// Leaves the object.
    pub(super) fn close(&mut self, source: &mut dyn Source<'d>) -> Result<()> {
        while !self.is_listed {
            self.list_next(source)?;
        }
        source.go(self.rest);
        // A reader that has all that it wants does not look for its keys again.
        let named = || self.members.iter().filter(|member| member.is_named);
        if named().count() == self.members.len() {
            return Ok(());
        }
        // A flattened map can have any number of members, and a search of all for each is quadratic.
        let keys = (self.members.len() > 32).then(|| {
            let mut keys: Vec<&str> = named().map(|member| &*member.key).collect();
            keys.order();
            keys
        });
        let is_repeat = |member: &Listed<'d>| match &keys {
            _ if member.is_named => false,
            None => named().any(|other| other.key == member.key),
            Some(keys) => keys.binary_search(&&*member.key).is_ok(),
        };
        self.members
            .iter()
            .position(is_repeat)
            .map_or(Ok(()), |index| Err(self.repeated(index)))
    }

    #[cold]
    fn repeated(&self, index: usize) -> Error {
        let member = &self.members[index];
        at(given_twice(&member.key), member.offset)
    }
}
