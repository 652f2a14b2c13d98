//! The tokens of an XML document.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::format;
use std::io::BufRead;

use beans_core::__private::formats::{CommonLeaf, Excerpt, Scalar};
use quick_xml::errors::IllFormedError;
use quick_xml::events::attributes::Attributes;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::ROOT;
use crate::joda::read::{Body, Label, Layout, Node, NodeSource, Parts, Tag, parse_version};
use crate::joda::{COLUMN, COUNT, ENTRY, ITEM, ROW, SIZE, syntax};
use crate::{Error, ErrorKind, ReadOptions, Result};

#[derive(Clone)]
pub(super) struct XmlSource<'d> {
    text: &'d str,
    reader: Reader<&'d [u8]>,
    ignore_unknown: bool,
    /// The last start tag.
    start: Start<'d>,
    /// What its attributes say.
    tag: Option<Box<Tag>>,
    is_null: bool,
}

#[derive(Clone, Default)]
struct Start<'d> {
    offset: usize,
    name: &'d str,
    attributes: &'d str,
    is_empty: bool,
}

/// The state of [`Parts`] whose first start tag was taken to see that there are any.
const FIRST_IS_TAKEN: usize = 1;

impl<'d> XmlSource<'d> {
    /// A source at the root element.
    pub(super) fn new(text: &'d str, options: &ReadOptions) -> Result<Self> {
        let mut source = Self {
            text,
            reader: Reader::from_str(text),
            ignore_unknown: options.ignore_unknown,
            start: Start::default(),
            tag: None,
            is_null: false,
        };
        if !source.next_start(true)? {
            return Err(syntax("<bean>", "the end of the document").at(text.len()));
        }
        match source.label()? {
            Label::Element(ROOT) => Ok(source),
            _ => {
                let found = format_args!("<{}>", Excerpt(source.start.name));
                Err(syntax("the root element <bean>", found).at(source.start.offset))
            }
        }
    }

    #[inline]
    fn offset(&self) -> usize {
        self.reader.buffer_position() as usize
    }

    #[inline]
    fn event(&mut self) -> Result<Event<'d>> {
        self.reader
            .read_event()
            .map_err(|error| malformed(error).at(self.reader.error_position() as usize))
    }

    /// Notes the start tag that has just been read. It is cut from the text again because the event
    /// lends its parts only for as long as it lives.
    #[inline]
    fn keep(&mut self, start: &BytesStart<'_>, is_empty: bool) {
        let end = self.offset().saturating_sub(1 + usize::from(is_empty));
        let begin = end.saturating_sub(start.len());
        let split = end.saturating_sub(start.attributes_raw().len());
        self.start = Start {
            offset: begin.saturating_sub(1),
            name: self.text.get(begin..split).unwrap_or_default(),
            attributes: self.text.get(split..end).unwrap_or_default(),
            is_empty,
        };
    }

    /// Takes the next start tag, or else the end tag or, `outside` the root, the end of the text.
    #[inline]
    fn next_start(&mut self, outside: bool) -> Result<bool> {
        self.reader.config_mut().trim_text_start = true;
        loop {
            let before = self.offset();
            match self.event()? {
                Event::Start(start) => self.keep(&start, false),
                Event::Empty(start) => self.keep(&start, true),
                Event::End(_) => return Ok(false),
                Event::Eof if outside => return Ok(false),
                Event::Comment(_) | Event::PI(_) => continue,
                Event::Decl(_) | Event::DocType(_) if outside => continue,
                Event::CData(text) if text.trim_ascii().is_empty() => continue,
                Event::GeneralRef(name)
                    if resolve(&name).is_ok_and(|c| c.is_ascii_whitespace()) =>
                {
                    continue;
                }
                other => return Err(self.stray(&other, before)),
            }
            return Ok(true);
        }
    }

    #[cold]
    fn stray(&self, event: &Event<'_>, offset: usize) -> Error {
        let rest = self.text.get(offset..).unwrap_or_default();
        let error = match event {
            Event::Eof => syntax("an end tag", "the end of the document"),
            Event::Decl(_) | Event::DocType(_) => syntax("an element", "a declaration"),
            _ => syntax("an element", "text"),
        };
        error.at(self.text.len() - rest.trim_ascii_start().len())
    }

    #[inline]
    fn label(&mut self) -> Result<Label<'d>> {
        if self.start.attributes.is_empty() {
            return Ok(Label::Element(self.start.name));
        }
        self.attributes()
            .map_err(|error| error.at(self.start.offset))
    }

    fn attributes(&mut self) -> Result<Label<'d>> {
        let (mut label, mut cell) = (Label::Element(self.start.name), [None, None]);
        for attribute in Attributes::new(self.start.attributes, 0) {
            let attribute = attribute.map_err(|error| malformed(error.into()))?;
            let value = attribute
                .normalized_value(XmlVersion::Implicit1_0)
                .map_err(malformed)?;
            match attribute.key.into_inner() {
                "key" if self.start.name == ENTRY => label = Label::Key(value),
                "type" => self.tag().name = Some(value.trim_ascii().into()),
                "metatype" => self.tag().metatype = Some(value.trim_ascii().into()),
                "version" => self.tag().version = Some(parse_version(&value)?),
                "null" if value.trim_ascii() == "true" => self.is_null = true,
                "null" => {
                    return Err(syntax(
                        "null=\"true\"",
                        format_args!("\"{}\"", Excerpt(value)),
                    ));
                }
                COUNT if self.start.name == ITEM => {
                    let count = value.trim_ascii().parse();
                    label = Label::Counted(count.map_err(|_| syntax("a count", Excerpt(&value)))?);
                }
                ROW if self.start.name == ITEM => cell[0] = Some(value),
                COLUMN if self.start.name == ITEM => cell[1] = Some(value),
                name if let Some(at) = SIZE.iter().position(|own| *own == name) => {
                    self.tag().size[at] = Some(value.into())
                }
                name if self.ignore_unknown || is_about_xml(name) => {}
                name => {
                    let message =
                        format_args!("Joda XML has no attribute `{}` here", Excerpt(name));
                    return Err(Error::new(ErrorKind::Syntax, message));
                }
            }
        }
        match (cell, label) {
            ([None, None], label) => Ok(label),
            ([Some(row), Some(column)], Label::Element(_)) => {
                Ok(Label::Cell(Box::new([row.into(), column.into()])))
            }
            _ => Err(syntax(
                "a cell with both `row` and `col`, and no `count`",
                "another",
            )),
        }
    }

    fn tag(&mut self) -> &mut Tag {
        self.tag.get_or_insert_default()
    }

    /// Takes an element's text and its end tag, or else the start tag of its first child.
    #[inline]
    fn contents(&mut self) -> Result<Body<'d>> {
        self.reader.config_mut().trim_text_start = false;
        let begin = self.offset();
        let (mut text, mut is_escaped) = (Cow::Borrowed(""), false);
        loop {
            let before = self.offset();
            let piece = match self.event()? {
                Event::Text(piece) => piece.xml10_content(),
                Event::End(_) if is_escaped || !is_blank(&text) => {
                    return Ok(Body::Leaf(Scalar::Text(text)));
                }
                Event::End(_) => return Ok(Body::Blank(text)),
                Event::Start(_) | Event::Empty(_) if !is_blank(&text) => {
                    return Err(syntax("either text or elements", "both").at(begin));
                }
                Event::Start(start) => break self.keep(&start, false),
                Event::Empty(start) => break self.keep(&start, true),
                Event::CData(piece) => {
                    is_escaped = true;
                    piece.xml10_content()
                }
                Event::GeneralRef(name) => {
                    is_escaped = true;
                    text.to_mut()
                        .push(resolve(&name).map_err(|error| error.at(before))?);
                    continue;
                }
                Event::Comment(_) | Event::PI(_) => continue,
                other => return Err(self.stray(&other, before)),
            };
            if text.is_empty() {
                text = piece;
            } else {
                text.to_mut().push_str(&piece);
            }
        }
        Ok(Body::Parts(Parts {
            layout: Layout::Elements,
            state: FIRST_IS_TAKEN,
        }))
    }
}

impl<'d> NodeSource<'d> for XmlSource<'d> {
    type Bookmark = Self;

    fn bookmark(&self) -> Self {
        self.clone()
    }

    fn rewind(&mut self, to: &Self) {
        self.clone_from(to);
    }

    #[inline]
    fn open(&mut self) -> Result<Node<'d>> {
        let (offset, tag) = (self.start.offset, self.tag.take());
        let body = if self.start.is_empty {
            Body::Empty
        } else {
            self.contents()?
        };
        let body = match body {
            body if !core::mem::take(&mut self.is_null) => body,
            Body::Empty | Body::Blank(_) => Body::Null,
            _ => {
                return Err(syntax("nothing inside an element that is null", "contents").at(offset));
            }
        };
        Ok(Node { offset, tag, body })
    }

    /// Text with no markup, reference or carriage return in it is its own value.
    #[inline]
    fn plain(&mut self) -> Result<Option<(usize, CommonLeaf<&'d str>)>> {
        if self.start.is_empty || self.is_null || self.tag.is_some() {
            return Ok(None);
        }
        let rest = self.text.get(self.offset()..).unwrap_or_default();
        let len = rest
            .bytes()
            .position(|byte| matches!(byte, b'<' | b'&' | b'\r'));
        let Some((text, _)) = len
            .map(|len| rest.split_at(len))
            .filter(|(_, end)| end.starts_with("</"))
        else {
            return Ok(None);
        };
        self.reader.stream().consume(text.len());
        // The end tag, which the parser matches with its start tag.
        self.event()?;
        Ok(Some((self.start.offset, CommonLeaf::Text(text))))
    }

    #[inline]
    fn next(&mut self, parts: &mut Parts) -> Result<Option<Label<'d>>> {
        let found =
            core::mem::take(&mut parts.state) == FIRST_IS_TAKEN || self.next_start(false)?;
        found.then(|| self.label()).transpose()
    }

    #[inline]
    fn label_offset(&self) -> usize {
        self.start.offset
    }

    fn finish(&mut self) -> Result<()> {
        if self.next_start(true)? {
            return Err(
                syntax("the end of the document", "a second root element").at(self.start.offset)
            );
        }
        Ok(())
    }
}

#[inline]
fn is_blank(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_whitespace())
}

/// Whether an attribute is one that editors and other tools add, and that says nothing of the value.
fn is_about_xml(name: &str) -> bool {
    let (prefix, local) = name.split_once(':').unwrap_or((name, ""));
    matches!(prefix, "xml" | "xmlns")
        || matches!(local, "schemaLocation" | "noNamespaceSchemaLocation")
}

/// The character that a reference stands for.
fn resolve(name: &BytesRef<'_>) -> Result<char> {
    let predefined = || quick_xml::escape::resolve_xml_entity(name)?.chars().next();
    match name.resolve_char_ref() {
        Ok(character) => character
            .or_else(predefined)
            .ok_or_else(|| unknown_entity(name)),
        Err(error) => Err(malformed(error)),
    }
}

#[cold]
fn unknown_entity(name: &str) -> Error {
    let expected = "one of XML's five entities, since those of a DTD are never expanded";
    syntax(expected, format_args!("`&{};`", Excerpt(name)))
}

/// The parser's messages quote the document, so they go where a secret can be masked.
#[cold]
fn malformed(error: quick_xml::Error) -> Error {
    match error {
        quick_xml::Error::IllFormed(IllFormedError::MismatchedEndTag { expected, found }) => {
            syntax(
                "a matching end tag",
                format!("</{}> for <{}>", Excerpt(found), Excerpt(expected)),
            )
        }
        quick_xml::Error::Escape(quick_xml::escape::EscapeError::UnrecognizedEntity(_, name)) => {
            unknown_entity(&name)
        }
        other => syntax("well-formed XML", Excerpt(other)),
    }
}
