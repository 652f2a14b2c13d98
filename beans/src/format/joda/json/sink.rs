//! Writes Joda JSON.

use beans_core::__private::{Excerpt, Scalar};

use super::{BEAN, COLLECTION, LEAF};
use crate::format::joda::spelling::with_text;
use crate::format::joda::write::{Form, Format, Group, Place, Sink};
use crate::format::joda::{JSON_MARKS, VALUE, VERSION};
use crate::format::json_tokens::Emitter;
use crate::{Error, ErrorKind, Result};

pub(super) struct JsonSink<'o, 'w> {
    pub(super) emitter: Emitter<'o, 'w>,
}

impl JsonSink<'_, '_> {
    #[inline]
    fn place(&mut self, place: Place<'_>) -> Result<()> {
        match place {
            Place::Root | Place::Spelt => Ok(()),
            Place::Property(name) if JSON_MARKS.contains(&name) => {
                let message = format_args!("the name `{}` is reserved in Joda JSON", Excerpt(name));
                Err(Error::new(ErrorKind::Conversion, message))
            }
            Place::Property(name) | Place::Key(name) => self.emitter.key(name),
            Place::Item | Place::Pair => self.emitter.element(),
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

    fn null(&mut self, place: Place<'_>) -> Result<()> {
        self.place(place)?;
        self.emitter.raw("null");
        Ok(())
    }

    fn leaf(&mut self, place: Place<'_>, name: Option<&str>, scalar: &Scalar<'_>) -> Result<()> {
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

    fn open(&mut self, place: Place<'_>, group: &Group<'_>) -> Result<()> {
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

    fn close(&mut self, _place: Place<'_>, group: &Group<'_>) {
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
