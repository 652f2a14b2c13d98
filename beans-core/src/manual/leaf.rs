//! Leaves with an order or a text form of their own.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::sync::Arc;
use core::any::{Any, TypeId};
use core::cmp::Ordering;
use core::fmt::Display;

use super::ModelOf;
use crate::impls::leaf_of_primitive;
use crate::model::{Leaf, LeafOps, Model, Primitive, Scalar, Shared, Slot, Structure, cast, put};

impl Model {
    /// A leaf that is ordered by `compare`, and equal where that gives `Equal`. It adds nothing to
    /// a hash.
    ///
    /// A `String`, number, `bool` or `char` is written and parsed as it always is. Any other type
    /// is written through `Display` and cannot be parsed: [`text_by`](Self::text_by) takes a parser.
    ///
    /// ```
    /// let caseless = beans::Model::value_by(|a: &String, b| a.to_lowercase().cmp(&b.to_lowercase()));
    /// assert!(caseless.equal(&"UK".into(), &"uk".into()));
    /// ```
    pub fn value_by<T: Any + Display>(
        compare: impl Fn(&T, &T) -> Ordering + Send + Sync + 'static,
    ) -> ModelOf<T> {
        let form = match leaf_of_primitive(TypeId::of::<T>()) {
            Some(own) => Form::Own(own),
            None => Form::Text(Box::new(T::to_string), None),
        };
        leaf(form, Some(Box::new(compare)))
    }

    /// A leaf that is shown, stored and compared as the text that `print` gives. `parse` must take
    /// that text back to the same value. As a field's `#[bean(model = …)]`, this is its converter.
    ///
    /// ```
    /// let hex = beans::Model::text(|n: &u32| format!("{n:x}"), |text| u32::from_str_radix(text, 16));
    /// let mut mask = 0;
    /// hex.set_str(&mut mask, "", "ff")?;
    /// assert_eq!((mask, hex.display(&mask).to_string()), (255, "ff".into()));
    /// # Ok::<(), beans::Error>(())
    /// ```
    pub fn text<T: Any, E: Display>(
        print: impl Fn(&T) -> String + Send + Sync + 'static,
        parse: impl Fn(&str) -> Result<T, E> + Send + Sync + 'static,
    ) -> ModelOf<T> {
        leaf(Form::text(print, parse), None)
    }

    /// As [`text`](Self::text), and ordered as [`value_by`](Self::value_by) is.
    pub fn text_by<T: Any, E: Display>(
        print: impl Fn(&T) -> String + Send + Sync + 'static,
        parse: impl Fn(&str) -> Result<T, E> + Send + Sync + 'static,
        compare: impl Fn(&T, &T) -> Ordering + Send + Sync + 'static,
    ) -> ModelOf<T> {
        leaf(Form::text(print, parse), Some(Box::new(compare)))
    }
}

type Print<T> = Box<dyn Fn(&T) -> String + Send + Sync>;
type Parse<T> = Box<dyn Fn(&str) -> Result<T, String> + Send + Sync>;
type Compare<T> = Box<dyn Fn(&T, &T) -> Ordering + Send + Sync>;

/// How a leaf is written and read.
enum Form<T> {
    /// As its type's own model does it.
    Own(&'static Leaf),
    Text(Print<T>, Option<Parse<T>>),
}

impl<T> Form<T> {
    fn text<E: Display>(
        print: impl Fn(&T) -> String + Send + Sync + 'static,
        parse: impl Fn(&str) -> Result<T, E> + Send + Sync + 'static,
    ) -> Self {
        let parse = move |text: &str| parse(text).map_err(|why| why.to_string());
        Self::Text(Box::new(print), Some(Box::new(parse)))
    }
}

struct Ops<T> {
    form: Form<T>,
    compare: Option<Compare<T>>,
}

fn leaf<T: Any>(form: Form<T>, compare: Option<Compare<T>>) -> ModelOf<T> {
    ModelOf::new(Structure::Leaf(Leaf {
        primitive: match form {
            Form::Own(own) => own.primitive,
            Form::Text(..) => Primitive::Text,
        },
        ops: Shared::Counted(Arc::new(Ops { form, compare })),
    }))
}

impl<T: Any> LeafOps for Ops<T> {
    fn scalar<'a>(&self, value: &'a dyn Any) -> Scalar<'a> {
        match &self.form {
            Form::Own(own) => own.ops.scalar(value),
            Form::Text(print, _) => Scalar::Text(print(cast(value)).into()),
        }
    }

    fn fill(&self, slot: &mut dyn Slot, scalar: &Scalar<'_>) -> Result<(), String> {
        match &self.form {
            Form::Own(own) => own.ops.fill(slot, scalar),
            Form::Text(_, Some(parse)) => scalar.read_text(parse).map(|parsed| put(slot, parsed)),
            Form::Text(_, None) => Err(String::new()),
        }
    }

    fn has_parser(&self) -> bool {
        !matches!(self.form, Form::Text(_, None))
    }

    fn compare(&self, a: &dyn Any, b: &dyn Any) -> Option<Ordering> {
        Some(self.compare.as_ref()?(cast(a), b.downcast_ref()?))
    }

    fn is_coarse(&self) -> bool {
        self.compare.is_some()
    }
}
