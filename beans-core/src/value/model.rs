//! Lets the model see a `Value` as whatever it holds.

use alloc::string::String;
use alloc::vec::Vec;
use core::any::Any;

use super::{Data, Row, Table, Value};
use crate::Modeled;
use crate::error::{Error, ErrorKind, Result};
use crate::model::{
    BeanView, Dynamic, Flags, Header, Leaf, LeafOps, LeafView, Leaving, Map, MapOps, MapView,
    Model, ModelRef, Modify, NextEntry, Order, Owned, Pair, Primitive, Record, Removed, Scalar,
    Shape, Shared, Slot, Structure, View, ViewMut, cast, cast_mut, put, reunited, take,
};

impl Modeled for Value {
    crate::no_steps!();

    #[inline]
    fn model() -> &'static Model {
        static MODEL: Model = Model::new::<Value>(
            Structure::Dynamic(Dynamic {
                shape,
                contents,
                part,
                parts,
            }),
            None,
        );
        &MODEL
    }
}

/// What a leaf turns out to be is in its scalar, not in this primitive.
static LEAF: Leaf = Leaf {
    primitive: Primitive::Text,
    ops: Shared::Static(&AnyScalar),
};
static MAP: Model = table_model(false);
static SET: Model = table_model(true);

const fn table_model(is_set: bool) -> Model {
    let map = Map {
        is_rebuilt: false,
        key: ModelRef::Static(Value::model),
        value: ModelRef::Static(if is_set { <()>::model } else { Value::model }),
        is_set,
        order: Order::Kept,
        ops: Shared::Static(if is_set {
            &Rows { is_set: true }
        } else {
            &Rows { is_set: false }
        }),
    };
    Model::given::<Table>(Structure::Map(map))
}

fn shape(value: &dyn Any) -> Shape<'_> {
    let value = cast::<Value>(value);
    match &value.data {
        Data::Null => Shape::None,
        Data::Some(inner) => Shape::Some(View::of(&**inner)),
        Data::Leaf(scalar) => Shape::Leaf(LeafView {
            value: scalar,
            leaf: &LEAF,
        }),
        Data::List(elements) => View::of(elements).shape(),
        Data::Set(table) => View::new(&**table, &SET).shape(),
        Data::Map(table) => View::new(&**table, &MAP).shape(),
        Data::Bean(_) => Shape::Bean(BeanView::Dynamic(value)),
    }
}

fn contents(value: &dyn Any) -> &dyn Any {
    match &cast::<Value>(value).data {
        Data::Leaf(scalar) => scalar.as_any(),
        Data::List(elements) => elements,
        _ => value,
    }
}

fn part(value: &mut dyn Any, index: usize) -> Option<ViewMut<'_>> {
    let part: &mut Value = match &mut cast_mut::<Value>(value).data {
        Data::Some(inner) => inner,
        Data::Bean(bean) => bean.1.value_mut(index)?,
        _ => return None,
    };
    Some(ViewMut::new(part, Value::model()))
}

fn parts(value: &mut dyn Any) -> Option<ViewMut<'_>> {
    Some(match &mut cast_mut::<Value>(value).data {
        Data::List(elements) => ViewMut::new(elements, Vec::<Value>::model()),
        Data::Set(table) => ViewMut::new(&mut **table, &SET),
        Data::Map(table) => ViewMut::new(&mut **table, &MAP),
        Data::Bean(bean) => ViewMut::new(&mut bean.1, &MAP),
        _ => return None,
    })
}

impl Value {
    fn record(&self) -> &(Header, Table) {
        match &self.data {
            Data::Bean(bean) => bean,
            _ => unreachable!("only a bean is handed out as a record"),
        }
    }
}

impl Record for Value {
    fn type_name(&self) -> &str {
        self.name().unwrap_or_default()
    }

    fn header(&self) -> &Header {
        &self.record().0
    }

    fn entries(&self) -> MapView<'_> {
        match MAP.structure() {
            Structure::Map(map) => MapView {
                value: &self.record().1,
                map,
            },
            _ => unreachable!("the model of a table is a map's"),
        }
    }

    fn property(&self, index: usize) -> (&str, Flags, View<'_>) {
        let row = &self.record().1[index];
        (
            row.key.as_str().unwrap_or_default(),
            row.flags,
            View::of(&row.value),
        )
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.record().1.position_of_text(name)
    }
}

struct AnyScalar;

impl LeafOps for AnyScalar {
    fn scalar<'a>(&self, value: &'a dyn Any) -> Scalar<'a> {
        cast::<Scalar<'static>>(value).borrowed()
    }

    fn fill(&self, slot: &mut dyn Slot, scalar: &Scalar<'_>) -> Result<(), String> {
        put(slot, scalar.borrowed().into_owned());
        Ok(())
    }
}

struct Rows {
    is_set: bool,
}

impl Rows {
    fn pair<'a>(&self, row: &'a Row) -> Pair<'a> {
        (&row.key, if self.is_set { &() } else { &row.value })
    }
}

impl MapOps for Rows {
    fn len(&self, map: &dyn Any) -> usize {
        cast::<Table>(map).len()
    }

    fn each<'a>(&self, map: &'a dyn Any, visit: &mut dyn FnMut(Pair<'a>) -> bool) {
        cast::<Table>(map).rows().all(|row| visit(self.pair(row)));
    }

    fn get<'a>(&self, map: &'a dyn Any, key: &dyn Any) -> Option<Pair<'a>> {
        let table = cast::<Table>(map);
        Some(self.pair(&table[table.position(key.downcast_ref()?)?]))
    }

    fn find<'a>(
        &self,
        map: &'a dyn Any,
        text: &str,
        _parse: &mut dyn FnMut(&mut dyn Slot) -> Result<()>,
    ) -> Result<Option<Pair<'a>>> {
        let table = cast::<Table>(map);
        Ok(table
            .position_of_text(text)
            .map(|position| self.pair(&table[position])))
    }

    fn build(&self, _out: &mut dyn Slot, _next: NextEntry<'_>) -> Result<()> {
        Err(Error::new(
            ErrorKind::TypeMismatch,
            "the rows of a `Value` are made with the `Value`",
        ))
    }

    fn modify(&self, map: &mut dyn Any, key: &dyn Any, change: Modify<'_>) -> Result<()> {
        let table = cast_mut::<Table>(map);
        let position = table.position(cast(key));
        position
            .and_then(|position| table.value_mut(position))
            .map_or(Ok(()), |value| change(value))
    }

    fn insert(&self, map: &mut dyn Any, mut key: Owned, mut value: Owned) -> Result<()> {
        let value = (!self.is_set).then(|| take(&mut *value)).flatten();
        let key = take(&mut *key).unwrap_or_default();
        cast_mut::<Table>(map).push(Row::new(key, value.unwrap_or_default()));
        Ok(())
    }

    fn remove(&self, map: &mut dyn Any, keys: &[Owned]) -> Result<Vec<Removed>> {
        let table = cast_mut::<Table>(map);
        let leaving = Leaving::of(keys, &|key| table.position(cast(key)));
        let removed = |(before, at): (usize, usize)| {
            let Row { key, flags, .. } = &table[at - before];
            let (key, flags) = (key.clone(), *flags);
            Removed {
                flags,
                ..Removed::new(at, (key, table.remove(at - before)))
            }
        };
        Ok(leaving.positions().enumerate().map(removed).collect())
    }

    fn restore(&self, map: &mut dyn Any, entries: Vec<Removed>) -> Result<()> {
        let row = |entry: Removed| {
            let (flags, (key, value)) = (entry.flags, entry.into_pair()?);
            Some(Row { key, value, flags })
        };
        let table = cast_mut::<Table>(map);
        *table = Table::new(reunited(core::mem::take(table).into_rows(), entries, row));
        Ok(())
    }
}
