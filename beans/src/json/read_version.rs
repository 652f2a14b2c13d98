//! Finds the version of a bean, which decides how the rest of it is read.

use beans_core::__private::formats::{
    Excerpt, MAX_NEWTYPES, Style, Target, VERSION_KEY, Versioning, read_bean,
};

use super::policy::Policy;
use super::read::Reader;
use crate::json_tokens::{Lexer, Token};
use crate::{Error, MetaBean, Model, Result};

impl<'a, P: Policy<'a>> Reader<'a, P> {
    #[inline]
    pub(crate) fn bean(
        &mut self,
        mut target: Target<'_>,
        meta: &MetaBean,
        token: Token,
    ) -> Result<()> {
        _ = self.located(target.reborrow());
        match P::IS_CLIENT || meta.form().versioning == Versioning::None {
            true => self.unversioned(target, meta),
            false => self.versioned(target, meta, token),
        }
    }

    /// Reads what serde would have written for the type.
    #[inline]
    fn unversioned(&mut self, target: Target<'_>, meta: &MetaBean) -> Result<()> {
        if !matches!(meta.style(), Style::Newtype | Style::Transparent) {
            return read_bean(self, target, meta);
        }
        if self.newtypes == MAX_NEWTYPES {
            return Err(Error::too_deep(MAX_NEWTYPES));
        }
        self.newtypes += 1;
        let read = read_bean(self, target, meta);
        self.newtypes -= 1;
        read
    }

    #[inline(never)]
    fn versioned(&mut self, target: Target<'_>, meta: &MetaBean, token: Token) -> Result<()> {
        let given = self.version_ahead(target.model(), meta, token)?;
        if meta.migrates(given.unwrap_or(self.reading.unversioned(meta))) {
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
                None if meta.form().is_version_key(&key)
                    && !core::mem::replace(&mut has_version, true) =>
                {
                    _ = version(&mut self.json, meta)?
                }
                None => return Err(meta.not_an_envelope().at(self.json.offset())),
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
        let found = match meta.form().spec.version_field {
            None => self.marks.find(&self.json, VERSION_KEY),
            Some(_) => version_field(self.json, meta),
        };
        match found.map_err(|fault| model.mask_unread(self.with_path(fault)))? {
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
            if meta.form().is_version_key(&key) {
                ahead.skip().ok()?;
                key = ahead.next_key().ok()??;
            }
            Some(key == meta.name())
        };
        look().unwrap_or(false)
    }
}

/// A lexer at the version in the next object, for a type that has a key of its own for that.
fn version_field<'a>(mut json: Lexer<'a>, meta: &MetaBean) -> Result<Option<Lexer<'a>>> {
    json.open()?;
    while let Some(key) = json.next_key()? {
        if meta.form().is_version_key(&key) {
            return Ok(Some(json));
        }
        json.skip()?;
    }
    Ok(None)
}

/// Takes the value of `@version`, and refuses one that is newer than the type.
pub(super) fn version(json: &mut Lexer<'_>, meta: &MetaBean) -> Result<u32> {
    let token = json.peek()?;
    let start = json.offset();
    if token != Token::Number {
        return Err(json.mismatch("a whole number from 1 as the version"));
    }
    let text = json.number()?.text;
    meta.check_version(text.parse().ok(), Excerpt(text))
        .map_err(|error| error.at(start))
}
