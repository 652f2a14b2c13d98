//! Writes MessagePack, with the very markers that Joda-Beans chooses.
//!
//! What is inlined here is so only in a release build, since the writer recurses and a debug build
//! would keep every inlined local on the stack.

use alloc::string::ToString;

use beans_core::__private::formats::{CommonLeaf, Scalar};
use rmp::Marker;

use super::{BEAN, COLLECTION, FIX_ARRAY, FIX_MAP, FIX_STR, LEAF};
use crate::io::output::{Output, Spelt};
use crate::joda::VERSION;
use crate::joda::write::Column;
use crate::joda::write::{Form, Group, Position, Sink};
use crate::{Error, ErrorKind, Result};

pub(super) struct BinarySink<'o, 'w> {
    pub(super) out: &'o mut Output<'w>,
}

impl BinarySink<'_, '_> {
    #[inline(always)]
    fn mark(&mut self, marker: Marker) {
        self.out.push(marker.to_u8());
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn marked<const N: usize>(&mut self, marker: u8, bytes: [u8; N]) {
        // One append, so one check of the buffer's room.
        let mut token = [marker; 9];
        token[1..][..N].copy_from_slice(&bytes);
        self.out.extend(&token[..1 + N]);
    }

    /// Writes a length under the first marker that has room for it. The last is for 32 bits.
    #[inline(never)]
    fn length(&mut self, len: usize, markers: &[Marker]) -> Result<()> {
        match (
            markers,
            u8::try_from(len),
            u16::try_from(len),
            u32::try_from(len),
        ) {
            ([narrow, _, _], Ok(len), ..) => self.marked(narrow.to_u8(), [len]),
            ([.., medium, _], _, Ok(len), _) => self.marked(medium.to_u8(), len.to_be_bytes()),
            ([.., wide], .., Ok(len)) => self.marked(wide.to_u8(), len.to_be_bytes()),
            _ => {
                let message = "the value is too long for MessagePack";
                return Err(Error::new(ErrorKind::Conversion, message));
            }
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn string(&mut self, text: &str) -> Result<()> {
        match text.len() {
            len @ ..32 => self.out.push(FIX_STR | len as u8),
            len => self.length(len, &[Marker::Str8, Marker::Str16, Marker::Str32])?,
        }
        self.out.extend(text);
        Ok(())
    }

    #[inline]
    fn map(&mut self, len: usize) -> Result<()> {
        match len {
            ..16 => self.out.push(FIX_MAP | len as u8),
            _ => self.length(len, &[Marker::Map16, Marker::Map32])?,
        }
        Ok(())
    }

    /// Joda-Beans reads only the extension with a length byte, never those of a fixed size.
    fn name(&mut self, extension: u8, name: &str) -> Result<()> {
        self.length(name.len(), &[Marker::Ext8, Marker::Ext16, Marker::Ext32])?;
        self.out.push(extension);
        self.out.extend(name);
        Ok(())
    }

    fn named_bean(&mut self, group: &Group<'_>) -> Result<()> {
        let is_versioned = group.version > 1;
        self.map(group.len + 1 + usize::from(is_versioned))?;
        self.name(BEAN, group.name.unwrap_or_default())?;
        self.mark(Marker::Null);
        if is_versioned {
            self.string(VERSION)?;
            self.unsigned(group.version.into());
        }
        Ok(())
    }

    /// Joda-Beans moves to the next width one number early.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unsigned(&mut self, n: u64) {
        match n {
            ..0x7F => self.out.push(n as u8),
            0x7F..0xFF => self.marked(const { Marker::U8.to_u8() }, [n as u8]),
            0xFF..0xFFFF => self.marked(const { Marker::U16.to_u8() }, (n as u16).to_be_bytes()),
            0xFFFF..0xFFFF_FFFF => {
                self.marked(const { Marker::U32.to_u8() }, (n as u32).to_be_bytes())
            }
            _ => self.marked(const { Marker::U64.to_u8() }, n.to_be_bytes()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn signed(&mut self, n: i64) {
        match n {
            0.. => self.unsigned(n.unsigned_abs()),
            -32..0 => self.mark(Marker::FixNeg(n as i8)),
            -0x80..-32 => self.marked(const { Marker::I8.to_u8() }, (n as i8).to_be_bytes()),
            -0x8000..-0x80 => self.marked(const { Marker::I16.to_u8() }, (n as i16).to_be_bytes()),
            -0x8000_0000..-0x8000 => {
                self.marked(const { Marker::I32.to_u8() }, (n as i32).to_be_bytes())
            }
            _ => self.marked(const { Marker::I64.to_u8() }, n.to_be_bytes()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn place(&mut self, place: Position<'_>) -> Result<()> {
        match place {
            Position::Property(VERSION) => Err(Error::new(
                ErrorKind::Conversion,
                "the name `@version` is reserved",
            )),
            Position::Property(name) | Position::Key(name) => self.string(name),
            Position::Spelt => Ok(()),
            Position::Root | Position::Item | Position::Annotated(_) | Position::Pair => {
                self.out.drain()
            }
        }
    }
}

impl Sink for BinarySink<'_, '_> {
    fn has_token(scalar: &Scalar<'_>) -> bool {
        !matches!(scalar, Scalar::Char(_) | Scalar::I128(_) | Scalar::U128(_))
    }

    #[inline]
    fn map_form(_has_text_keys: impl FnOnce() -> bool) -> Form {
        Form::Alternating
    }

    fn is_dense(filled: usize, cells: usize) -> bool {
        filled >= cells / 4
    }

    fn null(&mut self, place: Position<'_>) -> Result<()> {
        self.place(place)?;
        self.mark(Marker::Null);
        Ok(())
    }

    fn leaf(&mut self, place: Position<'_>, name: Option<&str>, scalar: &Scalar<'_>) -> Result<()> {
        self.place(place)?;
        if let Some(name) = name {
            self.map(1)?;
            self.name(LEAF, name)?;
        }
        match *scalar {
            Scalar::Text(ref text) => self.string(text)?,
            Scalar::Bool(yes) => self.mark(if yes { Marker::True } else { Marker::False }),
            Scalar::I8(n) => self.signed(n.into()),
            Scalar::I16(n) => self.signed(n.into()),
            Scalar::I32(n) => self.signed(n.into()),
            Scalar::I64(n) => self.signed(n),
            Scalar::Isize(n) => self.signed(n as i64),
            Scalar::U8(n) => self.unsigned(n.into()),
            Scalar::U16(n) => self.unsigned(n.into()),
            Scalar::U32(n) => self.unsigned(n.into()),
            Scalar::U64(n) => self.unsigned(n),
            Scalar::Usize(n) => self.unsigned(n as u64),
            Scalar::F32(x) => self.marked(const { Marker::F32.to_u8() }, x.to_be_bytes()),
            Scalar::F64(x) => self.marked(const { Marker::F64.to_u8() }, x.to_be_bytes()),
            Scalar::Char(_) | Scalar::I128(_) | Scalar::U128(_) => {
                self.string(&scalar.to_string())?
            }
            Scalar::Bytes(ref bytes) => {
                self.length(bytes.len(), &[Marker::Bin8, Marker::Bin16, Marker::Bin32])?;
                self.out.extend(bytes);
            }
            Scalar::Lossy(ref text) => return Err(Error::inexact(text)),
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn common(&mut self, place: Position<'_>, leaf: CommonLeaf<&str>) -> Result<()> {
        self.place(place)?;
        match leaf {
            CommonLeaf::Text(text) => return self.string(text),
            CommonLeaf::Unsigned(n) => self.unsigned(n),
            CommonLeaf::Signed(n) => self.signed(n),
            CommonLeaf::Double(x) => self.marked(const { Marker::F64.to_u8() }, x.to_be_bytes()),
            CommonLeaf::Bool(yes) => self.mark(if yes { Marker::True } else { Marker::False }),
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn column<'n>(&mut self, column: &Column, _name: &'n str) -> Position<'n> {
        column.key.write(self.out);
        Position::Spelt
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, place: Position<'_>, group: &Group<'_>) -> Result<()> {
        self.place(place)?;
        if group.form == Form::Bean && (group.name.is_some() || group.version > 1) {
            return self.named_bean(group);
        }
        if let Some(metatype) = group.name {
            self.map(1)?;
            self.name(COLLECTION, metatype)?;
        }
        match (group.form, group.len) {
            (Form::List, len @ ..16) => self.out.push(FIX_ARRAY | len as u8),
            (Form::List, len) => self.length(len, &[Marker::Array16, Marker::Array32])?,
            (_, len) => self.map(len)?,
        }
        Ok(())
    }

    #[inline]
    fn close(&mut self, _place: Position<'_>, _group: &Group<'_>) {}
}

/// What stands before the value of the property with this name.
pub(in crate::joda) fn spell_key(name: &str) -> Result<Spelt> {
    Output::collect(|out| BinarySink { out }.place(Position::Property(name))).map(Spelt::new)
}
