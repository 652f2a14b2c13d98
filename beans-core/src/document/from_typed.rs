//! Turns any modeled value into a `Value`.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::ToString;
use alloc::vec::Vec;

use super::members::Member;
use super::outline::{Object, Outline};
use crate::Modeled;
use crate::error::{Error, Result};
use crate::model::{
    BeanView, Flags, Header, ListView, MapView, MetaProperty, ModelRef, Readable, Ref, Scalar,
    Shape, Style, View,
};
use crate::value::{Data, Row, Table, Value};

impl Value {
    /// A copy of any modeled value. Its properties stay `id`, `ignore` or `secret` where they were;
    /// comparators, checks and skipped fields do not carry over, and a leaf such as a date becomes
    /// its text. A bean whose document has a shape of its own, as with `flatten` or `tag`, becomes
    /// that document.
    ///
    /// ```
    /// let value = beans::Value::of(&(4..9));
    /// assert_eq!(value.to_string(), "Range { start: 4, end: 9 }");
    /// ```
    pub fn of<T: Readable + ?Sized>(value: &T) -> Self {
        value.__view().to_document()
    }
}

impl Ref<'_> {
    /// An owned copy, as [`Value::of`] makes.
    pub fn to_value(&self) -> Value {
        self.view().to_document()
    }
}

/// Which beans become their documents.
#[derive(Clone, Copy, PartialEq)]
enum LaidOut {
    None,
    Reshaped,
    All,
}

impl View<'_> {
    /// A copy that has the Rust structure, and every property whether or not it is written.
    pub fn to_value(self) -> Value {
        LaidOut::None.lossy(self)
    }

    /// See [`Value::of`].
    pub fn to_document(self) -> Value {
        LaidOut::Reshaped.lossy(self)
    }

    /// Its document, in which no bean knows of a type.
    pub fn to_plain(self) -> Result<Value> {
        LaidOut::All.value(self)
    }
}

impl Outline<'_> {
    /// The document for it, as [`Value::of`] makes it.
    pub fn to_document(&self) -> Value {
        LaidOut::Reshaped
            .outline(self)
            .unwrap_or_else(|why| Value::unwritten(&why))
    }

    /// The document for it, in which no bean knows of a type.
    pub fn to_plain(&self) -> Result<Value> {
        LaidOut::All.outline(self)
    }
}

impl Value {
    /// A handle that owns it.
    #[doc(hidden)]
    pub fn into_ref<'a>(self) -> Ref<'a> {
        Ref::computed(Box::new(self), ModelRef::Static(Self::model))
    }

    /// Whether [`View::to_plain`] would give the same.
    pub(crate) fn is_plain(&self) -> bool {
        match &self.data {
            Data::Null | Data::Leaf(_) => true,
            Data::Some(inner) => inner.is_plain(),
            Data::List(elements) => elements.iter().all(Self::is_plain),
            Data::Set(table) => table.rows().all(|row| row.key.is_plain()),
            _ => {
                self.is_object()
                    && self
                        .entries()
                        .all(|(key, value)| key.is_plain() && value.is_plain())
            }
        }
    }

    /// Whether it is a map, or a bean whose document is just its rows.
    pub(crate) fn is_object(&self) -> bool {
        match &self.data {
            Data::Bean(bean) => {
                bean.0.style == Style::Named && bean.0.variant.is_none() && bean.0.version == 1
            }
            data => matches!(data, Data::Map(_)),
        }
    }

    /// Stands for what could not be written. It shows why, and every writer refuses it.
    pub(crate) fn unwritten(why: &Error) -> Self {
        Self::leaf(Scalar::Lossy(why.to_string().into()))
    }
}

impl LaidOut {
    fn lossy(self, view: View<'_>) -> Value {
        self.value(view)
            .unwrap_or_else(|why| Value::unwritten(&why))
    }

    fn value(self, view: View<'_>) -> Result<Value> {
        if let Some(value) = view.downcast::<Value>(View::unwrapped)
            && (self != Self::All || value.table().is_none() && value.is_plain())
        {
            return Ok(value.clone());
        }
        match view.shape() {
            Shape::None => Ok(Value::null()),
            Shape::Some(inner) => self.value(inner).map(Value::some),
            Shape::Leaf(leaf) => Ok(Value::leaf(leaf.scalar())),
            Shape::List(list) => self.list(list),
            Shape::Map(map) => self.map(map),
            Shape::Bean(bean) => self.bean(bean),
        }
    }

    // These recurse, and a loop takes far less of a debug build's stack than `collect` does.
    fn list(self, list: ListView<'_>) -> Result<Value> {
        let mut elements = Vec::with_capacity(list.len());
        for element in list.to_vec() {
            elements.push(self.value(element)?);
        }
        Ok(Data::List(elements).into())
    }

    fn map(self, map: MapView<'_>) -> Result<Value> {
        let mut rows = Vec::with_capacity(map.len());
        for (key, value) in map.to_vec() {
            rows.push(Row::new(
                self.value(key)?,
                if map.is_set() {
                    Value::null()
                } else {
                    self.value(value)?
                },
            ));
        }
        Ok(Value::from(if map.is_set() {
            Data::Set
        } else {
            Data::Map
        }(Box::new(Table::new(rows)))))
    }

    fn bean(self, bean: BeanView<'_>) -> Result<Value> {
        let is_reshaped = bean.form().spec.is_reshaped || bean.active_spec().is_reshaped;
        match self {
            Self::Reshaped if is_reshaped => Ok(Outline::of(bean).to_document()),
            Self::All => self.outline(&Outline::of(bean)),
            _ => self.structure(bean),
        }
    }

    fn outline(self, outline: &Outline<'_>) -> Result<Value> {
        match *outline {
            Outline::Object(object) => self.object(object),
            Outline::Positions(bean) => self.positions(bean),
            _ => self
                .member(outline)
                .map(|value| self.guarded(value, is_secret(outline))),
        }
    }

    fn member(self, outline: &Outline<'_>) -> Result<Value> {
        match *outline {
            Outline::Null => Ok(Value::null()),
            Outline::Name(name) => Ok(name.into()),
            Outline::Version(version) => Ok(version.into()),
            Outline::Property(bean, index) => self.value(bean.get(index).view()),
            Outline::Part(ref part) => self.value(part.view()),
            Outline::Adapted(adapted) => adapted.to_value(),
            Outline::Object(_) | Outline::Positions(_) => self.outline(outline),
        }
    }

    fn positions(self, bean: BeanView<'_>) -> Result<Value> {
        let mut elements = Vec::new();
        for part in Outline::positions(bean) {
            elements.push(self.outline(&part)?);
        }
        Ok(Data::List(elements).into())
    }

    fn object(self, object: Object<'_>) -> Result<Value> {
        let mut rows = Vec::new();
        for member in &object.to_vec(false)? {
            self.member(&member.value)
                .map(|value| rows.push(row(member, value)))?;
        }
        Ok(Value::object(Table::new(rows)))
    }

    /// A secret that is no member has no row to say so. A newtype gives it one, and no document shows that.
    fn guarded(self, value: Value, is_secret: bool) -> Value {
        if !is_secret || self == Self::All {
            return value;
        }
        let row = Row {
            key: "0".into(),
            value,
            flags: Flags::SECRET,
        };
        let header = Header {
            style: Style::Newtype,
            ..Header::OBJECT
        };
        Data::Bean(Box::new((header, Table::new(alloc::vec![row])))).into()
    }

    fn structure(self, bean: BeanView<'_>) -> Result<Value> {
        let mut values = Vec::with_capacity(bean.len());
        for index in 0..bean.len() {
            values.push(self.value(bean.get(index).view())?);
        }
        Ok(typed_bean(bean, values))
    }
}

fn is_secret(outline: &Outline<'_>) -> bool {
    match *outline {
        Outline::Property(bean, index) => bean.flags(index).has(Flags::SECRET),
        Outline::Adapted(adapted) => adapted.holds_secret(),
        _ => false,
    }
}

fn row(member: &Member<'_>, value: Value) -> Row {
    let secret = if is_secret(&member.value) {
        Flags::SECRET
    } else {
        Flags::NONE
    };
    Row {
        key: Value::from(&*member.key),
        value,
        flags: member.flags.union(secret),
    }
}

fn typed_bean(bean: BeanView<'_>, values: Vec<Value>) -> Value {
    let BeanView::Typed { meta, active, .. } = bean else {
        unreachable!("a `Value` has been cloned")
    };
    let row = |(property, value): (&MetaProperty, Value)| Row {
        key: Data::Leaf(Scalar::Text(Cow::Borrowed(property.name))).into(),
        value,
        flags: property.flags,
    };
    let rows = active.stored().iter().zip(values).map(row).collect();
    let header = Header {
        style: active.style(),
        variant: (meta.style() == Style::Enum)
            .then(|| (active.name().into(), active.spec.position)),
        version: meta.version(),
        declared: true,
    };
    let name = Some(meta.name()).filter(|name| !name.is_empty());
    Value::from(Data::Bean(Box::new((header, Table::new(rows))))).named(name.map(Cow::Borrowed))
}
