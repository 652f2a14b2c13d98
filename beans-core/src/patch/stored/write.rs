//! Writes the notation of stored patches.

use core::fmt::{self, Display, Formatter, LowerExp, Write};

use super::{FLAGS, KINDS, OPS, PRIMITIVES, word_for};
use crate::model::{Header, Scalar, Style};
use crate::patch::change::{Literal, Op, Segment, Trail, Way};
use crate::patch::id::RecordedId;
use crate::patch::log::LoggedKind;
use crate::value::{Data, Row, Table, Value};

impl Display for Op {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(word_for(&OPS, self).unwrap_or_default())
    }
}

impl Display for LoggedKind {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(word_for(&KINDS, &self.0).unwrap_or_default())
    }
}

impl Display for Trail {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mark = |done: usize| {
            if self.secret_at == Some(done) {
                "!"
            } else {
                ""
            }
        };
        f.write_char('$')?;
        id(f, &self.id, ("=(", ")"))?;
        f.write_str(mark(0))?;
        for (index, next) in self.segments.iter().enumerate() {
            segment(f, next)?;
            f.write_str(mark(index + 1))?;
        }
        Ok(())
    }
}

impl Display for Literal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        value(f, &self.0)
    }
}

fn segment(f: &mut Formatter<'_>, segment: &Segment) -> fmt::Result {
    match &segment.way {
        Way::Property {
            version: number,
            variant,
            name,
        } => {
            owner(f, *number, variant.as_deref())?;
            write!(f, ".{}", Name(name))?;
        }
        Way::Payload {
            version: number,
            variant,
        } => {
            owner(f, *number, variant.as_deref())?;
            f.write_str("()")?;
        }
        Way::Element {
            old,
            new,
            is_repeated,
        } => {
            write!(f, "[{old}")?;
            if new != old {
                write!(f, ">{new}")?;
            }
            f.write_str(if *is_repeated { "*" } else { "" })?;
            id(f, &segment.id, ("=", ""))?;
            return f.write_char(']');
        }
        Way::Key(key) => {
            f.write_char('{')?;
            value(f, key)?;
            f.write_char('}')?;
        }
    }
    id(f, &segment.id, ("=(", ")"))
}

fn owner(f: &mut Formatter<'_>, number: u32, variant: Option<&str>) -> fmt::Result {
    version(f, number)?;
    variant.map_or(Ok(()), |variant| write!(f, "::{}", Name(variant)))
}

fn version(f: &mut Formatter<'_>, number: u32) -> fmt::Result {
    match number {
        1 => Ok(()),
        _ => write!(f, "@{number}"),
    }
}

fn id(f: &mut Formatter<'_>, id: &RecordedId, (open, close): (&str, &str)) -> fmt::Result {
    if id.is_empty() {
        return Ok(());
    }
    f.write_str(open)?;
    separated(f, &id.0, |f, part| {
        part.name
            .iter()
            .try_for_each(|name| write!(f, "{}: ", Name(name)))?;
        value(f, &part.value)
    })?;
    f.write_str(close)
}

fn separated<T>(
    f: &mut Formatter<'_>,
    items: impl IntoIterator<Item = T>,
    write: fn(&mut Formatter<'_>, T) -> fmt::Result,
) -> fmt::Result {
    for (index, item) in items.into_iter().enumerate() {
        f.write_str(if index == 0 { "" } else { ", " })?;
        write(f, item)?;
    }
    Ok(())
}

fn value(f: &mut Formatter<'_>, whole: &Value) -> fmt::Result {
    if let Some(name) = whole.name() {
        let is_bean = matches!(whole.data, Data::Bean(_));
        write!(f, "{}{}", Name(name), if is_bean { "" } else { "=" })?;
    }
    match &whole.data {
        Data::Null => return f.write_str("null"),
        Data::Leaf(scalar) => return leaf(f, scalar),
        Data::Bean(parts) => return bean(f, &parts.0, &parts.1),
        Data::Some(inner) => return f.write_char('?').and_then(|()| value(f, inner)),
        Data::List(elements) => {
            f.write_char('[')?;
            separated(f, elements, value)?;
        }
        Data::Set(table) => {
            f.write_str("#[")?;
            separated(f, table.rows(), |f, row| value(f, &row.key))?;
        }
        Data::Map(table) => {
            f.write_str(if table.is_empty() { "[:" } else { "[" })?;
            separated(f, table.rows(), |f, row| {
                value(f, &row.key)?;
                f.write_str(": ")?;
                value(f, &row.value)
            })?;
        }
    }
    f.write_char(']')
}

fn leaf(f: &mut Formatter<'_>, scalar: &Scalar<'_>) -> fmt::Result {
    match scalar {
        Scalar::Bool(_) | Scalar::I32(_) => write!(f, "{scalar}"),
        Scalar::F64(x) => float(f, *x),
        Scalar::F32(x) => float(f, *x).and_then(|()| f.write_str("_f32")),
        Scalar::Text(text) => quoted(f, text),
        Scalar::Lossy(text) => quoted(f, text).and_then(|()| f.write_str("_lossy")),
        Scalar::Char(c) => {
            quoted(f, c.encode_utf8(&mut [0; 4])).and_then(|()| f.write_str("_char"))
        }
        Scalar::Bytes(bytes) => {
            f.write_char('\'')?;
            bytes.iter().try_for_each(|byte| write!(f, "{byte:02x}"))?;
            f.write_str("'_bytes")
        }
        _ => {
            let suffix = word_for(&PRIMITIVES, &scalar.primitive());
            write!(f, "{scalar}_{}", suffix.unwrap_or_default())
        }
    }
}

/// Spelt out here, since `{:?}` promises no form and has changed between releases of Rust.
fn float<X: Copy + Into<f64> + Display + LowerExp>(f: &mut Formatter<'_>, x: X) -> fmt::Result {
    let wide: f64 = x.into();
    match wide.abs() {
        size if size.is_nan() => f.write_str("NaN"),
        f64::INFINITY => f.write_str(if wide < 0.0 { "-inf" } else { "inf" }),
        size if size != 0.0 && !(1e-4..1e16).contains(&size) => write!(f, "{x:e}"),
        size => write!(f, "{x}{}", if size % 1.0 == 0.0 { ".0" } else { "" }),
    }
}

fn bean(f: &mut Formatter<'_>, header: &Header, table: &Table) -> fmt::Result {
    if let Some((name, position)) = &header.variant {
        write!(f, "::{}#{position}", Name(name))?;
    }
    version(f, header.version)?;
    f.write_str(if header.declared { "" } else { "~" })?;
    let (open, close) = match header.style {
        Style::Named => ("{", "}"),
        // As in Rust, a comma tells a short tuple from a newtype or a unit.
        Style::Tuple if table.len() < 2 => ("(", ",)"),
        _ => ("(", ")"),
    };
    f.write_str(open)?;
    separated(f, table.rows(), property)?;
    f.write_str(close)
}

fn property(f: &mut Formatter<'_>, row: &Row) -> fmt::Result {
    write!(f, "{}", Name(row.key.as_str().unwrap_or_default()))?;
    let mut flags = FLAGS.iter().filter(|(flag, _)| row.flags.has(*flag));
    flags.try_for_each(|(_, word)| write!(f, "+{word}"))?;
    f.write_str(": ")?;
    value(f, &row.value)
}

/// Text in quotes, unless it needs none.
struct Name<'a>(&'a str);

impl Display for Name<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match !self.0.is_empty() && self.0.chars().all(super::parse::is_in_name) {
            true => f.write_str(self.0),
            false => quoted(f, self.0),
        }
    }
}

/// Single quotes need no escape in JSON, and what is escaped here is all that XML cannot hold.
fn quoted(f: &mut Formatter<'_>, text: &str) -> fmt::Result {
    f.write_char('\'')?;
    for c in text.chars() {
        match c {
            '\'' | '\\' => write!(f, "\\{c}")?,
            '\0'..='\x1f' | '\x7f'..='\u{9f}' | '\u{2028}' | '\u{fffe}' | '\u{ffff}' => {
                write!(f, "\\u{{{:x}}}", u32::from(c))?;
            }
            _ => f.write_char(c)?,
        }
    }
    f.write_char('\'')
}
