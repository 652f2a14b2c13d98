//! JSON as a document that beans are read from.

use alloc::borrow::Cow;

use beans_core::__private::formats::{
    Place, Properties, Reached, Reading, Slot, Source, Target, Token,
};

use super::policy::Policy;
use super::read::Reader;
use super::{keys, read_value, read_version};
use crate::{Error, MetaBean, MetaProperty, Result, Value};

impl<'a, P: Policy<'a>> Source<'a> for Reader<'a, P> {
    #[inline]
    fn erased(&mut self) -> &mut dyn Source<'a> {
        self
    }

    #[inline]
    fn is_client(&self) -> bool {
        P::IS_CLIENT
    }

    #[inline]
    fn place(&self) -> Place<'a> {
        self.json.place()
    }

    #[inline]
    fn go(&mut self, place: Place<'a>) {
        self.json.go(place);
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
        self.json.peek()
    }

    #[inline]
    fn read(&mut self, target: Target<'_>) -> Result<()> {
        self.value(target)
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
    fn open(&mut self) -> Result<Place<'a>> {
        self.json.open().map(|()| Place::of(&()))
    }

    #[inline]
    fn next_element(&mut self, _: &mut Place<'a>) -> Result<bool> {
        self.json.next_element()
    }

    #[inline]
    fn next_member(&mut self, _: &mut Place<'a>) -> Result<bool> {
        self.json.next_member()
    }

    fn key(&mut self, _: &Place<'a>) -> Result<Cow<'a, str>> {
        self.json.key()
    }

    fn key_is(&mut self, name: &str) -> bool {
        self.json.key_is(name)
    }

    #[inline]
    fn variant(&mut self, meta: &MetaBean) -> Option<&'static MetaBean> {
        let mut keys = keys::of_variants(meta)?.iter();
        Some(keys.find(|(key, _)| self.json.first_key_is(key))?.1)
    }

    /// It is never inlined, so that its locals are not on the stack at every level.
    #[inline(never)]
    fn leaves(&mut self, properties: &mut Properties<'_, '_>) -> Reached {
        let keys = keys::of(properties.active()).and_then(|all| all.get(properties.next()..));
        let mut keys = keys.unwrap_or_default().iter();
        let (json, policy, mut reached) = (&mut self.json, &self.policy, Reached::Member);
        let count = properties.read_leaves(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |property, target| {
                match keys.next() {
                    Some(Some(key)) if policy.may_give(property) && json.next_key_is(key) => {}
                    _ => return false,
                }
                let is_taken = json.leaf(target);
                if !is_taken {
                    reached = Reached::Value;
                }
                is_taken
            },
        );
        self.reading.advance(count);
        reached
    }
}
