//! The owned, dynamic value.

mod dialect;
mod gaps;
mod model;
mod table;

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};

pub use dialect::Dialect;
pub use table::{Row, Table};

use crate::build::{Gate, Target};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Header, Model, Scalar, View};
use crate::ops::Comparison;

/// An owned tree of any shape: null, a leaf, a list, a set, a map or a bean. It keeps type names
/// and the order of properties.
///
/// It is [`Modeled`](crate::Modeled), so paths, operations, diffs and formats all work on it, and
/// it can be a field's type. Setting a property that it does not have adds the property.
///
/// ```
/// use beans::{Value, prelude::*};
///
/// #[derive(Bean)]
/// struct Point {
///     x: i32,
///     y: i32,
/// }
///
/// let mut value = Value::bean("Point");
/// value.insert("x", 1)?;
/// beans::set(&mut value, "y", 2)?;
/// let point: Point = value.to()?;
/// assert_eq!(Value::of(&point), value);
/// # Ok::<(), beans::Error>(())
/// ```
#[derive(Default)]
pub struct Value {
    /// Its type name, or its spelling where the dialect keeps that.
    label: Option<Cow<'static, str>>,
    pub(crate) data: Data,
    /// That of the format which it was read from.
    pub(crate) dialect: Option<&'static Dialect>,
}

/// By hand, since a derived `clone` is copied into each of the compiler's units.
impl Clone for Value {
    fn clone(&self) -> Self {
        Self {
            label: self.label.clone(),
            data: self.data.clone(),
            dialect: self.dialect,
        }
    }
}

/// What a `Value` holds.
#[derive(Clone, Default)]
pub enum Data {
    /// `None`.
    #[default]
    Null,
    /// `Some` around `Null` or another `Some`. Any other `Some` is just what it holds.
    Some(Box<Value>),
    /// A leaf. Text is owned, so that it can be lent as a `String`.
    Leaf(Scalar<'static>),
    /// A list.
    List(Vec<Value>),
    /// A set. The values of its rows are null.
    Set(Box<Table>),
    /// A map.
    Map(Box<Table>),
    /// A bean. The keys of its rows are text.
    Bean(Box<(Header, Table)>),
}

impl Value {
    /// The deepest that `set` and [`insert`](Self::insert) nest a value. A later release may allow
    /// more.
    pub const MAX_DEPTH: usize = crate::limits::MAX_DEPTH;

    /// The absent value, which is also the default.
    pub const fn null() -> Self {
        Self {
            label: None,
            data: Data::Null,
            dialect: None,
        }
    }

    /// A bean with no properties yet. The type's name may be empty.
    pub fn bean(type_name: impl Into<String>) -> Self {
        let name = Some(type_name.into()).filter(|name| !name.is_empty());
        Self {
            label: name.map(Cow::Owned),
            ..Self::object(Table::default())
        }
    }

    /// The same value under a type name.
    #[doc(hidden)]
    pub fn named(self, name: Option<Cow<'static, str>>) -> Self {
        Self {
            label: name,
            ..self.unspelt()
        }
    }

    #[doc(hidden)]
    pub fn data(&self) -> &Data {
        &self.data
    }

    #[doc(hidden)]
    pub fn into_data(self) -> Data {
        self.data
    }

    /// A document's object: a bean with no name. The keys of `table` are text.
    #[doc(hidden)]
    pub fn object(table: Table) -> Self {
        Data::Bean(Box::new((Header::OBJECT, table))).into()
    }

    /// `Some` around `held`, which shows only if that is absent.
    #[doc(hidden)]
    pub fn some(held: Self) -> Self {
        match held.data {
            Data::Null | Data::Some(_) => Data::Some(Box::new(held)).into(),
            _ => held,
        }
    }

    /// The leaf that `fill` makes as the type of `model`.
    #[doc(hidden)]
    pub fn made_as(model: &Model, fill: impl FnOnce(Target<'_>) -> Result<()>) -> Result<Self> {
        let made = Gate::new().make_owned(model, fill)?;
        Ok(View::in_slot(&*made, model).map_or_else(Self::null, View::to_value))
    }

    /// The name of its type, if it is a named bean or a document gave one.
    pub fn type_name(&self) -> Option<&str> {
        self.name().filter(|name| !name.is_empty())
    }

    /// Whether it is the absent value.
    pub fn is_null(&self) -> bool {
        matches!(self.data, Data::Null)
    }

    /// The text, if it is text. Every leaf of an XML document that names no type is.
    pub fn as_str(&self) -> Option<&str> {
        match &self.data {
            Data::Leaf(Scalar::Text(text)) => Some(text),
            _ => None,
        }
    }

    /// The elements, if it is a list.
    pub fn as_list(&self) -> Option<&[Value]> {
        match &self.data {
            Data::List(elements) => Some(elements),
            _ => None,
        }
    }

    /// The elements, if it is a list.
    pub fn as_list_mut(&mut self) -> Option<&mut Vec<Value>> {
        match &mut self.data {
            Data::List(elements) => Some(elements),
            _ => None,
        }
    }

    /// A bean's properties or a map's entries, in order. Anything else has none.
    pub fn entries(&self) -> impl Iterator<Item = (&Value, &Value)> {
        self.table()
            .into_iter()
            .flat_map(Table::rows)
            .map(|row| (&row.key, &row.value))
    }

    /// A bean's property, or a map's value under a text key.
    pub fn get(&self, name: &str) -> Option<&Value> {
        let table = self.table()?;
        Some(&table[table.position_of_text(name)?].value)
    }

    /// A bean's property, or a map's value under a text key.
    pub fn get_mut(&mut self, name: &str) -> Option<&mut Value> {
        let table = self.table_mut()?;
        table.value_mut(table.position_of_text(name)?)
    }

    /// Sets a bean's property or a map's entry, and gives the value that it had.
    ///
    /// # Errors
    ///
    /// `TypeMismatch` if this is neither a bean nor a map, and `Limit` past
    /// [`MAX_DEPTH`](Self::MAX_DEPTH).
    ///
    /// ```
    /// let mut point = beans::Value::bean("Point");
    /// point.insert("x", 1)?;
    /// assert_eq!(point.insert("x", 2)?, Some(1.into()));
    /// assert_eq!(point.get("x"), Some(&2.into()));
    /// # Ok::<(), beans::Error>(())
    /// ```
    pub fn insert(&mut self, name: &str, value: impl Into<Value>) -> Result<Option<Value>> {
        let value = value.into();
        check_depth(&value, 1)?;
        if let Some(old) = self.get_mut(name) {
            return Ok(Some(core::mem::replace(old, value)));
        }
        match self.table_mut() {
            Some(table) => table.push(Row::new(name.into(), value)),
            None => {
                return Err(Error::expected(
                    ErrorKind::TypeMismatch,
                    "a bean or a map",
                    View::of(self).describe(),
                ));
            }
        }
        Ok(None)
    }

    /// Takes out a bean's property or a map's entry. The others keep their order.
    pub fn remove(&mut self, name: &str) -> Option<Value> {
        let table = self.table_mut()?;
        Some(table.remove(table.position_of_text(name)?))
    }

    #[doc(hidden)]
    pub fn leaf(scalar: Scalar<'_>) -> Self {
        Data::Leaf(scalar.into_owned()).into()
    }

    /// What a format writes alike for an empty list, map, bean or text. It shows as the empty list,
    /// and converts to any of them. Its mark, the empty name, is part of the stored form.
    #[doc(hidden)]
    pub fn empty_element() -> Self {
        Self::from(Data::List(Vec::new())).named(Some(Cow::Borrowed("")))
    }

    /// The number, if it is a whole one that a `T` holds.
    pub(crate) fn whole_number<T: TryFrom<i128> + TryFrom<u128>>(&self) -> Option<T> {
        match &self.data {
            Data::Leaf(scalar) => scalar.integer()?.fit(),
            _ => None,
        }
    }

    /// The rows of a bean or a map.
    pub(crate) fn table(&self) -> Option<&Table> {
        match &self.data {
            Data::Map(table) => Some(table),
            Data::Bean(bean) => Some(&bean.1),
            _ => None,
        }
    }

    pub(crate) fn table_mut(&mut self) -> Option<&mut Table> {
        match &mut self.data {
            Data::Map(table) => Some(table),
            Data::Bean(bean) => Some(&mut bean.1),
            _ => None,
        }
    }

    /// Parses text as the kind of leaf that this is, so that `set_str` keeps a number a number.
    pub(crate) fn parsed_alike(&self, text: &str) -> Result<Self> {
        let Data::Leaf(old) = &self.data else {
            return Ok(text.into());
        };
        let Some(model) = crate::impls::model_of_primitive(old.primitive()) else {
            return Ok(text.into());
        };
        Ok(Self {
            data: Self::made_as(model, |target| target.text(text))?.data,
            ..self.clone().unspelt()
        })
    }
}

/// Refuses a value that would reach past the limit from `depth` levels down.
pub(crate) fn check_depth(value: &Value, depth: usize) -> Result<()> {
    if depth > Value::MAX_DEPTH {
        let message = format_args!("a `Value` may be nested at most {} deep", Value::MAX_DEPTH);
        return Err(Error::new(ErrorKind::Limit, message));
    }
    let deeper = |part| check_depth(part, depth + 1);
    let table = match &value.data {
        Data::Null | Data::Leaf(_) => return Ok(()),
        Data::Some(inner) => return deeper(inner),
        Data::List(elements) => return elements.iter().try_for_each(deeper),
        Data::Set(table) | Data::Map(table) => table,
        Data::Bean(bean) => &bean.1,
    };
    table
        .rows()
        .flat_map(|row| [&row.key, &row.value])
        .try_for_each(deeper)
}

#[doc(hidden)]
impl From<Data> for Value {
    fn from(data: Data) -> Self {
        Self {
            data,
            ..Self::null()
        }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        String::from(text).into()
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Data::Leaf(Scalar::Text(text.into())).into()
    }
}

macro_rules! from_primitive {
    ($($type:ty),*) => {$(
        impl From<$type> for Value {
            fn from(value: $type) -> Self {
                Self::of(&value)
            }
        }
    )*};
}

from_primitive!(
    bool, char, f32, f64, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize
);

/// A list.
impl<V: Into<Value>> FromIterator<V> for Value {
    fn from_iter<I: IntoIterator<Item = V>>(elements: I) -> Self {
        Data::List(elements.into_iter().map(Into::into).collect()).into()
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (&self.data, &other.data) {
            (Data::Leaf(a), Data::Leaf(b)) => a.compare(b).is_eq(),
            _ => View::of(self).equal(View::of(other)),
        }
    }
}

impl Eq for Value {}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// As [`compare`](crate::compare), except that properties and variants go by their names. A bean
/// from a document has no definition order, so only this order is total over all values.
impl Ord for Value {
    fn cmp(&self, other: &Self) -> Ordering {
        Comparison::by_name().values(self, other)
    }
}

impl<'a> Comparison<'a> {
    #[inline]
    fn values(&mut self, a: &'a Value, b: &'a Value) -> Ordering {
        match (&a.data, &b.data) {
            (Data::Leaf(a), Data::Leaf(b)) => a.compare(b),
            _ => self.views(View::of(a), View::of(b)),
        }
    }
}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(View::of(self).hash());
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&View::of(self), f)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&View::of(self), f)
    }
}
