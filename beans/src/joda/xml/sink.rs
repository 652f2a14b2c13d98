//! Writes XML, laid out as Joda-Beans lays it out.

use beans_core::__private::formats::Scalar;

use super::ROOT;
use crate::io::output::Output;
use crate::joda::names::is_basic;
use crate::joda::spelling::with_text;
use crate::joda::unfit;
use crate::joda::write::{Form, Group, Position, Sink};
use crate::joda::{ENTRY, ITEM, SIZE};
use crate::{Error, Result};

pub(super) struct XmlSink<'o, 'w> {
    out: &'o mut Output<'w>,
    pretty: bool,
    depth: usize,
}

impl<'o, 'w> XmlSink<'o, 'w> {
    pub(super) fn new(out: &'o mut Output<'w>, pretty: bool) -> Self {
        out.extend(r#"<?xml version="1.0" encoding="UTF-8"?>"#);
        let mut sink = Self {
            out,
            pretty,
            depth: 0,
        };
        sink.end_line();
        sink
    }

    #[inline]
    fn indent(&mut self) {
        if self.pretty {
            let end = self.out.bytes.len() + self.depth;
            self.out.bytes.resize(end, b' ');
        }
    }

    #[inline]
    fn end_line(&mut self) {
        if self.pretty {
            self.out.push(b'\n');
        }
    }

    /// Writes a start tag up to where more attributes may follow, and gives the element's name.
    #[inline]
    fn start<'p>(&mut self, place: Position<'p>) -> Result<&'p str> {
        self.out.drain()?;
        self.indent();
        let (element, key) = element(place);
        self.out.push(b'<');
        self.out.extend(element);
        if let Some(key) = key {
            self.attribute("key", key)?;
        }
        if let Position::Annotated(attributes) = place {
            attributes
                .iter()
                .try_for_each(|(name, value)| self.attribute(name, value))?;
        }
        Ok(element)
    }

    #[inline]
    fn end(&mut self, element: &str) {
        self.out.extend(*b"</");
        self.out.extend(element);
        self.out.push(b'>');
        self.end_line();
    }

    fn attribute(&mut self, name: &str, value: &str) -> Result<()> {
        self.out.push(b' ');
        self.out.extend(name);
        self.out.extend(*b"=\"");
        self.escaped(value, IN_ATTRIBUTE)?;
        self.out.push(b'"');
        Ok(())
    }

    /// Writes text, in which the bytes of the class `special` need a second look.
    #[inline]
    fn escaped(&mut self, text: &str, special: u8) -> Result<()> {
        let mut rest = text.as_bytes();
        while let Some(at) = rest
            .iter()
            .position(|byte| CLASS[usize::from(*byte)] & special != 0)
        {
            self.out.extend(&rest[..at]);
            self.out.extend(escape(&rest[at..])?);
            rest = &rest[at + 1..];
        }
        self.out.extend(rest);
        Ok(())
    }
}

impl Sink for XmlSink<'_, '_> {
    const PART_NAMES: &'static [&'static str] = &[ITEM, ENTRY];
    const HAS_ATTRIBUTES: bool = true;
    const METATYPE_OUTRANKS_DECLARATION: bool = false;
    const NAMES_TEXT_KEYS: bool = false;

    fn has_token(_scalar: &Scalar<'_>) -> bool {
        false
    }

    fn hides_map(_form: Form, len: usize) -> bool {
        len == 0
    }

    fn null(&mut self, place: Position<'_>) -> Result<()> {
        self.start(place)?;
        self.out.extend(" null=\"true\"/>");
        self.end_line();
        Ok(())
    }

    fn leaf(&mut self, place: Position<'_>, name: Option<&str>, scalar: &Scalar<'_>) -> Result<()> {
        let element = self.start(place)?;
        if let Some(name) = name {
            self.attribute("type", name)?;
        }
        self.out.push(b'>');
        if let Scalar::Lossy(text) = scalar {
            return Err(Error::inexact(text));
        }
        with_text(scalar, |text| {
            // Blank text with a type name would look like a bean with no properties.
            if name.is_some_and(|name| text.trim_ascii().is_empty() && !is_basic(name)) {
                self.out.extend("<![CDATA[]]>");
            }
            self.escaped(text, IN_TEXT)
        })?;
        self.end(element);
        Ok(())
    }

    fn open(&mut self, place: Position<'_>, group: &Group<'_>) -> Result<()> {
        self.start(place)?;
        match group.name {
            Some(name) if group.form == Form::Bean => self.attribute("type", name)?,
            Some(metatype) => self.attribute("metatype", metatype)?,
            None => {}
        }
        if group.version > 1 {
            self.attribute("version", itoa::Buffer::new().format(group.version))?;
        }
        for (name, count) in group.size.iter().flat_map(|size| SIZE.iter().zip(*size)) {
            self.attribute(name, itoa::Buffer::new().format(*count))?;
        }
        if closes_itself(group) {
            self.out.push(b'/');
        }
        self.out.push(b'>');
        self.end_line();
        self.depth += 1;
        Ok(())
    }

    fn close(&mut self, place: Position<'_>, group: &Group<'_>) {
        self.depth -= 1;
        if !closes_itself(group) {
            self.indent();
            self.end(element(place).0);
        }
    }
}

fn closes_itself(group: &Group<'_>) -> bool {
    group.len == 0 && !(group.form == Form::Bean && group.name.is_some())
}

/// The element for a place, and its key. A property whose name is no XML name stands as an entry.
#[inline]
fn element(place: Position<'_>) -> (&str, Option<&str>) {
    match place {
        Position::Root => (ROOT, None),
        Position::Property(name) if is_name(name) => (name, None),
        Position::Property(key) | Position::Key(key) => (ENTRY, Some(key)),
        Position::Item | Position::Annotated(_) | Position::Spelt => (ITEM, None),
        Position::Pair => (ENTRY, None),
    }
}

const IN_TEXT: u8 = 1;
const IN_ATTRIBUTE: u8 = 2;
const STARTS_NAME: u8 = 4;
const IN_NAME: u8 = 8;

/// For each byte, where it needs escaping and whether it is an ASCII part of a name.
static CLASS: [u8; 256] = {
    let (mut classes, mut byte) = ([0; 256], 0);
    while byte < classes.len() {
        classes[byte] = match byte as u8 {
            b'"' | b'\'' | b'\t' | b'\n' => IN_ATTRIBUTE,
            // 0xEF starts U+FFFE and U+FFFF, which XML does not have.
            ..b' ' | b'&' | b'<' | b'>' | 0xEF => IN_TEXT | IN_ATTRIBUTE,
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => STARTS_NAME | IN_NAME,
            b'0'..=b'9' | b'-' | b'.' => IN_NAME,
            _ => 0,
        };
        byte += 1;
    }
    classes
};

/// What stands for the first byte of `rest`.
fn escape(rest: &[u8]) -> Result<&'static [u8]> {
    let code = match *rest {
        [b'&', ..] => return Ok(b"&amp;"),
        [b'<', ..] => return Ok(b"&lt;"),
        [b'>', ..] => return Ok(b"&gt;"),
        [b'"', ..] => return Ok(b"&quot;"),
        [b'\'', ..] => return Ok(b"&apos;"),
        [b'\t', ..] => return Ok(b"&#09;"),
        [b'\n', ..] => return Ok(b"&#10;"),
        [b'\r', ..] => return Ok(b"&#13;"),
        [0xEF, 0xBF, last @ 0xBE..=0xBF, ..] => 0xFFFE + u32::from(last & 1),
        [control @ ..b' ', ..] => control.into(),
        _ => return Ok(&[0xEF]),
    };
    let found = format_args!("the character U+{code:04X}");
    Err(unfit("text that XML can hold", found))
}

/// Whether it is a name in XML 1.0 that has no namespace prefix.
#[inline]
fn is_name(name: &str) -> bool {
    let is = |class: u8, byte: u8| CLASS[usize::from(byte)] & class != 0;
    let is_letter = |c: char| matches!(u32::from(c), 0xC0..=0xD6 | 0xD8..=0xF6 | 0xF8..=0x2FF | 0x370..=0x37D | 0x37F..=0x1FFF | 0x3001..=0xD7FF);
    let fits = |class: u8, c: char| {
        if c.is_ascii() {
            is(class, c as u8)
        } else {
            is_letter(c)
        }
    };
    name.starts_with(|c| fits(STARTS_NAME, c))
        && (name.bytes().all(|byte| is(IN_NAME, byte)) || name.chars().all(|c| fits(IN_NAME, c)))
}
