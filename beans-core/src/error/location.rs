//! Places in documents.

use alloc::vec::Vec;
use core::fmt;

use crate::sort::Sort;

/// A place in a document: a byte offset and, in text, a line and a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    offset: usize,
    line_and_column: Option<(usize, usize)>,
}

impl Location {
    pub(crate) fn at(offset: usize) -> Self {
        Self {
            offset,
            line_and_column: None,
        }
    }

    /// The number of bytes before it. Text in another encoding is counted as UTF-8.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The line, from 1. A binary document has none.
    pub fn line(&self) -> Option<usize> {
        self.line_and_column.map(|(line, _)| line)
    }

    /// The column in characters, from 1. A binary document has none.
    pub fn column(&self) -> Option<usize> {
        self.line_and_column.map(|(_, column)| column)
    }
}

/// Finds all the lines and columns in one pass over the document.
pub(super) fn resolve<'a>(locations: impl Iterator<Item = &'a mut Location>, document: &[u8]) {
    let mut locations: Vec<_> = locations.collect();
    locations.order_by_key(|location| location.offset);
    let (mut done, mut line, mut column) = (0, 1, 1);
    for location in locations {
        while done < location.offset.min(document.len()) {
            let byte = document[done];
            done += 1;
            if byte == b'\n' || (byte == b'\r' && document.get(done) != Some(&b'\n')) {
                (line, column) = (line + 1, 1);
            } else if byte & 0xC0 != 0x80 {
                column += 1;
            }
        }
        location.line_and_column = Some((line, column));
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line_and_column {
            Some((line, column)) => write!(f, "line {line}, column {column}"),
            None => write!(f, "byte {}", self.offset),
        }
    }
}
