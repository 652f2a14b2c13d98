//! Writes Joda JSON.

use beans_core::__private::formats::{Excerpt, Scalar};

use super::{BEAN, COLLECTION, LEAF};
use crate::joda::spelling::with_text;
use crate::joda::write::{Form, Group, Position, Sink};
use crate::joda::{JSON_MARKS, VALUE, VERSION};
use crate::json_tokens::Emitter;
use crate::{Error, ErrorKind, Result};

pub(super) struct JsonSink<'o, 'w> {
    pub(super) emitter: Emitter<'o, 'w>,
}

impl JsonSink<'_, '_> {
    #[inline]
    fn place(&mut self, place: Position<'_>) -> Result<()> {
        match place {
            Position::Root | Position::Spelt => Ok(()),
            Position::Property(name) if JSON_MARKS.contains(&name) => {
                let message = format_args!("the name `{}` is reserved in Joda JSON", Excerpt(name));
                Err(Error::new(ErrorKind::Conversion, message))
            }
            Position::Property(name) | Position::Key(name) => self.emitter.key(name),
            Position::Item | Position::Annotated(_) | Position::Pair => self.emitter.element(),
        }
    }

    /// Starts an object with a mark.
    #[inline]
    fn start(&mut self, mark: &str, name: &str) -> Result<()> {
        self.emitter.open(b'{')?;
        self.emitter.key(mark)?;
        self.emitter.string(name);
        Ok(())
    }

    /// Starts `{"@type": name, "value": …}` or its like.
    #[inline]
    fn wrap(&mut self, mark: &str, name: &str) -> Result<()> {
        self.start(mark, name)?;
        self.emitter.key(VALUE)
    }
}

impl Sink for JsonSink<'_, '_> {
    const MARKS: &'static [&'static str] = &JSON_MARKS;

    #[inline]
    fn has_token(scalar: &Scalar<'_>) -> bool {
        !is_string(scalar) && !matches!(scalar, Scalar::F32(_))
    }

    #[inline]
    fn null(&mut self, place: Position<'_>) -> Result<()> {
        self.place(place)?;
        self.emitter.raw("null");
        Ok(())
    }

    #[inline]
    fn leaf(&mut self, place: Position<'_>, name: Option<&str>, scalar: &Scalar<'_>) -> Result<()> {
        self.place(place)?;
        if let Some(name) = name {
            self.wrap(LEAF, name)?;
        }
        if let Scalar::Lossy(text) = scalar {
            return Err(Error::inexact(text));
        }
        with_text(scalar, |text| match is_string(scalar) {
            true => self.emitter.string(text),
            false => self.emitter.raw(text),
        });
        if name.is_some() {
            self.emitter.close(b'}');
        }
        Ok(())
    }

    #[inline]
    fn open(&mut self, place: Position<'_>, group: &Group<'_>) -> Result<()> {
        self.place(place)?;
        match group.name {
            Some(name) if group.form == Form::Bean => self.start(BEAN, name)?,
            Some(metatype) => self
                .wrap(COLLECTION, metatype)
                .and_then(|()| self.emitter.open(brackets(group)[0]))?,
            None => self.emitter.open(brackets(group)[0])?,
        }
        if group.version > 1 {
            self.emitter.key(VERSION)?;
            self.emitter.integer(group.version);
        }
        Ok(())
    }

    #[inline]
    fn close(&mut self, _place: Position<'_>, group: &Group<'_>) {
        self.emitter.close(brackets(group)[1]);
        if group.form != Form::Bean && group.name.is_some() {
            self.emitter.close(b'}');
        }
    }
}

#[inline]
fn brackets(group: &Group<'_>) -> [u8; 2] {
    match group.form {
        Form::Bean | Form::Keyed => *b"{}",
        _ => *b"[]",
    }
}

#[inline]
fn is_string(scalar: &Scalar<'_>) -> bool {
    match scalar {
        Scalar::Text(_) | Scalar::Char(_) | Scalar::Bytes(_) => true,
        Scalar::I128(_) | Scalar::U128(_) => true,
        _ => scalar.float().is_some_and(|x| !x.is_finite()),
    }
}
