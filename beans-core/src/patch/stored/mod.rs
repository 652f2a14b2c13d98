//! The models of a patch and of a log entry, which are their stored forms and must not change.
//!
//! Paths and values are each one piece of text in a small notation. A format then needs nothing
//! but beans, lists and strings to keep a patch exactly, however deep or odd its values are.

mod format;
mod parse;
mod write;

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::any::Any;

pub(super) use self::format::Format;

use super::Patch;
use super::change::{Edit, Literal, Op, Trail};
use super::log::{LogEntry, LoggedKind};
use crate::diff::ChangeKind;
use crate::generated::{bean_model, field, meta_bean};
use crate::impls::as_string_model;
use crate::limits::MAX_TYPE_NAME_LEVELS;
use crate::model::{BeanSpec, Fields, Flags, Model, Primitive, PropertySpec, Structure, cast, put};
use crate::{Modeled, Path, Value};

/// The label of a `Value`, which may hold any type.
pub(super) const ANY_TYPE: &str = "any";

const OPS: [(Op, &str); 7] = [
    (Op::Replace, "replace"),
    (Op::Add, "add"),
    (Op::Remove, "remove"),
    (Op::Move, "move"),
    (Op::Length, "length"),
    (Op::Expect, "expect"),
    (Op::Digest, "digest"),
];

const KINDS: [(ChangeKind, &str); 4] = [
    (ChangeKind::Added, "added"),
    (ChangeKind::Removed, "removed"),
    (ChangeKind::Modified, "modified"),
    (ChangeKind::Moved, "moved"),
];

const FLAGS: [(Flags, &str); 5] = [
    (Flags::ID, "id"),
    (Flags::IGNORE, "ignore"),
    (Flags::SECRET, "secret"),
    (Flags::READ_ONLY, "read_only"),
    (Flags::FLATTEN, "flatten"),
];

const PRIMITIVES: [(Primitive, &str); 16] = [
    (Primitive::I8, "i8"),
    (Primitive::I16, "i16"),
    (Primitive::I32, "i32"),
    (Primitive::I64, "i64"),
    (Primitive::I128, "i128"),
    (Primitive::Isize, "isize"),
    (Primitive::U8, "u8"),
    (Primitive::U16, "u16"),
    (Primitive::U32, "u32"),
    (Primitive::U64, "u64"),
    (Primitive::U128, "u128"),
    (Primitive::Usize, "usize"),
    (Primitive::F32, "f32"),
    (Primitive::F64, "f64"),
    (Primitive::Bool, "bool"),
    (Primitive::Char, "char"),
];

fn word_for<T: PartialEq>(table: &[(T, &'static str)], wanted: &T) -> Option<&'static str> {
    table
        .iter()
        .find(|(own, _)| own == wanted)
        .map(|(_, word)| *word)
}

fn meaning_of<T: Copy>(table: &[(T, &str)], word: &str) -> Option<T> {
    table
        .iter()
        .find(|(_, own)| *own == word)
        .map(|(meaning, _)| *meaning)
}

/// Names a type as documents do, since Rust's own name for it may change with the compiler.
pub(super) fn type_label(model: &Model) -> String {
    label(model, MAX_TYPE_NAME_LEVELS)
}

fn label(model: &Model, levels: usize) -> String {
    let inner = |model: &Model| {
        levels
            .checked_sub(1)
            .map_or("_".into(), |levels| label(model, levels))
    };
    match model.visible().structure() {
        Structure::Leaf(leaf) => word_for(&PRIMITIVES, &leaf.primitive())
            .unwrap_or("text")
            .into(),
        Structure::Optional(wrapper) | Structure::Pointer(wrapper) => {
            format!("{}?", inner(wrapper.inner()))
        }
        Structure::List(list) => format!("[{}]", inner(list.element())),
        Structure::Map(set) if set.is_set() => format!("#[{}]", inner(set.key())),
        Structure::Map(map) => format!("[{}: {}]", inner(map.key()), inner(map.value())),
        Structure::Bean(tuple) if tuple.name().is_empty() => {
            let parts: Vec<_> = tuple
                .stored()
                .iter()
                .map(|part| inner(part.model()))
                .collect();
            format!("({})", parts.join(", "))
        }
        Structure::Bean(meta) => meta.name().to_string(),
        Structure::Dynamic(_) => ANY_TYPE.into(),
    }
}

macro_rules! modeled {
    ($type:ty, $model:expr) => {
        impl Modeled for $type {
            $crate::no_steps!();

            fn model() -> &'static Model {
                static MODEL: &Model = $model;
                MODEL
            }
        }
    };
}

macro_rules! bean {
    ($type:ident, $name:literal; $($index:literal $property:literal $field:ident: $of:ty, $flags:ident;)*) => {
        impl Fields for $type {
            const __MODEL: &'static Model = {
                let spec = BeanSpec {
                    name: $name,
                    names: &[$($property),*],
                    model: Some(Self::model),
                    construct: Some(|out, fill| {
                        $(let mut $field = None::<$of>;)*
                        fill(&mut [$(&mut $field),*]);
                        $(let Some($field) = $field else { return };)*
                        put(out, Self { $($field),* });
                    }),
                    clone: Some(|value, slot| {
                        put(slot, cast::<Self>(value).clone());
                        true
                    }),
                    ..BeanSpec::PLAIN
                };
                let properties: &[_] = const {
                    &[$(field::<Self>($index, $property, "", <$of>::model, &PropertySpec {
                        flags: Flags::$flags,
                        ..PropertySpec::PLAIN
                    })),*]
                };
                &{ bean_model::<Self>(meta_bean(spec, properties, properties.len())) }
            };

            fn __field(&self, index: usize) -> Option<&dyn Any> {
                match index {
                    $($index => Some(&self.$field),)*
                    _ => None,
                }
            }

            fn __field_mut(&mut self, index: usize) -> Option<&mut dyn Any> {
                match index {
                    $($index => Some(&mut self.$field),)*
                    _ => None,
                }
            }
        }

        modeled!($type, <$type>::__MODEL);
    };
}

modeled!(Format, &self::format::MODEL);
modeled!(Op, &as_string_model::<Op>());
modeled!(LoggedKind, &as_string_model::<LoggedKind>());
modeled!(Trail, &as_string_model::<Trail>());
modeled!(Literal, &as_string_model::<Literal>());

bean!(Patch, "Patch";
    0 "format" format: Format, NONE;
    1 "type" target: String, NONE;
    2 "changes" edits: Vec<Edit>, NONE;
);

// Any of these may hold a secret, and `display` cannot tell which does.
bean!(Edit, "PatchChange";
    0 "op" op: Op, NONE;
    1 "path" trail: Trail, SECRET;
    2 "old" old: Option<Literal>, SECRET;
    3 "new" new: Option<Literal>, SECRET;
);

bean!(LogEntry, "LogEntry";
    0 "path" path: Path, NONE;
    1 "kind" kind: LoggedKind, NONE;
    2 "left" left: Value, NONE;
    3 "right" right: Value, NONE;
);
