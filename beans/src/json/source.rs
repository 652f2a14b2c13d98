//! JSON as a document that beans are read from.

use alloc::borrow::Cow;

use beans_core::__private::formats::{Properties, Reading, Slot, Source, Target, Token};

use super::policy::Policy;
use super::read::Reader;
use super::{read_value, read_version};
use crate::json_tokens::{self, Lexer};
use crate::{Error, MetaBean, MetaProperty, Result, Value};

impl<'a, P: Policy<'a>> Source<'a> for Reader<'a, P> {
    type Place = Lexer<'a>;
    type Parts = ();
    const IS_CLIENT: bool = P::IS_CLIENT;

    #[inline]
    fn place(&self) -> Lexer<'a> {
        self.json
    }

    #[inline]
    fn go(&mut self, place: Lexer<'a>) {
        self.json = place;
    }

    fn identity(&self) -> usize {
        self.json.offset()
    }

    #[inline]
    fn offset(&self) -> Option<usize> {
        Some(self.stands_at.unwrap_or(self.json.offset()))
    }

    #[inline]
    fn reading(&mut self) -> &mut Reading {
        &mut self.reading
    }

    #[inline]
    fn peek(&mut self) -> Result<Token> {
        Ok(match self.json.peek()? {
            json_tokens::Token::Null => Token::Null,
            json_tokens::Token::Bool => Token::Bool,
            json_tokens::Token::Number => Token::Number,
            json_tokens::Token::String => Token::String,
            json_tokens::Token::List => Token::List,
            json_tokens::Token::Object => Token::Object,
        })
    }

    #[inline]
    fn read(&mut self, target: Target<'_>) -> Result<()> {
        match P::IS_CLIENT {
            true => P::value(self, target),
            false => self.by_model(target),
        }
    }

    #[inline(always)]
    fn member(
        &mut self,
        target: Target<'_>,
        of: [&MetaBean; 2],
        property: &MetaProperty,
    ) -> Result<()> {
        P::member(self, target, of, property)
    }

    #[inline]
    fn may_give(&self, property: &MetaProperty) -> bool {
        self.policy.may_give(property)
    }

    #[inline]
    fn supply(&mut self, properties: &mut Properties<'_, '_>, object: usize) -> Result<()> {
        P::supply(self, properties, object)
    }

    fn adopt(
        &mut self,
        target: Target<'_>,
        value: usize,
        make: &mut dyn FnMut(&mut dyn Slot) -> Result<()>,
    ) -> Result<()> {
        P::adopt(self, target, value, make)
    }

    fn skip(&mut self) -> Result<()> {
        self.json.skip()
    }

    #[inline]
    fn text(&mut self) -> Result<Cow<'a, str>> {
        self.json.string()
    }

    fn value(&mut self) -> Result<Cow<'a, Value>> {
        read_value::value(&mut self.json).map(Cow::Owned)
    }

    fn version(&mut self, meta: &MetaBean) -> Result<u32> {
        read_version::version(&mut self.json, meta)
    }

    fn mismatch(&self, expected: &str) -> Error {
        self.json.mismatch(expected)
    }

    #[inline]
    fn open(&mut self) -> Result<()> {
        self.json.open()
    }

    #[inline]
    fn next_element(&mut self, (): &mut ()) -> Result<bool> {
        self.json.next_element()
    }

    #[inline]
    fn next_member(&mut self, (): &mut ()) -> Result<bool> {
        self.json.next_member()
    }

    #[inline]
    fn key(&mut self, (): &()) -> Result<Cow<'a, str>> {
        self.json.key()
    }

    #[inline]
    fn key_is(&mut self, name: &str) -> bool {
        self.json.key_is(name)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leaf_member(&mut self, name: &str, target: Target<'_>) -> bool {
        self.json.leaf_member(name, target)
    }
}
