//! The schemas of leaves, as values and as keys.

use alloc::vec::Vec;

use beans_core::__private::formats::{Clock, Gate, Primitive, Scalar, Structure, Style};

use super::audience::Audience;
use super::objects::closed_object;
use super::{object, of_type};
use crate::integration::meaning::Meaning;
use crate::{Model, Modeled, Result, Value};

pub(super) fn schema(model: &Model, primitive: Primitive, audience: Audience) -> Result<Value> {
    if let Some((least, most)) = limits(primitive) {
        let name = if primitive.is_integer() {
            "integer"
        } else {
            "number"
        };
        let mut schema = object([("type", name.into()), ("minimum", least), ("maximum", most)])?;
        let zero = Gate::trusting().make_owned(model, |target| target.scalar(&Scalar::U8(0)));
        if zero.is_err() {
            schema.insert("not", object([("const", 0.into())])?)?;
        }
        return Ok(schema);
    }
    if let Some(clock) = Clock::of(model) {
        let part = self::schema(u64::model(), Primitive::U64, audience)?;
        let names = clock.names();
        let required = names.into_iter().filter(|_| audience.is_whole()).collect();
        return closed_object(names.map(|name| (name, part.clone())).into(), required);
    }
    let format = match (primitive, Meaning::of(model)) {
        (Primitive::Bool, _) => return of_type("boolean"),
        (Primitive::F64, _) => return of_type("number"),
        (Primitive::Char, _) => return one_char(),
        (_, Some(Meaning::Instant)) => "date-time",
        (_, Some(Meaning::Day)) => "date",
        (_, Some(Meaning::Uuid)) => "uuid",
        _ => return of_type("string"),
    };
    object([("type", "string".into()), ("format", format.into())])
}

fn one_char() -> Result<Value> {
    object([
        ("type", "string".into()),
        ("minLength", 1.into()),
        ("maxLength", 1.into()),
    ])
}

fn limits(primitive: Primitive) -> Option<(Value, Value)> {
    macro_rules! limits {
        ($($variant:ident $type:ty),*) => {
            match primitive {
                $(Primitive::$variant => Some((<$type>::MIN.into(), <$type>::MAX.into())),)*
                _ => None,
            }
        };
    }
    limits!(I8 i8, I16 i16, I32 i32, I64 i64, I128 i128, Isize isize,
        U8 u8, U16 u16, U32 u32, U64 u64, U128 u128, Usize usize, F32 f32)
}

/// What the keys of an object look like, unless any text will do.
pub(super) fn key_names(key: &Model) -> Result<Option<Value>> {
    let names = match super::rules::innermost(key).structure() {
        Structure::Leaf(leaf) => match leaf.primitive() {
            Primitive::Bool => alloc::vec!["true", "false"],
            Primitive::Char => return one_char().map(Some),
            primitive if primitive.is_integer() => {
                let is_signed = limits(primitive).is_some_and(|(least, _)| least < 0.into());
                let pattern = if is_signed {
                    "^[+-]?[0-9]+$"
                } else {
                    "^[+]?[0-9]+$"
                };
                return object([("pattern", pattern.into())]).map(Some);
            }
            _ => return Ok(None),
        },
        Structure::Bean(meta)
            if meta.style() == Style::Enum
                && !meta.form().spec.is_reshaped
                && !meta.variants().any(|variant| variant.form().spec.is_other) =>
        {
            let units = meta
                .variants()
                .filter(|variant| variant.style() == Style::Unit);
            units.flat_map(super::beans::names).collect::<Vec<_>>()
        }
        _ => return Ok(None),
    };
    object([("enum", Value::from_iter(names))]).map(Some)
}
