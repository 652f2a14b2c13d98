//! Writes Joda JSON.

use beans_core::__private::formats::{Excerpt, Scalar};

use super::{BEAN, COLLECTION, LEAF};
use crate::joda::spelling::with_text;
use crate::joda::write::{Form, Format, Group, Position, Sink};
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
            Position::Item | Position::Pair => self.emitter.element(),
        }
    }

    /// Starts `{"@type": name, "value": …}` or its like.
    fn wrap(&mut self, mark: &str, name: &str) -> Result<()> {
        self.emitter.open(b'{')?;
        self.emitter.key(mark)?;
        self.emitter.string(name);
        self.emitter.key(VALUE)
    }
}

impl Sink for JsonSink<'_, '_> {
    const FORMAT: Format = Format::Json;

    fn null(&mut self, place: Position<'_>) -> Result<()> {
        self.place(place)?;
        self.emitter.raw("null");
        Ok(())
    }

    fn leaf(&mut self, place: Position<'_>, name: Option<&str>, scalar: &Scalar<'_>) -> Result<()> {
        self.place(place)?;
        if let Some(name) = name {
            self.wrap(LEAF, name)?;
        }
        let is_string = match scalar {
            Scalar::Lossy(text) => return Err(Error::inexact(text)),
            Scalar::Text(_)
            | Scalar::Char(_)
            | Scalar::Bytes(_)
            | Scalar::I128(_)
            | Scalar::U128(_) => true,
            _ => scalar.float().is_some_and(|x| !x.is_finite()),
        };
        with_text(scalar, |text| {
            if is_string {
                self.emitter.string(text)
            } else {
                self.emitter.raw(text)
            }
        });
        if name.is_some() {
            self.emitter.close(b'}');
        }
        Ok(())
    }

    fn open(&mut self, place: Position<'_>, group: &Group<'_>) -> Result<()> {
        self.place(place)?;
        if group.form != Form::Bean {
            if let Some(metatype) = group.name {
                self.wrap(COLLECTION, metatype)?;
            }
            return self
                .emitter
                .open(if group.form == Form::Map { b'{' } else { b'[' });
        }
        self.emitter.open(b'{')?;
        if let Some(name) = group.name {
            self.emitter.key(BEAN)?;
            self.emitter.string(name);
        }
        if group.version > 1 {
            self.emitter.key(VERSION)?;
            self.emitter.integer(group.version);
        }
        Ok(())
    }

    fn close(&mut self, _place: Position<'_>, group: &Group<'_>) {
        self.emitter
            .close(if matches!(group.form, Form::Bean | Form::Map) {
                b'}'
            } else {
                b']'
            });
        if group.form != Form::Bean && group.name.is_some() {
            self.emitter.close(b'}');
        }
    }
}
