//! The shortcut for bytes that are sound: the model says what comes next, so nothing has to be asked
//! through serde's visitors. It gives up on any fault, which the serde bridge then finds and reports.

use beans_core::__private::formats::serde::Deserialize;
use beans_core::__private::formats::{
    CommonLeaf, MAX_SERDE_DEPTH, Primitive, Structure, Style, Target, read_part,
};

use crate::{Error, ErrorKind, Result};

pub(super) fn document(bytes: &[u8], target: Target<'_>, max_depth: usize) -> Result<()> {
    let levels = max_depth.min(MAX_SERDE_DEPTH);
    let mut reader = Reader { bytes, levels };
    reader.value(target)?;
    reader.bytes.is_empty().then_some(()).ok_or_else(give_up)
}

struct Reader<'a> {
    bytes: &'a [u8],
    /// How many more may be entered.
    levels: usize,
}

impl<'a> Reader<'a> {
    #[inline(always)]
    fn take<T: Deserialize<'a>>(&mut self) -> Result<T> {
        let (value, rest) = postcard::take_from_bytes(self.bytes).map_err(|_| give_up())?;
        self.bytes = rest;
        Ok(value)
    }

    #[inline(always)]
    fn value(&mut self, target: Target<'_>) -> Result<()> {
        match target.structure() {
            Structure::Leaf(leaf) => self.leaf(target, leaf.primitive()),
            _ => self.composite(target),
        }
    }

    #[inline(never)]
    fn leaf(&mut self, mut target: Target<'_>, primitive: Primitive) -> Result<()> {
        let start = self.bytes;
        let leaf = match primitive {
            Primitive::String => CommonLeaf::Text(self.take::<&str>()?),
            Primitive::Bool => CommonLeaf::Bool(self.take()?),
            Primitive::F64 => CommonLeaf::Double(self.take()?),
            Primitive::U8 => CommonLeaf::Unsigned(self.take::<u8>()?.into()),
            Primitive::U32 => CommonLeaf::Unsigned(self.take::<u32>()?.into()),
            Primitive::U64 => CommonLeaf::Unsigned(self.take()?),
            Primitive::I32 => CommonLeaf::Signed(self.take::<i32>()?.into()),
            Primitive::I64 => CommonLeaf::Signed(self.take()?),
            _ => return self.bridged(start, target),
        };
        (leaf.put(target.reborrow())).or_else(|_| self.bridged(start, target))
    }

    /// Has the bridge read the one value that `bytes` start with.
    #[inline(never)]
    fn bridged(&mut self, bytes: &'a [u8], target: Target<'_>) -> Result<()> {
        let mut from = postcard::Deserializer::from_bytes(bytes);
        let is_read = read_part(&mut from, target, self.levels);
        let rest = from.finalize().ok().filter(|_| is_read);
        self.bytes = rest.ok_or_else(give_up)?;
        Ok(())
    }

    fn composite(&mut self, target: Target<'_>) -> Result<()> {
        let levels = self.levels;
        let read = match target.structure() {
            Structure::Optional(_) if !self.take::<bool>()? => return target.none(),
            Structure::Optional(_) | Structure::Pointer(_) => {
                return target.inner(|inner| self.value(inner));
            }
            Structure::Leaf(_) | Structure::Dynamic(_) => return self.bridged(self.bytes, target),
            _ if levels == 0 => return Err(give_up()),
            Structure::List(list) => {
                let mut left = list.fixed_len().map_or_else(|| self.len(), Ok)?;
                self.levels -= 1;
                target.list(|element| self.part(&mut left, |reader| reader.value(element)))
            }
            Structure::Map(map) => {
                let mut left = self.len()?;
                self.levels -= 1;
                target.map(|entry| {
                    self.part(&mut left, |reader| {
                        reader.value(entry.key())?;
                        match map.is_set() {
                            true => Ok(()),
                            false => reader.value(entry.value()),
                        }
                    })
                })
            }
            Structure::Bean(meta) => {
                let active = match meta.style() {
                    Style::Enum => meta.variants().nth(self.take::<u32>()? as usize),
                    _ => Some(meta),
                };
                self.levels -= 1;
                target.bean(active.ok_or_else(give_up)?, |properties| {
                    (0..properties.all().len())
                        .try_for_each(|index| properties.read(index, |part| self.value(part)))
                })
            }
        };
        self.levels = levels;
        read
    }

    fn len(&mut self) -> Result<usize> {
        self.take()
    }

    /// Reads one of the parts that are `left`. Those that take no bytes are for the bridge to limit.
    #[inline(always)]
    fn part(
        &mut self,
        left: &mut usize,
        read: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<bool> {
        let Some(later) = left.checked_sub(1) else {
            return Ok(false);
        };
        let before = self.bytes.len();
        *left = later;
        read(self)?;
        (self.bytes.len() < before)
            .then_some(true)
            .ok_or_else(give_up)
    }
}

/// An error that nobody reads.
#[cold]
fn give_up() -> Error {
    Error::new(ErrorKind::Syntax, "")
}
