//! Reads the notation of stored patches.

mod trail;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::num::NonZero;
use core::str::FromStr;

use super::{FLAGS, KINDS, OPS, PRIMITIVES, meaning_of};

use crate::impls::model_of_primitive;
use crate::model::{Flags, Header, Primitive, Scalar, Style};
use crate::patch::change::{Literal, Op, Trail};
use crate::patch::log::LoggedKind;
use crate::value::{Data, Row, Table, Value};

/// The error says what was expected.
type Parsed<T> = Result<T, &'static str>;

impl FromStr for Op {
    type Err = &'static str;

    fn from_str(text: &str) -> Parsed<Self> {
        meaning_of(&OPS, text).ok_or("not replace, add, remove, move, length, expect or digest")
    }
}

impl FromStr for LoggedKind {
    type Err = &'static str;

    fn from_str(text: &str) -> Parsed<Self> {
        meaning_of(&KINDS, text)
            .map(Self)
            .ok_or("not added, removed, modified or moved")
    }
}

impl FromStr for Trail {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        whole(text, Reader::trail)
    }
}

impl FromStr for Literal {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        whole(text, Reader::value).map(Self)
    }
}

fn whole<'t, T>(text: &'t str, read: fn(&mut Reader<'t>) -> Parsed<T>) -> Result<T, String> {
    let mut reader = Reader {
        rest: text,
        depth: 0,
    };
    read(&mut reader)
        .and_then(|parsed| reader.rest.is_empty().then_some(parsed).ok_or("the end"))
        .map_err(|what| format!("expected {what} at byte {}", text.len() - reader.rest.len()))
}

pub(super) fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

struct Reader<'t> {
    rest: &'t str,
    depth: usize,
}

impl<'t> Reader<'t> {
    fn eat(&mut self, mark: &str) -> bool {
        let rest = self.rest.strip_prefix(mark);
        rest.map(|rest| self.rest = rest).is_some()
    }

    fn need(&mut self, mark: &'static str) -> Parsed<()> {
        self.eat(mark).then_some(()).ok_or(mark)
    }

    fn run(&mut self, belongs: fn(char) -> bool) -> &'t str {
        let len = self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len());
        let (run, rest) = self.rest.split_at(len);
        self.rest = rest;
        run
    }

    fn number<T: FromStr>(&mut self) -> Parsed<T> {
        self.run(|c| c.is_ascii_digit())
            .parse()
            .map_err(|_| "a number in range")
    }

    fn name(&mut self) -> Parsed<String> {
        if self.eat("'") {
            return self.quoted();
        }
        Some(self.run(is_in_name))
            .filter(|name| !name.is_empty())
            .map(String::from)
            .ok_or("a name")
    }

    /// What follows an opening quote.
    fn quoted(&mut self) -> Parsed<String> {
        let mut text = String::new();
        loop {
            text += self.run(|c| c != '\'' && c != '\\');
            if self.eat("\\u{") {
                let code = u32::from_str_radix(self.run(|c| c.is_ascii_hexdigit()), 16);
                text.push(code.ok().and_then(char::from_u32).ok_or("a character")?);
                self.need("}")?;
            } else if self.eat("\\'") {
                text.push('\'');
            } else if self.eat("\\\\") {
                text.push('\\');
            } else {
                return self.need("'").map(|()| text);
            }
        }
    }

    fn version(&mut self) -> Parsed<u32> {
        match self.eat("@") {
            true => self.number().map(NonZero::get),
            false => Ok(1),
        }
    }

    fn value(&mut self) -> Parsed<Value> {
        if self.depth > Value::MAX_DEPTH {
            return Err("less nesting");
        }
        self.depth += 1;
        let name = self.type_name().map(Into::into);
        let data = self.data()?;
        self.depth -= 1;
        Ok(Value::from(data).named(name))
    }

    fn is_at_bean(&self) -> bool {
        self.rest.starts_with("::") || self.rest.starts_with(['@', '~', '{', '('])
    }

    /// What looks like a name may be a leaf; only what follows it tells.
    fn type_name(&mut self) -> Option<String> {
        let start = self.rest;
        let name = self
            .name()
            .ok()
            .filter(|_| self.is_at_bean() || self.eat("="));
        if name.is_none() {
            self.rest = start;
        }
        name
    }

    fn data(&mut self) -> Parsed<Data> {
        if self.is_at_bean() {
            self.bean()
        } else if self.eat("?") {
            let inner = self.value()?;
            let is_absent = matches!(inner.data, Data::Null | Data::Some(_));
            is_absent
                .then(|| Data::Some(Box::new(inner)))
                .ok_or("null after ?")
        } else if self.eat("#[") {
            let members = self.items(Vec::new(), "]", |reader| {
                Ok(Row::new(reader.value()?, Value::null()))
            });
            Ok(Data::Set(Box::new(Table::new(members?))))
        } else if self.eat("[") {
            self.list_or_map()
        } else {
            self.leaf()
        }
    }

    /// Reads on from `items` up to and with `close`.
    fn items<T>(
        &mut self,
        mut items: Vec<T>,
        close: &'static str,
        item: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        while if items.is_empty() {
            !self.rest.starts_with(close)
        } else {
            self.eat(", ")
        } {
            items.push(item(self)?);
        }
        self.need(close).map(|()| items)
    }

    fn list_or_map(&mut self) -> Parsed<Data> {
        if self.eat("]") {
            return Ok(Data::List(Vec::new()));
        }
        if self.eat(":]") {
            return Ok(Data::Map(Box::default()));
        }
        let first = self.value()?;
        if !self.eat(": ") {
            return self
                .items(alloc::vec![first], "]", Self::value)
                .map(Data::List);
        }
        let first = Row::new(first, self.value()?);
        let rows = self.items(alloc::vec![first], "]", |reader| {
            let key = reader.value()?;
            reader.need(": ")?;
            Ok(Row::new(key, reader.value()?))
        });
        Ok(Data::Map(Box::new(Table::new(rows?))))
    }

    fn bean(&mut self) -> Parsed<Data> {
        let mut header = self.header()?;
        let is_named = self.eat("{");
        if !is_named {
            self.need("(")?;
        }
        let mut rows = Vec::new();
        if !self.rest.starts_with(['}', ')', ',']) {
            rows.push(self.property()?);
            rows = self.items(rows, "", Self::property)?;
        }
        header.style = match rows.len() {
            _ if is_named => Style::Named,
            0 | 1 if self.eat(",") => Style::Tuple,
            0 => Style::Unit,
            1 => Style::Newtype,
            _ => Style::Tuple,
        };
        self.need(if is_named { "}" } else { ")" })?;
        let table = Table::new(rows);
        match table.duplicate() {
            Some(_) => Err("each property once"),
            None => Ok(Data::Bean(Box::new((header, table)))),
        }
    }

    fn header(&mut self) -> Parsed<Header> {
        let mut variant = None;
        if self.eat("::") {
            let name = self.name()?;
            self.need("#")?;
            variant = Some((name.into(), self.number()?));
        }
        Ok(Header {
            style: Style::Named,
            variant,
            version: self.version()?,
            declared: !self.eat("~"),
        })
    }

    fn property(&mut self) -> Parsed<Row> {
        let (key, mut flags) = (self.name()?.into(), Flags::NONE);
        while self.eat("+") {
            flags = flags.union(meaning_of(&FLAGS, self.run(is_in_name)).ok_or("an attribute")?);
        }
        self.need(": ")?;
        let value = self.value()?;
        Ok(Row { key, value, flags })
    }

    fn leaf(&mut self) -> Parsed<Data> {
        if self.eat("'") {
            let text = self.quoted()?;
            return match self.run(is_in_name) {
                "" => Ok(Data::Leaf(Scalar::Text(text.into()))),
                "_lossy" => Ok(Data::Leaf(Scalar::Lossy(text.into()))),
                "_bytes" => bytes(&text).ok_or("pairs of hexadecimal digits"),
                "_char" => primitive(Primitive::Char, &text),
                _ => Err("a known suffix"),
            };
        }
        let word = self.run(|c| is_in_name(c) || c == '.' || c == '-');
        let (number, suffix) = match (word, word.rsplit_once('_')) {
            ("null", _) => return Ok(Data::Null),
            ("true" | "false", _) => return primitive(Primitive::Bool, word),
            (_, Some(parts)) => parts,
            _ if is_integer(word) => (word, "i32"),
            _ => (word, "f64"),
        };
        match meaning_of(&PRIMITIVES, suffix).ok_or("a known suffix")? {
            kind if kind.is_integer() && is_integer(number) => primitive(kind, number),
            kind if kind.is_float() && is_float(number) => primitive(kind, number),
            _ => Err("a value"),
        }
    }
}

// Rust's own parsers take more than these, and what is read once has to be read for good.

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_integer(text: &str) -> bool {
    is_digits(text.strip_prefix('-').unwrap_or(text))
}

fn is_float(text: &str) -> bool {
    let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, "0"));
    matches!(text, "NaN" | "inf" | "-inf")
        || (is_integer(whole) && is_digits(fraction) && is_integer(exponent))
}

fn primitive(primitive: Primitive, text: &str) -> Parsed<Data> {
    let parsed = model_of_primitive(primitive)
        .and_then(|model| Value::made_as(model, |target| target.text(text)).ok());
    parsed.map(|leaf| leaf.data).ok_or("a value")
}

fn bytes(hex: &str) -> Option<Data> {
    let digit = |at: usize| char::from(*hex.as_bytes().get(at)?).to_digit(16);
    let byte = |start: usize| u8::try_from(digit(start)? * 16 + digit(start + 1)?).ok();
    let bytes: Vec<u8> = (0..hex.len()).step_by(2).map(byte).collect::<Option<_>>()?;
    Some(Data::Leaf(Scalar::Bytes(bytes.into())))
}
