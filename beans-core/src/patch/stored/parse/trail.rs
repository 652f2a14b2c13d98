//! Reads the paths of stored patches.

use super::{Parsed, Reader};
use crate::patch::change::{Segment, Trail, Way};
use crate::patch::id::{IdPart, RecordedId};

impl Reader<'_> {
    pub(super) fn trail(&mut self) -> Parsed<Trail> {
        self.need("$")?;
        let mut trail = Trail {
            id: self.id_in_brackets()?,
            ..Trail::default()
        };
        loop {
            if trail.secret_at.is_none() && self.eat("!") {
                trail.secret_at = Some(trail.segments.len());
            }
            if self.rest.is_empty() {
                return Ok(trail);
            }
            trail.segments.push(self.segment()?);
        }
    }

    fn segment(&mut self) -> Parsed<Segment> {
        if self.eat("[") {
            let old = self.number()?;
            let new = if self.eat(">") { self.number()? } else { old };
            let is_repeated = self.eat("*");
            let id = self.id("=", "]")?;
            if id.is_empty() {
                self.need("]")?;
            }
            let way = Way::Element {
                old,
                new,
                is_repeated,
            };
            return Ok(Segment { way, id });
        }
        let (way, id) = (self.way()?, self.id_in_brackets()?);
        Ok(Segment { way, id })
    }

    fn way(&mut self) -> Parsed<Way> {
        if self.eat("{") {
            let key = self.value()?;
            return self.need("}").map(|()| Way::Key(key));
        }
        let version = self.version()?;
        let variant = self.eat("::").then(|| self.name()).transpose()?;
        let variant = variant.map(Into::into);
        if self.eat("()") {
            return Ok(Way::Payload { version, variant });
        }
        self.need(".")?;
        let name = self.name()?.into();
        Ok(Way::Property {
            version,
            variant,
            name,
        })
    }

    fn id_in_brackets(&mut self) -> Parsed<RecordedId> {
        self.id("=(", ")")
    }

    /// The id between these marks, or the empty one if `open` does not come next.
    fn id(&mut self, open: &str, close: &'static str) -> Parsed<RecordedId> {
        if !self.eat(open) {
            return Ok(RecordedId::default());
        }
        let first = self.id_part()?;
        let parts = self.items(alloc::vec![first], close, Self::id_part)?;
        Ok(RecordedId(parts.into()))
    }

    fn id_part(&mut self) -> Parsed<IdPart> {
        let start = self.rest;
        let name = self.name().ok().filter(|_| self.eat(": ")).map(Into::into);
        if name.is_none() {
            self.rest = start;
        }
        let value = self.value()?;
        Ok(IdPart { name, value })
    }
}
