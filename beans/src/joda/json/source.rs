//! The tokens of a Joda JSON document.

use alloc::string::String;

use beans_core::__private::formats::Scalar;

use super::{BEAN, COLLECTION, LEAF};
use crate::joda::read::{Body, Label, Layout, Node, NodeSource, Parts, Tag, parse_version};
use crate::joda::{VALUE, VERSION};
use crate::json_tokens::{Lexer, Marks, Token};
use crate::{Error, ErrorKind, ReadOptions, Result};

// The state of `Parts` is a set of these.
/// The object has a `@bean`, which has not been passed yet.
const BEAN_AHEAD: usize = 1;
/// The object has a `@version`, which has not been passed yet.
const VERSION_AHEAD: usize = 2;
/// It is the `value` of an object, which ends after it.
const WRAPPED: usize = 4;
/// That object's `@meta` comes after it.
const MARK_FOLLOWS: usize = 8;

pub(super) struct JsonSource<'d> {
    lexer: Lexer<'d>,
    marks: Marks<'d>,
    label_offset: usize,
}

impl<'d> JsonSource<'d> {
    #[inline]
    pub(super) fn new(text: &'d str, options: &ReadOptions) -> Self {
        Self {
            lexer: Lexer::new(text, options, true),
            marks: Marks::default(),
            label_offset: 0,
        }
    }

    /// Takes a leaf, or the bracket of an array or an object.
    #[inline]
    fn body(&mut self, state: usize) -> Result<Body<'d>> {
        let layout = match self.lexer.peek()? {
            Token::Null => return self.lexer.null().map(|()| Body::Null),
            Token::Bool => return Ok(Body::Leaf(Scalar::Bool(self.lexer.bool()?))),
            Token::Number => return self.lexer.number().map(Body::Number),
            Token::String => return Ok(Body::Leaf(Scalar::Text(self.lexer.string()?))),
            Token::List => Layout::List,
            Token::Object => Layout::Map,
        };
        self.lexer.open()?;
        Ok(Body::Parts(Parts { layout, state }))
    }

    #[inline]
    fn object(&mut self, offset: usize) -> Result<Node<'d>> {
        let name = self
            .marks
            .find_before_fault(&self.lexer, BEAN)
            .map(type_name)
            .transpose()?;
        let version = self
            .marks
            .find_before_fault(&self.lexer, VERSION)
            .map(version)
            .transpose()?;
        if name.is_some() || version.is_some() {
            let state =
                name.as_ref().map_or(0, |_| BEAN_AHEAD) | version.map_or(0, |_| VERSION_AHEAD);
            let tag = Tag {
                name,
                version,
                ..Tag::default()
            };
            return Ok(Node::tagged(offset, tag, self.body(state)?));
        }
        for mark in [LEAF, COLLECTION] {
            if let Some(at_name) = self.marks.find_before_fault(&self.lexer, mark)
                && let Some(mark_follows) = self.enter_wrapper(mark)
            {
                return self.wrapped(offset, mark, type_name(at_name)?, mark_follows);
            }
        }
        Ok(Node::new(offset, self.body(0)?))
    }

    /// Moves to the `value` of an object that starts with that and `mark`, and tells whether
    /// `value` is first. In any other object, such as one of JSON-LD, the mark is only a key.
    #[inline]
    fn enter_wrapper(&mut self, mark: &str) -> Option<bool> {
        let mut ahead = self.lexer;
        ahead.open().ok()?;
        let first = ahead.next_key().ok()??;
        if first != VALUE {
            ahead.skip().ok()?;
            (first == mark && ahead.next_key().ok()?? == VALUE).then_some(())?;
        }
        self.lexer = ahead;
        Some(first == VALUE)
    }

    #[inline]
    fn wrapped(
        &mut self,
        offset: usize,
        mark: &str,
        name: String,
        mark_follows: bool,
    ) -> Result<Node<'d>> {
        let state = WRAPPED | if mark_follows { MARK_FOLLOWS } else { 0 };
        let (mut tag, body) = (Tag::default(), self.body(state)?);
        match (mark, &body) {
            (COLLECTION, Body::Parts(_)) => tag.metatype = Some(name),
            (COLLECTION, _) | (_, Body::Parts(_)) => {
                let message = format_args!("the `value` does not fit the `{mark}` beside it");
                return Err(Error::new(ErrorKind::Syntax, message).at(offset));
            }
            _ => {
                self.leave_wrapper(state)?;
                tag.name = Some(name);
            }
        }
        Ok(Node::tagged(offset, tag, body))
    }

    #[inline]
    fn leave_wrapper(&mut self, state: usize) -> Result<()> {
        if state & MARK_FOLLOWS != 0 && self.lexer.next_key()?.is_some() {
            self.lexer.skip()?;
        }
        if self.lexer.next_member()? {
            let message = "an object with `@type` or `@meta` has only `value` beside that";
            return Err(Error::new(ErrorKind::Syntax, message).at(self.lexer.offset()));
        }
        Ok(())
    }

    /// Moves to the next member of an object that is not one of its marks.
    #[inline]
    fn next_member(&mut self, parts: &mut Parts) -> Result<Option<Label<'d>>> {
        while self.lexer.next_member()? {
            self.label_offset = self.lexer.offset();
            let key = self.lexer.key()?;
            let ahead = match &*key {
                BEAN if parts.state & WRAPPED == 0 => BEAN_AHEAD,
                VERSION if parts.state & WRAPPED == 0 => VERSION_AHEAD,
                _ => return Ok(Some(Label::Key(key))),
            };
            if parts.state & ahead == 0 {
                let message = format_args!("`{key}` is given twice");
                return Err(Error::new(ErrorKind::Syntax, message).at(self.label_offset));
            }
            parts.state &= !ahead;
            self.lexer.skip()?;
        }
        Ok(None)
    }
}

impl<'d> NodeSource<'d> for JsonSource<'d> {
    type Bookmark = Lexer<'d>;

    #[inline]
    fn bookmark(&self) -> Lexer<'d> {
        self.lexer
    }

    #[inline]
    fn rewind(&mut self, to: &Lexer<'d>) {
        self.lexer = *to;
    }

    #[inline]
    fn open(&mut self) -> Result<Node<'d>> {
        let token = self.lexer.peek()?;
        let offset = self.lexer.offset();
        match token {
            Token::Object => self.object(offset),
            _ => Ok(Node::new(offset, self.body(0)?)),
        }
    }

    #[inline]
    fn next(&mut self, parts: &mut Parts) -> Result<Option<Label<'d>>> {
        let label = if parts.layout == Layout::Map {
            self.next_member(parts)?
        } else {
            let label = self.lexer.next_element()?.then_some(Label::Item);
            self.label_offset = self.lexer.offset();
            label
        };
        if label.is_none() && parts.state & WRAPPED != 0 {
            self.leave_wrapper(parts.state)?;
        }
        Ok(label)
    }

    #[inline]
    fn label_offset(&self) -> usize {
        self.label_offset
    }

    #[inline]
    fn finish(&mut self) -> Result<()> {
        self.lexer.finish()
    }
}

#[inline]
fn type_name(mut lexer: Lexer<'_>) -> Result<String> {
    match lexer.peek()? {
        Token::String => Ok(lexer.string()?.into_owned()),
        _ => Err(lexer.mismatch("a type name")),
    }
}

#[inline]
fn version(mut lexer: Lexer<'_>) -> Result<u32> {
    let token = lexer.peek()?;
    let offset = lexer.offset();
    match token {
        Token::Number => parse_version(lexer.number()?.text).map_err(|error| error.at(offset)),
        _ => Err(lexer.mismatch("a version")),
    }
}
