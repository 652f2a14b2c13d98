//! JSON numbers, kept as their digits until it is known which type they are for.

use beans_core::__private::formats::{Excerpt, Scalar};

use super::Lexer;
use crate::{Error, ErrorKind, Result};

/// A well-formed number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Number<'a> {
    /// As the document spells it.
    pub(crate) text: &'a str,
    /// Whether it has neither a fraction nor an exponent.
    pub(crate) is_integer: bool,
}

impl Number<'_> {
    /// What it is where no type is declared: the first of `i64`, `u64`, `i128` and `u128` that
    /// holds an integer, and `f64` for anything else, `-0` included. A longer integer is an error
    /// rather than rounded, and so is a number past the range of `f64`.
    pub(crate) fn untyped(self) -> Result<Scalar<'static>> {
        let text = self.text;
        let (scalar, expected) = if self.is_integer && text != "-0" {
            let integer = (text.parse().map(Scalar::I64))
                .or_else(|_| text.parse().map(Scalar::U64))
                .or_else(|_| text.parse().map(Scalar::I128))
                .or_else(|_| text.parse().map(Scalar::U128));
            (integer.ok(), "an integer of at most 128 bits")
        } else {
            let float = text.parse().ok().filter(|x: &f64| x.is_finite());
            (float.map(Scalar::F64), "a number in the range of f64")
        };
        scalar.ok_or_else(|| Error::expected(ErrorKind::Conversion, expected, Excerpt(text)))
    }
}

impl<'a> Lexer<'a> {
    /// Takes the number that [`peek`](Self::peek) has found.
    #[inline]
    pub(crate) fn number(&mut self) -> Result<Number<'a>> {
        let start = self.at;
        self.eat(b'-');
        if !self.eat(b'0') {
            self.digits()?;
        } else if self.byte().is_some_and(|byte| byte.is_ascii_digit()) {
            return Err(
                Error::new(ErrorKind::Syntax, "a number must not have a leading zero").at(start),
            );
        }
        let integer_end = self.at;
        if self.eat(b'.') {
            self.digits()?;
        }
        if self.eat(b'e') || self.eat(b'E') {
            let _signed = self.eat(b'+') || self.eat(b'-');
            self.digits()?;
        }
        Ok(Number {
            text: &self.text[start..self.at],
            is_integer: self.at == integer_end,
        })
    }

    #[inline]
    fn digits(&mut self) -> Result<()> {
        match self
            .rest()
            .iter()
            .take_while(|byte| byte.is_ascii_digit())
            .count()
        {
            0 => return Err(self.unexpected("a digit")),
            count => self.at += count,
        }
        Ok(())
    }
}
