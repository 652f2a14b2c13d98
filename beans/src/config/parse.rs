//! TOML and JSON, as nodes that know their lines.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::ToString;
use alloc::vec::Vec;

use beans_core::__private::formats::{DEFAULT_DEPTH, Scalar, Sort};
use toml::Spanned;
use toml::de::{DeInteger, DeTable, DeValue};

use super::members::Member;
use super::node::{Data, Node, Origin};
use crate::io::input::without_mark;
use crate::json_tokens::{Lexer, Token};
use crate::{Error, ErrorKind, Model, ReadOptions, Result, Step, Value};

#[derive(Clone, Copy)]
pub(super) enum Syntax {
    Toml,
    Json,
}

impl Syntax {
    /// Parses a whole layer of a `model`.
    pub(super) fn document(self, text: &str, origin: &Origin, model: &Model) -> Result<Node> {
        let text = without_mark(text);
        let parser = Parser {
            origin,
            lines: Some(line_starts(text)),
        };
        let data = match self {
            Self::Toml => parser.toml(text),
            Self::Json if text.trim().is_empty() => Ok(Data::object(Vec::new())),
            Self::Json => parser
                .json(text)
                .map_err(|error| masked(error, text, model)),
        };
        let data = data.map_err(|error| error.in_text(text.as_bytes()))?;
        Ok(data.stored(origin.clone()))
    }
}

/// The error shows a character and the keys on the way to it, which may be of a secret. What editors
/// and other dialects leave in a file is none, and has to be told.
fn masked(error: Error, text: &str, model: &Model) -> Error {
    let offset = error.location().map_or(0, |location| location.offset());
    let rest = text.get(offset..).unwrap_or_default();
    let is_comment = rest.starts_with("//") || rest.starts_with("/*");
    let is_told = offset == 0 || is_comment || rest.chars().next().is_none_or(is_typographic);
    match error.to_violations().first() {
        Some(only) if is_told => Error::new(error.kind(), only.message()).at(offset),
        _ => model.mask_unread(error),
    }
}

/// Whether a word processor puts it in the place of a space or a quote.
fn is_typographic(c: char) -> bool {
    (c.is_whitespace() && !c.is_ascii()) || matches!(c, '\u{200b}' | '‘' | '’' | '“' | '”')
}

/// The parser's `Display` quotes the line, which may hold a secret. Its `message` does not.
fn malformed_toml(error: &toml::de::Error, text: &str) -> Error {
    let Some(span) = error.span() else {
        return Error::new(ErrorKind::Syntax, error.message());
    };
    let line = text.get(span.start..).and_then(|rest| rest.lines().next());
    let before = text
        .get(..span.start)
        .and_then(|start| start.rsplit('\n').next());
    let odd = before
        .into_iter()
        .chain(line)
        .flat_map(str::chars)
        .find(|c| is_typographic(*c));
    let hint = odd.map(|c| {
        format!(
            "; the line has U+{:04X}, which is no plain space or quote",
            u32::from(c)
        )
    });
    let message = format_args!("{}{}", error.message(), hint.unwrap_or_default());
    Error::new(ErrorKind::Syntax, message).at(span.start)
}

/// Parses the JSON of a variable or an argument.
pub(super) fn json_text(text: &str, origin: &Origin) -> Result<Node> {
    let parser = Parser {
        origin,
        lines: None,
    };
    Ok(parser.json(text)?.from(origin).current())
}

fn line_starts(text: &str) -> Vec<usize> {
    let ends = text.match_indices(['\n', '\r']);
    let ends = ends.filter(|(at, _)| !text[*at..].starts_with("\r\n"));
    [0].into_iter().chain(ends.map(|(at, _)| at + 1)).collect()
}

struct Parser<'a> {
    origin: &'a Origin,
    /// Where each line starts, if origins have lines.
    lines: Option<Vec<usize>>,
}

impl Parser<'_> {
    fn node(&self, data: Data, offset: usize) -> Node {
        let line = |lines: &Vec<usize>| lines.partition_point(|start| *start <= offset);
        data.stored(self.origin.at_line(self.lines.as_ref().map(line)))
    }

    fn json(&self, text: &str) -> Result<Data> {
        let json = &mut Lexer::new(text, &ReadOptions::new(), false);
        let data = self.json_value(json)?;
        json.finish().map(|()| data)
    }

    fn json_value(&self, json: &mut Lexer<'_>) -> Result<Data> {
        Ok(match json.peek()? {
            Token::Null => json.null().map(|()| Data::exact(Value::null()))?,
            Token::Bool => Data::exact(json.bool()?.into()),
            Token::String => Data::exact(json.string()?.into_owned().into()),
            Token::Number => {
                let (start, number) = (json.offset(), json.number()?);
                let value = number.untyped().map_err(|_| out_of_range(start))?;
                Data::number(Value::leaf(value), number.text)
            }
            Token::List => Data::List(self.json_elements(json)?),
            Token::Object => Data::object(self.json_members(json)?),
        })
    }

    fn json_elements(&self, json: &mut Lexer<'_>) -> Result<Vec<Node>> {
        json.open()?;
        let mut elements = Vec::new();
        while json.next_element()? {
            let (start, step) = (json.offset(), Step::Index(elements.len()));
            let data = self.json_value(json).map_err(|error| error.within(step))?;
            elements.push(self.node(data, start));
        }
        Ok(elements)
    }

    fn json_members(&self, json: &mut Lexer<'_>) -> Result<Vec<Member>> {
        json.open()?;
        let (mut members, mut keys) = (Vec::new(), BTreeSet::new());
        while json.next_member()? {
            let (start, key) = (json.offset(), json.key()?);
            let data = match keys.insert(key.clone()) {
                true => self.json_value(json),
                false => Err(Error::new(ErrorKind::Syntax, "the key is given twice").at(start)),
            };
            let data = data.map_err(|error| error.within(Step::from(&*key).into_owned()))?;
            members.push((key.into_owned(), self.node(data, start)));
        }
        Ok(members)
    }

    fn toml(&self, text: &str) -> Result<Data> {
        let (table, errors) = DeTable::parse_recoverable(text);
        let root = DeValue::Table(table.into_inner());
        let data = match errors.first() {
            None => self.toml_value(&root, 0, 0),
            Some(error) => Err(malformed_toml(error, text)),
        };
        dismantle(root);
        data
    }

    fn toml_value(&self, value: &DeValue<'_>, start: usize, depth: usize) -> Result<Data> {
        if depth > DEFAULT_DEPTH {
            return Err(Error::too_deep(DEFAULT_DEPTH).at(start));
        }
        let part = |part: &Spanned<DeValue<'_>>, start: usize| {
            Ok(self.node(self.toml_value(part.get_ref(), start, depth + 1)?, start))
        };
        Ok(match value {
            DeValue::String(text) => Data::exact((**text).into()),
            DeValue::Boolean(yes) => Data::exact((*yes).into()),
            DeValue::Datetime(moment) => {
                // TOML may leave the seconds out, and RFC 3339 may not.
                let mut moment = *moment;
                moment
                    .time
                    .iter_mut()
                    .for_each(|time| _ = time.second.get_or_insert(0));
                Data::exact(moment.to_string().into())
            }
            DeValue::Integer(number) => {
                let number = integer(number).ok_or_else(|| out_of_range(start))?;
                Data::number(Value::leaf(number.borrowed()), &number.to_string())
            }
            DeValue::Float(number) => {
                let digits = number.as_str();
                let fits = |float: &f64| !float.is_infinite() || digits.contains("inf");
                let float = digits.parse().ok().filter(fits);
                Data::number(float.ok_or_else(|| out_of_range(start))?.into(), digits)
            }
            DeValue::Array(elements) => {
                let elements = elements
                    .iter()
                    .map(|element| part(element, element.span().start));
                Data::List(elements.collect::<Result<_>>()?)
            }
            DeValue::Table(table) => {
                let mut members: Vec<_> = table.iter().collect();
                members.order_by_key(|(key, _)| key.span().start);
                let members = members.into_iter().map(|(key, value)| {
                    Ok((key.get_ref().to_string(), part(value, key.span().start)?))
                });
                Data::object(members.collect::<Result<_>>()?)
            }
        })
    }
}

fn integer(number: &DeInteger<'_>) -> Option<Scalar<'static>> {
    let (digits, radix) = (number.as_str(), number.radix());
    (i64::from_str_radix(digits, radix).map(Scalar::I64))
        .or_else(|_| u64::from_str_radix(digits, radix).map(Scalar::U64))
        .or_else(|_| i128::from_str_radix(digits, radix).map(Scalar::I128))
        .or_else(|_| u128::from_str_radix(digits, radix).map(Scalar::U128))
        .ok()
}

fn out_of_range(offset: usize) -> Error {
    Error::new(ErrorKind::Syntax, "the number is out of range").at(offset)
}

/// Drops it without recursion. The parser limits dotted keys and inline tables each alone, so
/// together they nest thousands deep.
fn dismantle(root: DeValue<'_>) {
    let mut pending = alloc::vec![root];
    while let Some(value) = pending.pop() {
        match value {
            DeValue::Array(parts) => pending.extend(parts.into_iter().map(Spanned::into_inner)),
            DeValue::Table(parts) => {
                pending.extend(parts.into_iter().map(|(_, part)| part.into_inner()))
            }
            _ => {}
        }
    }
}
