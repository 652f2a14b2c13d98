//! Looks ahead for the members whose keys start with `@`, which decide how an object is read but
//! may stand anywhere in it.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Range;

use beans_core::__private::formats::Sort;

use super::Lexer;

/// The `@` members of the last object that was searched, and of every object inside it. Keeping
/// those means that no byte is searched twice, however deep the nesting.
#[derive(Default)]
pub(crate) struct Marks<'a> {
    searched: Range<usize>,
    /// The offset of an object, a key, and the lexer at its value; by object.
    found: Vec<(usize, Cow<'a, str>, Lexer<'a>)>,
}

impl<'a> Marks<'a> {
    /// As [`find`](Self::find), but a malformed object is searched only up to its fault. The reader
    /// then meets that fault itself, and knows the path to it.
    pub(crate) fn find_before_fault(&mut self, lexer: &Lexer<'a>, key: &str) -> Option<Lexer<'a>> {
        let mut start = *lexer;
        start.open().and_then(|()| start.next_key()).ok()?;
        self.find(lexer, key).unwrap_or_else(|_| {
            self.searched = lexer.offset()..usize::MAX;
            self.find(lexer, key).ok()?
        })
    }

    /// A lexer at the value under `key`, in the object that `lexer` has peeked at and not opened.
    ///
    /// # Errors
    ///
    /// Those of [`Lexer::skip`], if the object is malformed.
    pub(crate) fn find(
        &mut self,
        lexer: &Lexer<'a>,
        key: &str,
    ) -> crate::Result<Option<Lexer<'a>>> {
        let object = lexer.offset();
        let mut ahead = *lexer;
        ahead.open()?;
        if ahead.next_key()?.is_some_and(|first| first == key) {
            return Ok(Some(ahead));
        }
        let mut scanned = Ok(());
        if !self.searched.contains(&object) {
            ahead = *lexer;
            self.found.clear();
            scanned = ahead.scan(&mut |object, key, value| {
                if key.starts_with('@') {
                    self.found.push((object, key, *value));
                }
            });
            self.found.order_by_key(|mark| mark.0);
            self.searched = object..if scanned.is_ok() {
                ahead.offset()
            } else {
                object
            };
        }
        scanned?;
        let first = self.found.partition_point(|mark| mark.0 < object);
        let mut marks = self.found[first..]
            .iter()
            .take_while(|mark| mark.0 == object);
        Ok(marks.find(|mark| mark.1 == key).map(|mark| mark.2))
    }
}
