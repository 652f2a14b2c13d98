//! A hash of a model's shape. It is stored, so no word or step in this file may ever change.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use beans_core::__private::formats::{ModelId, Primitive, Structure, Style, native_name};

use crate::{MetaBean, Model};

/// A hash of all that gives bytes their meaning: the names, order and types of properties and
/// variants, the lengths of arrays, and versions. It is the same in every build and on every
/// platform.
///
/// The names of types, pointers, `transparent` newtypes, aliases, checks, derived properties and
/// the choice between `Vec` and `VecDeque` or between two kinds of map play no part. Nor does it
/// tell one leaf that is parsed from text from another: there, the parser refuses what does not fit.
///
/// ```
/// use beans::{Modeled, postcard::fingerprint};
///
/// assert_eq!(fingerprint(<Vec<u8>>::model()), fingerprint(<Box<[u8]>>::model()));
/// assert_ne!(fingerprint(<Vec<u8>>::model()), fingerprint(<Vec<i8>>::model()));
/// ```
pub fn fingerprint(model: &Model) -> u64 {
    let mut hasher = Hasher {
        hash: 0xcbf2_9ce4_8422_2325,
        met: BTreeMap::new(),
        open_transparent: Vec::new(),
    };
    hasher.model(model);
    hasher.hash
}

/// [`fingerprint`], worked out once for each type.
#[cfg(feature = "std")]
pub(super) fn remembered(model: &Model) -> u64 {
    static KNOWN: crate::per_type::PerType<u64> = crate::per_type::PerType::new();
    let known = KNOWN.get(model, || fingerprint(model));
    known.copied().unwrap_or_else(|| fingerprint(model))
}

#[cfg(not(feature = "std"))]
pub(super) use fingerprint as remembered;

/// 64-bit FNV-1a.
struct Hasher {
    hash: u64,
    /// Each named bean is spelt out once, and after that by its number here.
    met: BTreeMap<ModelId, usize>,
    open_transparent: Vec<ModelId>,
}

impl Hasher {
    fn bytes(&mut self, bytes: &[u8]) {
        for byte in bytes {
            self.hash = (self.hash ^ u64::from(*byte)).wrapping_mul(0x0100_0000_01b3);
        }
    }

    /// No UTF-8 text holds the byte that ends a word.
    fn word(&mut self, word: &str) {
        self.bytes(word.as_bytes());
        self.bytes(&[0xff]);
    }

    fn counted(&mut self, word: &str, count: usize) {
        self.word(word);
        self.bytes(&(count as u64).to_le_bytes());
    }

    fn holding(&mut self, word: &str, inner: &Model) {
        self.word(word);
        self.model(inner);
    }

    fn model(&mut self, model: &Model) {
        match model.structure() {
            Structure::Leaf(leaf) => {
                self.word(native_name(model).unwrap_or(word_for(leaf.primitive())))
            }
            Structure::Dynamic(_) => self.word("any"),
            Structure::Pointer(pointer) => self.model(pointer.inner()),
            Structure::Optional(option) => self.holding("option", option.inner()),
            Structure::List(list) => {
                match list.fixed_len() {
                    Some(len) => self.counted("array", len),
                    None => self.word("list"),
                }
                self.model(list.element());
            }
            Structure::Map(set) if set.is_set() => self.holding("set", set.key()),
            Structure::Map(map) => {
                self.holding("map", map.key());
                self.model(map.value());
            }
            Structure::Bean(meta) => self.bean(model.id(), meta),
        }
    }

    fn bean(&mut self, identity: ModelId, meta: &MetaBean) {
        if let (Style::Transparent, [inner]) = (meta.style(), meta.stored()) {
            let mut open = self.open_transparent.iter().rev();
            if let Some(distance) = open.position(|open| *open == identity) {
                return self.counted("outer", distance);
            }
            self.open_transparent.push(identity);
            self.model(inner.model());
            self.open_transparent.pop();
            return;
        }
        if let Some(number) = self.met.get(&identity) {
            return self.counted("again", *number);
        }
        if !meta.name().is_empty() {
            self.met.insert(identity, self.met.len());
        }
        self.counted("version", meta.version() as usize);
        if meta.style() != Style::Enum {
            return self.properties(meta);
        }
        self.counted("variants", meta.variants().len());
        for variant in meta.variants() {
            self.word(variant.name());
            self.properties(variant);
        }
    }

    fn properties(&mut self, meta: &MetaBean) {
        self.counted("properties", meta.stored().len());
        for property in meta.stored() {
            self.holding(property.name(), property.model());
        }
    }
}

fn word_for(primitive: Primitive) -> &'static str {
    match primitive {
        Primitive::Bool => "bool",
        Primitive::I8 => "i8",
        Primitive::I16 => "i16",
        Primitive::I32 => "i32",
        Primitive::I64 | Primitive::Isize => "i64",
        Primitive::I128 => "i128",
        Primitive::U8 => "u8",
        Primitive::U16 => "u16",
        Primitive::U32 => "u32",
        Primitive::U64 | Primitive::Usize => "u64",
        Primitive::U128 => "u128",
        Primitive::F32 => "f32",
        Primitive::F64 => "f64",
        Primitive::Char => "char",
        Primitive::String => "string",
        Primitive::Text => "text",
    }
}
