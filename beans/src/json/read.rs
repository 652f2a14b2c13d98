//! Reads plain JSON straight into a typed value: leaves, options, lists and maps.

use beans_core::__private::formats::{
    Clock, CommonLeaf, Entry, Map, Primitive, Reading, Scalar, Structure, Target,
};

use super::policy::{Policy, Trusted};
use super::read_value;
use crate::json_tokens::{Lexer, Marks, Token};
use crate::map_keys::TextKeys;
use crate::{ReadOptions, Result};

pub(crate) fn document(text: &str, target: Target<'_>, options: &ReadOptions) -> Result<()> {
    Reader::new(text, options, None).finish(target)
}

pub(crate) struct Reader<'a, P = Trusted> {
    pub(crate) policy: P,
    pub(crate) json: Lexer<'a>,
    pub(crate) marks: Marks<'a>,
    pub(crate) newtypes: usize,
    pub(crate) reading: Reading,
    /// Where violations are said to be, if the text is not what the user gave.
    pub(crate) stands_at: Option<usize>,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(text: &'a str, options: &ReadOptions, stands_at: Option<usize>) -> Self {
        Self {
            stands_at,
            ..Self::with(Lexer::new(text, options, false), Trusted)
        }
    }
}

impl<'a, P: Policy<'a>> Reader<'a, P> {
    pub(crate) fn with(json: Lexer<'a>, policy: P) -> Self {
        Self {
            policy,
            json,
            marks: Marks::default(),
            newtypes: 0,
            reading: Reading::exact(),
            stands_at: None,
        }
    }

    /// Reads the one value of the text.
    pub(crate) fn finish(mut self, target: Target<'_>) -> Result<()> {
        self.value(target)?;
        self.json.finish()
    }

    #[inline(always)]
    pub(crate) fn value(&mut self, target: Target<'_>) -> Result<()> {
        match P::IS_CLIENT {
            true => P::value(self, target),
            false => self.by_model(target),
        }
    }

    /// Reads the next value, of which the policy has had its say.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn by_model(&mut self, target: Target<'_>) -> Result<()> {
        match target.structure() {
            Structure::Leaf(_) => self.leaf(target),
            _ => self.by_token(target),
        }
    }

    /// Apart from [`by_token`](Self::by_token), so that its locals are not on the stack at every level.
    #[inline(never)]
    fn leaf(&mut self, mut target: Target<'_>) -> Result<()> {
        match self.json.leaf(target.reborrow()) {
            true => Ok(()),
            false => self.by_token(target),
        }
    }

    fn by_token(&mut self, target: Target<'_>) -> Result<()> {
        let token = self.json.peek()?;
        let start = self.json.offset();
        let read = match (target.structure(), token) {
            (Structure::Leaf(leaf), _) => self.uncommon_leaf(target, leaf.primitive(), token),
            (Structure::Bean(meta), _) => self.bean(target, meta, token),
            (Structure::List(_), Token::List) => self.list(target),
            (Structure::Map(map), _) => self.map(target, map, token),
            (Structure::Optional(_), Token::Null) => self.json.null().and_then(|()| target.none()),
            (Structure::Optional(_) | Structure::Pointer(_), _) => {
                target.inner(|inner| self.value(inner))
            }
            (Structure::Dynamic(_), _) => self.through_value(target),
            (Structure::List(_), _) => self.mismatch(&target),
        };
        read.map_err(|error| error.at(start))
    }

    /// Reads a `Value`, and converts that.
    #[inline(never)]
    pub(crate) fn through_value(&mut self, target: Target<'_>) -> Result<()> {
        let value =
            read_value::value(&mut self.json).map_err(|error| target.model().mask_unread(error))?;
        // A migration may leave text for a number, as `Value::to` allows.
        let reading = &mut self.reading.of_copy()?;
        reading.is_exact = false;
        target.own_document(value, reading)
    }

    #[cold]
    pub(crate) fn mismatch(&self, target: &Target<'_>) -> Result<()> {
        Err(self.json.mismatch(target.model().short_name()))
    }

    #[inline(never)]
    fn uncommon_leaf(
        &mut self,
        mut target: Target<'_>,
        primitive: Primitive,
        token: Token,
    ) -> Result<()> {
        match token {
            Token::String if primitive.is_text() => {
                let put = CommonLeaf::Text(self.json.string()?).put(target.reborrow());
                put.or_else(|text| target.scalar(&text.scalar()))
            }
            Token::Number if primitive.is_integer() || primitive.is_float() => {
                self.number(target, primitive)
            }
            Token::Bool if primitive == Primitive::Bool => {
                target.scalar(&Scalar::Bool(self.json.bool()?))
            }
            Token::Number if matches!(target.structure(), Structure::Leaf(leaf) if leaf.is_decimal()) => {
                target.text(self.json.number()?.text)
            }
            Token::Object if Clock::of(target.model()).is_some() => self.through_value(target),
            _ => self.mismatch(&target),
        }
    }

    /// The digits are parsed as the leaf's own type, so nothing is rounded twice.
    #[inline]
    fn number(&mut self, target: Target<'_>, primitive: Primitive) -> Result<()> {
        let before = self.json;
        let number = self.json.number()?;
        let text = number.text;
        match text {
            _ if primitive.is_float() => target.text(text),
            _ if !number.is_integer => Err(before.mismatch(target.model().short_name())),
            "-0" => target.scalar(&Scalar::U8(0)),
            _ => target.scalar(&number.untyped()?),
        }
    }

    fn list(&mut self, target: Target<'_>) -> Result<()> {
        self.json.open()?;
        let mut malformed = None;
        let read = target.list(|element| {
            // A fault between two elements is the list's, and has no index in its path.
            match self.json.next_element() {
                Ok(true) => return self.value(element).map(|()| true),
                Ok(false) => {}
                Err(error) => malformed = Some(error),
            }
            Ok(false)
        });
        malformed.map_or(read, Err)
    }

    #[inline(never)]
    fn map(&mut self, target: Target<'_>, map: &Map, token: Token) -> Result<()> {
        let fits = match token {
            Token::Object => !map.is_set(),
            Token::List => map.is_set() || TextKeys::of(map) != TextKeys::All,
            _ => false,
        };
        if !fits {
            return self.mismatch(&target);
        }
        self.json.open()?;
        let mut start = self.json.offset();
        let read = target.map(|entry| {
            let more = match token {
                Token::Object => self.json.next_member()?,
                _ => self.json.next_element()?,
            };
            start = self.json.offset();
            match token {
                _ if !more => {}
                Token::Object => self.member(entry)?,
                _ if map.is_set() => self.value(entry.key())?,
                _ => self.pair(entry)?,
            }
            Ok(more)
        });
        read.map_err(|error| error.at(start))
    }

    #[inline]
    fn member(&mut self, entry: &mut Entry<'_>) -> Result<()> {
        let (key, name) = (self.located(entry.key()), self.json.key()?);
        match key.key(&name) {
            Ok(()) => self.value(entry.value()),
            Err(error) if P::IS_CLIENT && !self.reading.is_trying() => {
                entry.fail(&name, error);
                self.json.skip()
            }
            Err(error) => Err(error),
        }
    }

    fn pair(&mut self, entry: &mut Entry<'_>) -> Result<()> {
        const PAIR: &str = "a key and its value in a list of two";
        let token = self.json.peek()?;
        let before = self.json;
        let not_a_pair = || Err(before.mismatch(PAIR));
        if token != Token::List {
            return not_a_pair();
        }
        self.json.open()?;
        for part in [Entry::key, Entry::value] {
            if !self.json.next_element()? {
                return not_a_pair();
            }
            self.value(part(entry))?;
        }
        match self.json.next_element()? {
            true => not_a_pair(),
            false => Ok(()),
        }
    }

    /// Tells the gate where the violations of the next bean are.
    #[inline]
    pub(crate) fn located<'t>(&self, target: Target<'t>) -> Target<'t> {
        target.at(self.stands_at.unwrap_or(self.json.offset()))
    }
}
