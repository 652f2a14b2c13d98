//! JSON's syntax, for plain JSON and Joda JSON.
//!
//! The lexer is our own because the readers need four things at once: a number's own digits, for
//! `u128` and for an `f32` that is rounded only once; the offset of every token; a way to look
//! ahead in an object; and Joda's trailing comma.

mod emitter;
mod leaf;
mod lexer;
mod marks;
mod number;
mod string;

pub(crate) use beans_core::__private::formats::Token;
pub(crate) use emitter::Emitter;
pub(crate) use leaf::Key;
pub(crate) use lexer::Lexer;
pub(crate) use marks::Marks;
pub(crate) use number::Number;
