//! Turns a `Value` into any modeled type, through its checks.
//!
//! A `Value` that was read from a document has that format's idea of the shapes: a map may be a
//! bean, a tuple a list, a number text. Each is taken wherever it can mean only one thing.

mod beans;
mod clock;
mod cow;
mod source;
mod type_names;

pub use clock::Clock;
pub(super) use source::ValueSource;
pub use type_names::{names_inner_bean, type_of_variant, variant_for_leaf, variant_for_type};

use super::read::{Reading, Token, may_be};
use crate::Modeled;
use crate::build::{Gate, Target};
use crate::error::{Error, Result};
use crate::limits::MAX_WRAPPERS;
use crate::model::{Header, MetaBean, Scalar, Structure, View};
use crate::value::{Data, Value};
use cow::CowValue;

impl Value {
    /// Converts to any modeled type. Text is parsed where the type needs it, an older version is
    /// migrated, and every check runs.
    ///
    /// # Errors
    ///
    /// `TypeMismatch` or `Conversion` for a part that does not fit, `UnknownProperty`, and `Invalid`
    /// with every missing property and failed check.
    ///
    /// ```
    /// let texts = beans::Value::from_iter(["7", "9"]);
    /// assert_eq!(texts.to::<Vec<u8>>()?, [7, 9]);
    /// # Ok::<(), beans::Error>(())
    /// ```
    pub fn to<T: Modeled>(&self) -> Result<T> {
        Gate::new().make(T::model(), |target| {
            target.document(self, &mut Reading::default())
        })
    }

    /// Whether it is an [empty element](Self::empty_element), or blank text with the same mark.
    #[doc(hidden)]
    pub fn is_blank(&self) -> bool {
        let is_blank_text = || self.as_str().is_some_and(|text| text.trim().is_empty());
        self.is_empty_element() || (self.name() == Some("") && is_blank_text())
    }

    fn is_empty_element(&self) -> bool {
        self.name() == Some("") && self.as_list().is_some_and(<[Self]>::is_empty)
    }

    fn header(&self) -> Option<&Header> {
        match &self.data {
            Data::Bean(bean) => Some(&bean.0),
            _ => None,
        }
    }

    /// Whether it was made from the struct or enum `meta`, or a document names that type.
    fn is_a(&self, meta: &MetaBean) -> bool {
        self.type_name().is_some_and(|name| meta.is_called(name))
    }
}

impl Target<'_> {
    /// Converts a `Value` that has the Rust structure, as [`View::to_value`] gives it.
    pub fn value(self, value: &Value) -> Result<()> {
        self.document(value, &mut Reading::structure())
    }

    /// As [`value`](Self::value), with no copy for `migrate`.
    pub fn own_value(self, value: Value) -> Result<()> {
        self.own_document(value, &mut Reading::structure())
    }

    /// Converts a `Value`, as [`Value::to`] does.
    pub fn document(self, value: &Value, reading: &mut Reading) -> Result<()> {
        self.convert(CowValue::Borrowed(value), reading)
    }

    /// As [`document`](Self::document), with no copy for `migrate`.
    pub fn own_document(self, mut value: Value, reading: &mut Reading) -> Result<()> {
        self.convert(CowValue::Owned(&mut value), reading)
    }

    /// Makes the key of a map from that of an object's member.
    pub fn key(mut self, text: &str) -> Result<()> {
        if super::CommonLeaf::Text(text).put(self.reborrow()).is_ok() {
            return Ok(());
        }
        let mut inward =
            core::iter::successors(Some(self.model), |model| model.wrapped()).take(MAX_WRAPPERS);
        let is_declared = |model: &crate::Model| match model.structure() {
            Structure::Bean(meta) => meta.form.spec.is_declared,
            _ => false,
        };
        match inward.any(is_declared) {
            true => self.own_document(text.into(), &mut Reading::default()),
            false => self.text(text),
        }
    }

    fn convert(mut self, mut value: CowValue<'_>, reading: &mut Reading) -> Result<()> {
        if let Some(converts) = value.dialect.and_then(|dialect| dialect.converts)
            && let Some(converted) = converts(self.reborrow(), &value)
        {
            return converted;
        }
        match (self.structure(), &value.data) {
            (Structure::Optional(_), Data::Null) => self.none(),
            (Structure::Optional(_), Data::Some(_)) => {
                self.inner(|target| target.convert(value.part(0), reading))
            }
            (Structure::Optional(_) | Structure::Pointer(_), _) => {
                self.inner(|target| target.convert(value, reading))
            }
            (Structure::Bean(meta), _) => self.versioned(meta, value, reading),
            (Structure::List(_), Data::List(elements)) => self
                .list_of(0..elements.len(), |target, index| {
                    target.convert(value.part(index), reading)
                }),
            _ => self.convert_other(value, reading),
        }
    }

    /// Apart from [`convert`](Self::convert), so that its locals are not on the stack at every level.
    fn convert_other(self, value: CowValue<'_>, reading: &mut Reading) -> Result<()> {
        match (self.structure(), &value.data) {
            (Structure::Dynamic(_), _) => {
                self.put(value.change(core::mem::take));
                Ok(())
            }
            _ if reading.is_exact && !may_be(self.model, Token::of(&value), 0) => {
                Err(self.unfit(&value))
            }
            (Structure::List(_), Data::Set(table)) => self.list_of(table.rows(), |target, row| {
                target.document(&row.key, reading)
            }),
            (Structure::List(_), _) if value.is_blank() => self.list(|_| Ok(false)),
            (Structure::Map(_), _) if value.is_blank() => self.map(|_| Ok(false)),
            (Structure::Map(map), _) => self.map_from(map.is_set(), value, reading),
            _ => self.leaf_from(&value, reading),
        }
    }

    fn leaf_from(self, value: &Value, reading: &Reading) -> Result<()> {
        match &value.data {
            Data::Leaf(Scalar::Text(text)) => match value.dialect {
                Some(dialect) => (dialect.text)(self, text),
                None if reading.is_exact => self.text(text),
                None => self.padded_text(text),
            },
            Data::Leaf(scalar) => self.scalar(scalar),
            _ if value.is_empty_element() => self.text(""),
            Data::Null => self.none(),
            Data::Bean(_) if let Some(clock) = Clock::of(self.model) => clock.fill(self, value),
            _ => Err(self.unfit(value)),
        }
    }

    fn unfit(&self, value: &Value) -> Error {
        self.mismatch(View::of(value).describe())
    }

    fn map_from(self, is_set: bool, mut value: CowValue<'_>, reading: &mut Reading) -> Result<()> {
        let is_pair = |pair: &Value| matches!(pair.as_list(), Some([_, _]));
        let mut places = 0..match (&value.data, value.table()) {
            (Data::Set(table), _) if is_set => {
                let members = table.rows().map(|row| (&row.key, &row.key));
                return self.map_of(members, |target, member| target.document(member, reading));
            }
            (Data::List(elements), _) if is_set || elements.iter().all(is_pair) => elements.len(),
            (_, Some(table)) if !is_set => table.len(),
            _ => return Err(self.unfit(&value)),
        };
        self.map(|entry| {
            let Some(index) = places.next() else {
                return Ok(false);
            };
            if let Some(table) = value.table() {
                let key = &table[index].key;
                match key.as_str().filter(|_| reading.is_exact) {
                    Some(text) => entry.key().key(text)?,
                    None => entry.key().document(key, reading)?,
                }
                entry.value().convert(value.part(index), reading)?;
            } else if is_set {
                entry.key().convert(value.part(index), reading)?;
            } else {
                entry.key().convert(value.part(index).part(0), reading)?;
                entry.value().convert(value.part(index).part(1), reading)?;
            }
            Ok(true)
        })
    }
}
