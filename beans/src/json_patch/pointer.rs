//! Follows a JSON Pointer through the draft, and refuses what a patch may not read or change.

use alloc::boxed::Box;
use alloc::string::{String, ToString};

use beans_core::__private::formats::{BeanView, Shape, Tagging};

use super::draft::{Content, Node, Placement, Removal, Role};
use super::measure::Measure;
use crate::{Error, ErrorKind, Result, Step};

/// What is done at the end of a pointer.
#[derive(Clone, Copy)]
pub(super) enum Access {
    Read,
    /// Its parts are changed by the operation at this offset, which adds at most this much.
    Change(usize, Measure),
}

pub(super) fn secret() -> Error {
    let message = "a secret, or anything that holds one, cannot be copied, moved or tested";
    Error::new(ErrorKind::ReadOnly, message)
}

pub(super) fn read_only() -> Error {
    Error::new(
        ErrorKind::ReadOnly,
        "this is read-only and cannot be changed",
    )
}

impl<'a> Node<'a> {
    /// Lends the node at the end of `steps` to `act`.
    pub(super) fn follow<R>(
        &mut self,
        steps: &[Step<'_>],
        access: Access,
        act: impl FnOnce(&mut Self) -> Result<R>,
    ) -> Result<R> {
        self.enter(access, steps.len())?;
        let result = match steps.split_first() {
            None => act(self),
            Some((step, rest)) => self.with_part(step, |part| part.follow(rest, access, act)),
        };
        result.map_err(|error| error.masked_if(self.is_secret()))
    }

    fn enter(&mut self, access: Access, steps_left: usize) -> Result<()> {
        if !(steps_left == 0 && matches!(access, Access::Read)) {
            self.unfold()?;
        }
        match access {
            Access::Read if self.is_secret() => return Err(secret()),
            Access::Read => {}
            Access::Change(..) if self.is_sealed() => return Err(read_only()),
            Access::Change(at, added) => {
                (self.source, self.changed_at) = (None, Some(at));
                self.measure = self.measure.map(|known| known.with(added, steps_left + 1));
            }
        }
        Ok(())
    }

    /// Whether nothing inside may change. The node must be unfolded.
    pub(super) fn is_sealed(&self) -> bool {
        self.place.guard.is_read_only || self.wrapped.is_read_only
    }

    /// Lends one part to `act`, and adds its step to an error.
    pub(super) fn with_part<R>(
        &mut self,
        step: &Step<'_>,
        act: impl FnOnce(&mut Self) -> Result<R>,
    ) -> Result<R> {
        let key = self.key_for(step)?;
        let part = match &mut self.content {
            Content::List(elements) => step
                .index()
                .and_then(|i| elements.get_mut(i))
                .map(Box::as_mut),
            Content::Object(members) => members.get_mut(&key),
            _ => None,
        };
        match part.map(act) {
            Some(result) => result.map_err(|error| self.within(error, key)),
            None => Err(self.no_part(step)),
        }
    }

    /// Whether this is an object that has the member.
    pub(super) fn has_member(&self, step: &Step<'_>) -> Result<bool> {
        let key = self.key_for(step)?;
        Ok(matches!(&self.content, Content::Object(members) if members.get(&key).is_some()))
    }

    /// Puts `new` in the place of the part that is there.
    pub(super) fn replace(&mut self, step: &Step<'_>, new: Self) -> Result<()> {
        self.with_part(step, |old| {
            old.check_changeable().map(|()| old.overwrite(new))
        })
    }

    /// Inserts an element, or sets a member.
    pub(super) fn add(&mut self, step: &Step<'_>, new: Self) -> Result<()> {
        if self.has_member(step)? {
            return self.replace(step, new);
        }
        self.check_shiftable()?;
        let key = self.key_for(step)?;
        match &mut self.content {
            Content::Object(members) => _ = members.push(key, new),
            Content::List(elements) if key == "-" => elements.push_back(Box::new(new)),
            Content::List(elements)
                if let Some(index) = step.index().filter(|i| *i <= elements.len()) =>
            {
                elements.insert(index, Box::new(new));
            }
            _ => return Err(self.no_part(step)),
        }
        Ok(())
    }

    /// Takes a part out.
    pub(super) fn remove(&mut self, step: &Step<'_>) -> Result<Self> {
        self.with_part(step, |part| part.check_changeable())?;
        self.check_shiftable()?;
        let key = self.key_for(step)?;
        let removed = match &mut self.content {
            Content::List(elements) => step
                .index()
                .and_then(|i| elements.remove(i))
                .map(|node| *node),
            Content::Object(members) => members.remove(&key),
            _ => None,
        };
        removed.ok_or_else(|| self.no_part(step))
    }

    /// Notes that a merge patch has given `null` for a member, which is not there now.
    pub(super) fn note_null(&mut self, step: &Step<'_>) -> Result<()> {
        let key = self.key_for(step)?;
        if let Content::Object(members) = &mut self.content {
            members.removed.insert(key, Removal::Null);
        }
        Ok(())
    }

    /// The same value, for another place, by the operation at this offset.
    pub(super) fn uprooted(self, at: usize) -> Self {
        Self {
            place: Placement::default(),
            is_original: false,
            changed_at: Some(at),
            named_at: None,
            ..self
        }
    }

    fn check_changeable(&self) -> Result<()> {
        match self.place.guard.is_read_only {
            true => Err(read_only()),
            false => Ok(()),
        }
    }

    /// Adding to a tuple or removing from it moves the fields behind to other properties.
    fn check_shiftable(&mut self) -> Result<()> {
        if !matches!(self.role(), Some(Role::Positions | Role::Pair)) {
            return Ok(());
        }
        for part in self.parts_mut() {
            part.check_changeable()?;
            if part.is_secret() || part.measure()?.holds_secret {
                return Err(secret());
            }
        }
        Ok(())
    }

    /// The key that a step means: the real name for an alias. A derived property is refused.
    fn key_for(&self, step: &Step<'_>) -> Result<String> {
        let key = step.text().unwrap_or_default();
        let subject = self
            .subject
            .as_ref()
            .map(|(role, bean)| (role, bean.view().shape()));
        let Some((role, Shape::Bean(BeanView::Typed { meta, active, .. }))) = subject else {
            return Ok(key.into_owned());
        };
        if matches!(&self.content, Content::Object(members) if members.get(&key).is_some()) {
            return Ok(key.into_owned());
        }
        let real = match (role, active.property(&key).or(meta.property(&key))) {
            (_, Some(derived)) if derived.is_derived() => {
                return Err(derived.refusal().within(derived.step()));
            }
            (Role::Properties, _)
                if let Some(property) = active
                    .members()
                    .into_iter()
                    .find(|property| property.read_keys().any(|own| own == key)) =>
            {
                property.key()
            }
            (Role::Wrapper | Role::Payload, _)
                if meta.form().spec.tagging == Tagging::External
                    && let Some(variant) = meta.variant_read(&key) =>
            {
                variant.key()
            }
            _ => &key,
        };
        Ok(real.to_string())
    }

    /// Adds the step to a part, as the paths of all other errors spell it.
    fn within(&self, error: Error, key: String) -> Error {
        match (self.role(), &self.content) {
            (Some(Role::Wrapper | Role::Payload), _) => error,
            (_, Content::List(_)) if let Some(index) = Step::from(&key).index() => {
                error.within(index.into())
            }
            (Some(Role::Properties), _) => error.within(key.into()),
            _ => error.within(Step::Key(key.into())),
        }
    }

    #[cold]
    pub(super) fn no_part(&self, step: &Step<'_>) -> Error {
        let key = step.text().unwrap_or_default().into_owned();
        let message = match (&self.content, step.index()) {
            (Content::List(elements), Some(index)) => {
                return Error::no_element(index, elements.len());
            }
            (Content::List(_), None) => "this is no index of an element of the list",
            (Content::Object(_), _) if let Some(unknown) = self.unknown_property(&key) => {
                return unknown;
            }
            (Content::Object(_), _) => "the object has no such member",
            (Content::Null, _) => "the way leads through `null`",
            _ => "the way leads through a value that has no parts",
        };
        let step = match self.role() {
            Some(Role::Properties | Role::Wrapper | Role::Payload) => key.into(),
            _ => Step::Key(key.into()),
        };
        Error::new(ErrorKind::NoSuchElement, message).within(step)
    }

    /// The error for a key that is no property of the typed bean here.
    pub(super) fn unknown_property(&self, key: &str) -> Option<Error> {
        let Some((Role::Properties, bean)) = &self.subject else {
            return None;
        };
        let Shape::Bean(bean @ BeanView::Typed { active, .. }) = bean.view().shape() else {
            return None;
        };
        let members = active.members();
        let is_known = members
            .iter()
            .any(|property| property.key() == key || property.read_keys().any(|own| own == key));
        let known = members.iter().map(|property| property.key());
        (!is_known).then(|| Error::unknown_property(&bean.label(), key, known))
    }
}
