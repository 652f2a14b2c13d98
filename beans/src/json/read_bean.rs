//! Reads structs, tuples and enums, and their versions.

use alloc::format;

use beans_core::__private::formats::{
    Excerpt, Key, MAX_NEWTYPES, Properties, Style, Target, VERSION_KEY, Versioning, simple_name,
};

use super::read::Reader;
use crate::json_tokens::{Lexer, Token};
use crate::{Error, ErrorKind, MetaBean, Model, Result};

impl Reader<'_> {
    #[inline]
    pub(crate) fn bean(&mut self, target: Target<'_>, meta: &MetaBean, token: Token) -> Result<()> {
        let target = self.place(target);
        match (meta.form().versioning, meta.style()) {
            (Versioning::None, Style::Named) => self.object(target, meta, meta, token),
            (Versioning::None, _) => self.unversioned(target, meta),
            _ => self.versioned(target, meta, token),
        }
    }

    /// Reads what serde would have written for the type.
    fn unversioned(&mut self, target: Target<'_>, meta: &MetaBean) -> Result<()> {
        match meta.style() {
            Style::Enum => self.variant(target, meta),
            Style::Newtype | Style::Transparent => {
                if self.newtypes == MAX_NEWTYPES {
                    return Err(Error::too_deep(MAX_NEWTYPES));
                }
                self.newtypes += 1;
                self.contents(target, meta, meta)?;
                self.newtypes -= 1;
                Ok(())
            }
            _ => self.contents(target, meta, meta),
        }
    }

    fn versioned(&mut self, target: Target<'_>, meta: &MetaBean, token: Token) -> Result<()> {
        let given = self.version_ahead(target.model(), meta, token)?;
        if meta.migrates(given.unwrap_or(1)) {
            return self.through_value(target);
        }
        if given.is_none() || meta.form().versioning == Versioning::Member {
            return self.unversioned(target, meta);
        }
        self.json.open()?;
        let (mut target, mut has_version) = (Some(target), false);
        while let Some(key) = self.json.next_key()? {
            match target.take_if(|_| key == meta.name()) {
                Some(target) => self.unversioned(target, meta)?,
                None if key == VERSION_KEY && !core::mem::replace(&mut has_version, true) => {
                    version(&mut self.json, meta)?;
                }
                None => return Err(not_an_envelope(meta).at(self.json.offset())),
            }
        }
        Ok(())
    }

    /// The version that the next value gives for `meta`, unless that is newer than the type.
    fn version_ahead(
        &mut self,
        model: &Model,
        meta: &MetaBean,
        token: Token,
    ) -> Result<Option<u32>> {
        if token != Token::Object {
            return Ok(None);
        }
        match self
            .marks
            .find(&self.json, VERSION_KEY)
            .map_err(|fault| model.mask_unread(self.with_path(fault)))?
        {
            // A newtype's version 1 is what it holds, which may have a version of its own.
            Some(mut ahead)
                if meta.form().versioning == Versioning::Member || self.is_envelope(meta) =>
            {
                version(&mut ahead, meta).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// The search ahead keeps no path, so this reads up to its fault once more.
    #[cold]
    fn with_path(&self, fault: Error) -> Error {
        super::read_value::value(&mut { self.json })
            .err()
            .unwrap_or(fault)
    }

    /// Whether one of the next object's first two keys is the type's name.
    fn is_envelope(&self, meta: &MetaBean) -> bool {
        let mut ahead = self.json;
        let mut look = || {
            ahead.open().ok()?;
            let mut key = ahead.next_key().ok()??;
            if key == VERSION_KEY {
                ahead.skip().ok()?;
                key = ahead.next_key().ok()??;
            }
            Some(key == meta.name())
        };
        look().unwrap_or(false)
    }

    fn variant(&mut self, target: Target<'_>, meta: &MetaBean) -> Result<()> {
        match self.json.peek()? {
            Token::String => return target.text(&self.json.string()?),
            Token::Object => self.json.open()?,
            _ => return self.mismatch(&target),
        }
        let Some(name) = self.json.next_key()? else {
            return Err(not_one_variant(meta, "an empty object"));
        };
        let variant = match target.variant(&name) {
            Err(_) if name == VERSION_KEY => {
                version(&mut self.json, meta).and(Err(not_an_envelope(meta)))?
            }
            variant => variant?,
        };
        self.contents(target, meta, variant)?;
        if self.json.next_member()? {
            return Err(not_one_variant(meta, "a second member").at(self.json.offset()));
        }
        Ok(())
    }

    /// Reads the fields of `active`: the struct `meta`, or one of its variants.
    fn contents(&mut self, target: Target<'_>, meta: &MetaBean, active: &MetaBean) -> Result<()> {
        match (active.style(), self.json.peek()?) {
            (Style::Named, token) => self.object(target, meta, active, token),
            (Style::Newtype | Style::Transparent, _) => target.bean(active, |properties| {
                properties.read(0, |inner| self.value(inner))
            }),
            (Style::Unit, Token::Null) => target.bean(active, |_| self.json.null()),
            (Style::Tuple, Token::List) => {
                target.bean(active, |fields| self.elements(fields, meta))
            }
            _ => self.mismatch(&target),
        }
    }

    #[inline]
    fn object(
        &mut self,
        target: Target<'_>,
        meta: &MetaBean,
        active: &MetaBean,
        token: Token,
    ) -> Result<()> {
        if token != Token::Object {
            return self.mismatch(&target);
        }
        target.bean(active, |properties| self.members(properties, meta))
    }

    #[inline]
    fn members(&mut self, properties: &mut Properties<'_, '_>, meta: &MetaBean) -> Result<()> {
        self.json.open()?;

        while self.json.next_member()? {
            let start = self.json.offset();
            let next = properties.all().get(properties.next());
            let index = match next.is_some_and(|next| self.json.key_is(next.name())) {
                true => Ok(Some(properties.next())),
                false => self.other_member(properties, meta),
            };
            index
                .and_then(|index| match index {
                    Some(index) => properties.read(index, |target| self.value(target)),
                    None => Ok(()),
                })
                .map_err(|error| error.at(start))?;
        }
        Ok(())
    }

    /// Takes a key and gives its property's place, or takes the whole member if it has none.
    #[inline(never)]
    fn other_member(
        &mut self,
        properties: &mut Properties<'_, '_>,
        meta: &MetaBean,
    ) -> Result<Option<usize>> {
        match properties.key(&self.json.key()?)? {
            Key::Property(index) => Ok(Some(index)),
            Key::Version => version(&mut self.json, meta).map(|_| None),
            Key::Unknown => self.json.skip().map(|()| None),
        }
    }

    fn elements(&mut self, properties: &mut Properties<'_, '_>, meta: &MetaBean) -> Result<()> {
        self.json.open()?;
        while self.json.next_element()? {
            properties.read(properties.next(), |target| self.value(target))?;
        }
        // As with serde, a short list does not leave an `Option` to be `None`.
        let (all, given) = (properties.all(), properties.next());
        if all[given..]
            .iter()
            .all(|rest| meta.absent(rest).is_default())
        {
            return Ok(());
        }
        Err(Error::expected(
            ErrorKind::TypeMismatch,
            format!("{} elements", all.len()),
            given,
        ))
    }
}

/// Takes the value of `@version`, and refuses one that is newer than the type.
fn version(json: &mut Lexer<'_>, meta: &MetaBean) -> Result<u32> {
    let token = json.peek()?;
    let start = json.offset();
    if token != Token::Number {
        return Err(json.mismatch("a whole number from 1 as the version"));
    }
    let text = json.number()?.text;
    meta.check_version(text.parse().ok(), Excerpt(text))
        .map_err(|error| error.at(start))
}

#[cold]
fn not_one_variant(meta: &MetaBean, found: &str) -> Error {
    let expected = format!("an object with one variant of {}", simple_name(meta.name()));
    Error::expected(ErrorKind::TypeMismatch, expected, found)
}

#[cold]
fn not_an_envelope(meta: &MetaBean) -> Error {
    let expected = format!("only `{}` beside `@version`", meta.name());
    Error::expected(ErrorKind::TypeMismatch, expected, "another member")
}
