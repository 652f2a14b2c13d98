//! The tokens of a binary document. Lengths only ever cut slices from it or count down.

use alloc::string::ToString;

use beans_core::__private::formats::{CommonLeaf, Scalar, same_bytes};
use rmp::Marker;

use super::{BEAN, COLLECTION, FIX_ARRAY, FIX_MAP, FIX_STR, HEADER, LEAF};
use crate::joda::VERSION;
use crate::joda::read::{Body, Label, Layout, Node, NodeSource, Parts, Tag, parse_version};
use crate::{Error, ErrorKind, Result};

/// The state of its [`Parts`] is how many are left.
#[derive(Clone)]
pub(super) struct BinarySource<'d> {
    len: usize,
    rest: &'d [u8],
    label_offset: usize,
}

impl<'d> BinarySource<'d> {
    /// A source at the root.
    pub(super) fn new(bytes: &'d [u8]) -> Result<Self> {
        let Some(rest) = bytes.strip_prefix(&HEADER) else {
            let message = match bytes {
                [0x92..=0x9F, 2, ..] => "the referencing binary format is not supported",
                [0x92..=0x9F, 3, ..] => "the packed binary format is not supported",
                _ => "this is not Joda binary, which is the MessagePack array [1, root]",
            };
            return Err(Error::new(ErrorKind::Syntax, message).at(0));
        };
        Ok(Self {
            len: bytes.len(),
            rest,
            label_offset: 0,
        })
    }

    #[inline]
    fn offset(&self) -> usize {
        self.len - self.rest.len()
    }

    #[cold]
    fn malformed(&self, message: &str) -> Error {
        Error::new(ErrorKind::Syntax, message).at(self.offset())
    }

    #[cold]
    fn cut_short(&self) -> Error {
        self.malformed("the document ends too early")
    }

    #[inline]
    fn peek(&self) -> Option<Marker> {
        self.rest.first().copied().map(Marker::from_u8)
    }

    #[inline]
    fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (bytes, rest) = self
            .rest
            .split_first_chunk()
            .ok_or_else(|| self.cut_short())?;
        self.rest = rest;
        Ok(*bytes)
    }

    /// Takes a length of `N` bytes.
    #[inline]
    fn length<const N: usize>(&mut self) -> Result<usize> {
        Ok(self
            .array::<N>()?
            .iter()
            .fold(0, |len, byte| len << 8 | usize::from(*byte)))
    }

    /// Takes a length of `N` bytes, and that much.
    #[inline]
    fn sized<const N: usize, T>(&mut self, take: fn(&mut Self, usize) -> Result<T>) -> Result<T> {
        self.length::<N>().and_then(|len| take(self, len))
    }

    #[inline]
    fn bytes(&mut self, len: usize) -> Result<&'d [u8]> {
        self.rest.split_off(..len).ok_or_else(|| self.cut_short())
    }

    #[inline]
    fn text(&mut self, len: usize) -> Result<&'d str> {
        let offset = self.offset();
        str::from_utf8(self.bytes(len)?).map_err(|error| {
            Error::new(ErrorKind::Syntax, "the text is not valid UTF-8")
                .at(offset + error.valid_up_to())
        })
    }

    /// Takes `text` if that is next, as a short string.
    #[inline]
    fn eat(&mut self, text: &str) -> bool {
        if let Some((first, rest)) = self.rest.split_first()
            && text.len() < 32
            && *first == FIX_STR | text.len() as u8
            && let Some((own, rest)) = rest.split_at_checked(text.len())
            && same_bytes(own, text.as_bytes())
        {
            self.rest = rest;
            return true;
        }
        false
    }

    /// Takes a short string, if that is next.
    #[inline(always)]
    fn short_text(&mut self) -> Result<Option<&'d str>> {
        match self.rest {
            [marker, rest @ ..] if marker & !31 == FIX_STR => {
                self.rest = rest;
                self.text(usize::from(marker & 31)).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// Takes a leaf, or the header of an array or a map.
    #[inline]
    fn body(&mut self) -> Result<Body<'d>> {
        let parts = |layout, state| Ok(Body::Parts(Parts { layout, state }));
        let [marker] = self.array()?;
        Ok(Body::Leaf(match Marker::from_u8(marker) {
            Marker::FixStr(len) => Scalar::Text(self.text(len.into())?.into()),
            Marker::Str8 => Scalar::Text(self.sized::<1, _>(Self::text)?.into()),
            Marker::Str16 => Scalar::Text(self.sized::<2, _>(Self::text)?.into()),
            Marker::Str32 => Scalar::Text(self.sized::<4, _>(Self::text)?.into()),
            Marker::Bin8 => Scalar::Bytes(self.sized::<1, _>(Self::bytes)?.into()),
            Marker::Bin16 => Scalar::Bytes(self.sized::<2, _>(Self::bytes)?.into()),
            Marker::Bin32 => Scalar::Bytes(self.sized::<4, _>(Self::bytes)?.into()),
            Marker::FixPos(n) => Scalar::U64(n.into()),
            Marker::U8 => Scalar::U64(u8::from_be_bytes(self.array()?).into()),
            Marker::U16 => Scalar::U64(u16::from_be_bytes(self.array()?).into()),
            Marker::U32 => Scalar::U64(u32::from_be_bytes(self.array()?).into()),
            Marker::U64 => Scalar::U64(u64::from_be_bytes(self.array()?)),
            Marker::FixNeg(n) => Scalar::I64(n.into()),
            Marker::I8 => Scalar::I64(i8::from_be_bytes(self.array()?).into()),
            Marker::I16 => Scalar::I64(i16::from_be_bytes(self.array()?).into()),
            Marker::I32 => Scalar::I64(i32::from_be_bytes(self.array()?).into()),
            Marker::I64 => Scalar::I64(i64::from_be_bytes(self.array()?)),
            Marker::F32 => Scalar::F32(f32::from_be_bytes(self.array()?)),
            Marker::F64 => Scalar::F64(f64::from_be_bytes(self.array()?)),
            Marker::True => Scalar::Bool(true),
            Marker::False => Scalar::Bool(false),
            Marker::Null => return Ok(Body::Null),
            Marker::FixArray(len) => return parts(Layout::List, len.into()),
            Marker::Array16 => return parts(Layout::List, self.length::<2>()?),
            Marker::Array32 => return parts(Layout::List, self.length::<4>()?),
            Marker::FixMap(len) => return parts(Layout::Map, len.into()),
            Marker::Map16 => return parts(Layout::Map, self.length::<2>()?),
            Marker::Map32 => return parts(Layout::Map, self.length::<4>()?),
            _ => {
                let message = "an extension or a reserved marker stands where a value should";
                return Err(Error::new(ErrorKind::Syntax, message).at(self.offset() - 1));
            }
        }))
    }

    /// Takes an extension's header up to its type, if that is next, and gives its length.
    #[inline]
    fn extension(&mut self) -> Result<Option<usize>> {
        let take: fn(&mut Self) -> Result<usize> = match self.peek() {
            Some(Marker::Ext8) => Self::length::<1>,
            Some(Marker::Ext16) => Self::length::<2>,
            Some(Marker::Ext32) => Self::length::<4>,
            Some(Marker::FixExt1) => |_| Ok(1),
            Some(Marker::FixExt2) => |_| Ok(2),
            Some(Marker::FixExt4) => |_| Ok(4),
            Some(Marker::FixExt8) => |_| Ok(8),
            Some(Marker::FixExt16) => |_| Ok(16),
            _ => return Ok(None),
        };
        self.bytes(1)?;
        take(self).map(Some)
    }

    /// Takes the type name of `len` bytes that is the first key of a map of `entries`.
    fn named(&mut self, offset: usize, entries: usize, len: usize) -> Result<Node<'d>> {
        let [extension] = self.array()?;
        if !matches!((extension, entries), (BEAN, _) | (LEAF | COLLECTION, 1)) {
            let message = "the extension is neither a bean's type nor the only key of a map";
            return Err(Error::new(ErrorKind::Syntax, message).at(offset));
        }
        let name = Some(self.text(len)?.into());
        let mut tag = Tag::default();
        let body = match (extension, self.body()?) {
            (BEAN, Body::Null) => {
                let mut state = entries - 1;
                if state > 0 && self.eat(VERSION) {
                    state -= 1;
                    tag.version = Some(self.version()?);
                }
                Body::Parts(Parts {
                    layout: Layout::Map,
                    state,
                })
            }
            (LEAF, body @ (Body::Leaf(_) | Body::Null)) | (COLLECTION, body @ Body::Parts(_)) => {
                body
            }
            _ => return Err(self.malformed("the value does not fit the type name before it")),
        };
        match extension {
            COLLECTION => tag.metatype = name,
            _ => tag.name = name,
        }
        Ok(Node::tagged(offset, tag, body))
    }

    fn version(&mut self) -> Result<u32> {
        let offset = self.offset();
        let text = match self.body()? {
            Body::Leaf(number) if number.integer().is_some() => number.to_string(),
            _ => "no integer".into(),
        };
        parse_version(&text).map_err(|error| error.at(offset))
    }
}

impl<'d> NodeSource<'d> for BinarySource<'d> {
    const HAS_DENSE_GRIDS: bool = true;

    type Bookmark = Self;

    fn bookmark(&self) -> Self {
        self.clone()
    }

    fn rewind(&mut self, to: &Self) {
        self.clone_from(to);
    }

    #[inline]
    fn open(&mut self) -> Result<Node<'d>> {
        let offset = self.offset();
        let body = self.body()?;
        if let Body::Parts(Parts {
            layout: Layout::Map,
            state: entries @ 1..,
        }) = body
            && let Some(len) = self.extension()?
        {
            return self.named(offset, entries, len);
        }
        Ok(Node::new(offset, body))
    }

    #[inline]
    fn plain(&mut self) -> Result<Option<(usize, CommonLeaf<&'d str>)>> {
        let (offset, before) = (self.offset(), self.rest);
        if let Some(text) = self.short_text()? {
            return Ok(Some((offset, CommonLeaf::Text(text))));
        }
        let [marker] = self.array()?;
        let plain = match Marker::from_u8(marker) {
            Marker::FixPos(n) => CommonLeaf::Unsigned(n.into()),
            Marker::U8 => CommonLeaf::Unsigned(u8::from_be_bytes(self.array()?).into()),
            Marker::U16 => CommonLeaf::Unsigned(u16::from_be_bytes(self.array()?).into()),
            Marker::True => CommonLeaf::Bool(true),
            Marker::False => CommonLeaf::Bool(false),
            Marker::F64 => CommonLeaf::Double(f64::from_be_bytes(self.array()?)),
            _ => {
                self.rest = before;
                return Ok(None);
            }
        };
        Ok(Some((offset, plain)))
    }

    #[inline(always)]
    fn plain_parts(&mut self) -> Option<(usize, Parts)> {
        let offset = self.offset();
        let (marker, rest) = self.rest.split_first()?;
        let layout = match marker & !15 {
            FIX_ARRAY => Layout::List,
            // Any other key may be a type name.
            FIX_MAP if rest.first()? & !31 == FIX_STR => Layout::Map,
            _ => return None,
        };
        self.rest = rest;
        let state = usize::from(marker & 15);
        Some((offset, Parts { layout, state }))
    }

    #[inline]
    fn next(&mut self, parts: &mut Parts) -> Result<Option<Label<'d>>> {
        let Some(left) = parts.state.checked_sub(1) else {
            return Ok(None);
        };
        parts.state = left;
        self.label_offset = self.offset();
        if parts.layout == Layout::List {
            return Ok(Some(Label::Item));
        }
        if let Some(key) = self.short_text()? {
            return Ok(Some(Label::Key(key.into())));
        }
        if let Some(Marker::Str8 | Marker::Str16 | Marker::Str32) = self.peek()
            && let Body::Leaf(Scalar::Text(key)) = self.body()?
        {
            return Ok(Some(Label::Key(key)));
        }
        self.peek()
            .map(|_| Some(Label::Node))
            .ok_or_else(|| self.cut_short())
    }

    #[inline]
    fn next_is(&mut self, parts: &mut Parts, name: &str) -> bool {
        self.label_offset = self.offset();
        let found = parts.layout == Layout::Map && parts.state > 0 && self.eat(name);
        if found {
            parts.state -= 1;
        }
        found
    }

    #[inline]
    fn label_offset(&self) -> usize {
        self.label_offset
    }

    fn finish(&mut self) -> Result<()> {
        match self.rest {
            [] => Ok(()),
            _ => Err(self.malformed("there are more bytes after the end of the document")),
        }
    }
}
