//! Turns BSON into a `Value`, whose conversion to a type knows every shape that was written.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use beans_core::__private::formats::{Data, Dialect, Row, Scalar, Table};
use bson::Bson;
use bson::spec::BinarySubtype;

use super::native::{NATIVE, Native};
use crate::{Error, ErrorKind, Model, ReadOptions, Result, Step, Value};

pub(super) struct Reader<'a> {
    /// What the `Value` is to become.
    model: &'a Model,
    options: &'a ReadOptions,
    /// Whether a value that no model holds is kept, once one has been met.
    keeps_unheld: Option<bool>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(model: &'a Model, options: &'a ReadOptions) -> Self {
        Self {
            model,
            options,
            keeps_unheld: None,
        }
    }

    pub(super) fn value(&mut self, bson: &Bson, depth: usize) -> Result<Value> {
        match bson {
            Bson::Document(members) => self.document(members.iter(), depth),
            Bson::Array(elements) => {
                let depth = self.deeper(depth)?;
                let element = |(index, element)| {
                    self.value(element, depth)
                        .map_err(|error| error.within(Step::Index(index)))
                };
                elements.iter().enumerate().map(element).collect()
            }
            _ => self.leaf(bson),
        }
    }

    pub(super) fn document<'d>(
        &mut self,
        members: impl Iterator<Item = (&'d String, &'d Bson)>,
        depth: usize,
    ) -> Result<Value> {
        let depth = self.deeper(depth)?;
        let mut rows = Vec::with_capacity(members.size_hint().1.unwrap_or(0));
        for (key, member) in members {
            let member = self
                .value(member, depth)
                .map_err(|error| error.within(Step::from(key).into_owned()))?;
            rows.push(Row::new(key.as_str().into(), member));
        }
        Ok(Value::object(Table::new(rows)))
    }

    fn deeper(&self, depth: usize) -> Result<usize> {
        match depth < self.options.max_depth {
            true => Ok(depth + 1),
            false => Err(Error::too_deep(self.options.max_depth)),
        }
    }

    fn leaf(&mut self, bson: &Bson) -> Result<Value> {
        Ok(match bson {
            Bson::Null => Value::null(),
            Bson::Boolean(x) => (*x).into(),
            Bson::Int32(n) => (*n).into(),
            Bson::Int64(n) => (*n).into(),
            Bson::Double(x) => (*x).into(),
            Bson::String(text) => text.as_str().into(),
            Bson::Binary(binary) if binary.subtype == BinarySubtype::Generic => {
                Value::leaf(Scalar::Bytes(binary.bytes.as_slice().into()))
            }
            _ if let Some((native, text)) = Native::print(bson) => Value::from(text)
                .named(Some(native.name().into()))
                .in_dialect(&NATIVE),
            _ => return self.unheld(format!("{:?}", bson.element_type())),
        })
    }

    /// It may be in a property that is passed over, so it is refused only where it is read. Inside a
    /// `Value` nothing would read it, and only a writer would refuse it.
    #[cold]
    fn unheld(&mut self, kind: String) -> Result<Value> {
        let may_keep = || self.options.ignore_unknown || !self.model.holds_dynamic();
        match *self.keeps_unheld.get_or_insert_with(may_keep) {
            true => Ok(Value::leaf(Scalar::Lossy(kind.into())).in_dialect(&UNHELD)),
            false => Err(no_model_holds(&kind)),
        }
    }
}

static UNHELD: Dialect = Dialect {
    converts: Some(|target, value| match value.data() {
        Data::Leaf(Scalar::Lossy(kind)) if !target.model().holds_dynamic() => {
            Some(Err(no_model_holds(kind)))
        }
        _ => None,
    }),
    ..Dialect::PLAIN
};

fn no_model_holds(kind: &str) -> Error {
    Error::new(
        ErrorKind::Conversion,
        format_args!("no model holds this BSON {kind}"),
    )
}
