//! Turns any modeled value into a `Value`.

use alloc::borrow::Cow;
use alloc::boxed::Box;

use super::{Data, Row, Table, Value};
use crate::model::{BeanView, Header, MetaBean, Readable, Ref, Scalar, Shape, Style, View};

impl Value {
    /// A copy of any modeled value. Its properties stay `id`, `ignore` or `secret` where they were;
    /// comparators, checks and skipped fields do not carry over, and a leaf such as a date becomes
    /// its text.
    ///
    /// ```
    /// let value = beans::Value::of(&(4..9));
    /// assert_eq!(value.to_string(), "Range { start: 4, end: 9 }");
    /// ```
    pub fn of<T: Readable + ?Sized>(value: &T) -> Self {
        value.__view().to_value()
    }
}

impl Ref<'_> {
    /// An owned copy, as [`Value::of`] makes.
    pub fn to_value(&self) -> Value {
        self.view().to_value()
    }
}

impl View<'_> {
    /// See [`Value::of`].
    pub fn to_value(self) -> Value {
        if let Some(value) = self.downcast::<Value>(View::unwrapped) {
            return value.clone();
        }
        match self.shape() {
            Shape::None => Value::null(),
            Shape::Some(inner) => Value::some(inner.to_value()),
            Shape::Leaf(leaf) => Value::leaf(leaf.scalar()),
            Shape::List(list) => list.to_vec().into_iter().map(View::to_value).collect(),
            Shape::Map(map) => {
                let row = |(key, value): (View<'_>, View<'_>)| {
                    let value = (!map.is_set()).then(|| value.to_value());
                    Row::new(key.to_value(), value.unwrap_or_default())
                };
                let table = Box::new(Table::new(map.to_vec().into_iter().map(row).collect()));
                Value::from(if map.is_set() { Data::Set } else { Data::Map }(table))
            }
            Shape::Bean(bean @ BeanView::Typed { meta, active, .. }) => {
                typed_bean(bean, meta, active)
            }
            Shape::Bean(BeanView::Dynamic(_)) => unreachable!("a `Value` has been cloned above"),
        }
    }
}

fn typed_bean(bean: BeanView<'_>, meta: &MetaBean, active: &MetaBean) -> Value {
    let rows = active
        .stored()
        .iter()
        .enumerate()
        .map(|(index, property)| Row {
            key: Data::Leaf(Scalar::Text(Cow::Borrowed(property.name))).into(),
            value: bean.get(index).to_value(),
            flags: property.flags,
        });
    let header = Header {
        style: active.style(),
        variant: (meta.style() == Style::Enum)
            .then(|| (active.name().into(), active.spec.position)),
        version: meta.version(),
        declared: true,
    };
    Value {
        name: Some(meta.name())
            .filter(|name| !name.is_empty())
            .map(Cow::Borrowed),
        data: Data::Bean(Box::new((header, Table::new(rows.collect())))),
        dialect: None,
    }
}
