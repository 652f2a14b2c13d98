//! Writes any value as plain JSON.

use alloc::string::String;
use core::any::Any;

use beans_core::__private::formats::{
    BeanView, BorrowedFields, Clock, Leaf, LeafView, ListView, MapView, Scalar, Shape, Structure,
    Style, VERSION_KEY, View,
};

use crate::form::{self, Layers};
use crate::io::common_leaf::{CommonLeaf, LeafType};
use crate::io::layout::Layouts;
use crate::io::output::Output;
use crate::json_tokens::Emitter;
use crate::{Error, ErrorKind, Result, Step};
use beans_core::__private::formats::MAX_NEWTYPES;

pub(crate) fn document(view: View<'_>, out: &mut Output<'_>, pretty: bool) -> Result<()> {
    Writer::new(Emitter::new(out, if pretty { 2 } else { 0 })).value(view)
}

pub(crate) struct Writer<'o, 'w> {
    pub(crate) json: Emitter<'o, 'w>,
    layouts: Layouts,
    newtypes: usize,
    /// Whether the last value was `null` and nothing else.
    wrote_null: bool,
}

impl<'o, 'w> Writer<'o, 'w> {
    pub(crate) fn new(json: Emitter<'o, 'w>) -> Self {
        Self {
            json,
            layouts: Layouts::default(),
            newtypes: 0,
            wrote_null: false,
        }
    }

    #[inline]
    pub(crate) fn value(&mut self, view: View<'_>) -> Result<()> {
        let Structure::Leaf(leaf) = view.model().structure() else {
            return self.composite(view);
        };
        match LeafType::of(view.model()) {
            Some(own) if self.common_leaf(own, view.any()) => Ok(()),
            _ => self.other_leaf(view, leaf),
        }
    }

    /// Writes a leaf if it is a common one, and says whether it was.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn common_leaf(&mut self, own: LeafType, value: &dyn Any) -> bool {
        match own.common(value) {
            Some(CommonLeaf::Text(text)) => self.json.string(text),
            Some(CommonLeaf::Unsigned(n)) => self.json.integer(n),
            Some(CommonLeaf::Signed(n)) => self.json.integer(n),
            Some(CommonLeaf::Double(x)) if x.is_finite() => self.json.float(x),
            Some(CommonLeaf::Bool(yes)) => self.json.raw(if yes { "true" } else { "false" }),
            _ => return false,
        }
        true
    }

    #[inline(never)]
    fn other_leaf(&mut self, view: View<'_>, leaf: &Leaf) -> Result<()> {
        match Clock::of(view.model()) {
            Some(clock) => self.clock(clock, view),
            None => self.scalar(
                &LeafView {
                    value: view.any(),
                    leaf,
                }
                .scalar(),
            ),
        }
    }

    #[inline(never)]
    fn composite(&mut self, view: View<'_>) -> Result<()> {
        match view.model().structure() {
            Structure::Bean(meta) if meta.style() == Style::Named && meta.version() == 1 => {
                let (value, active) = (view.any(), meta);
                return self.object(
                    BeanView::Typed {
                        value,
                        meta,
                        active,
                    },
                    None,
                );
            }
            Structure::Bean(meta) if meta.style() != Style::Transparent => {}
            Structure::Bean(_) | Structure::Pointer(_) => {
                if let Some(inner) = view.unwrapped() {
                    return self.unwrapped(view, inner);
                }
            }
            _ => {}
        }
        match view.shape() {
            Shape::None => self.null(),
            Shape::Some(inner) => self.some(inner),
            Shape::Leaf(leaf) => self.scalar(&leaf.scalar()),
            Shape::List(list) => self.list(list),
            Shape::Map(map) => self.map(map),
            Shape::Bean(bean) => self.bean(bean),
        }
    }

    fn unwrapped(&mut self, outer: View<'_>, inner: View<'_>) -> Result<()> {
        match outer.model().structure() {
            Structure::Bean(_) => self.newtype(|writer| writer.value(inner)),
            _ => self.value(inner),
        }
    }

    fn newtype(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        if self.newtypes == MAX_NEWTYPES {
            return Err(Error::too_deep(MAX_NEWTYPES));
        }
        self.newtypes += 1;
        write(self)?;
        self.newtypes -= 1;
        Ok(())
    }

    fn null(&mut self) -> Result<()> {
        self.json.raw("null");
        self.wrote_null = true;
        Ok(())
    }

    fn some(&mut self, inner: View<'_>) -> Result<()> {
        self.wrote_null = false;
        self.value(inner)?;
        match self.wrote_null {
            true => Err(form::some_null()),
            false => Ok(()),
        }
    }

    #[inline]
    fn close(&mut self, bracket: u8) -> Result<()> {
        self.json.close(bracket);
        self.wrote_null = false;
        Ok(())
    }

    fn scalar(&mut self, scalar: &Scalar<'_>) -> Result<()> {
        let json = &mut self.json;
        match *scalar {
            Scalar::I8(n) => json.integer(n),
            Scalar::I16(n) => json.integer(n),
            Scalar::I32(n) => json.integer(n),
            Scalar::I64(n) => json.integer(n),
            Scalar::I128(n) => json.integer(n),
            Scalar::Isize(n) => json.integer(n),
            Scalar::U8(n) => json.integer(n),
            Scalar::U16(n) => json.integer(n),
            Scalar::U32(n) => json.integer(n),
            Scalar::U64(n) => json.integer(n),
            Scalar::U128(n) => json.integer(n),
            Scalar::Usize(n) => json.integer(n),
            Scalar::F32(x) if x.is_finite() => json.float(x),
            Scalar::F64(x) if x.is_finite() => json.float(x),
            Scalar::F32(_) | Scalar::F64(_) | Scalar::Lossy(_) => {
                return Err(form::unwritable(scalar));
            }
            Scalar::Bool(true) => json.raw("true"),
            Scalar::Bool(false) => json.raw("false"),
            Scalar::Char(c) => json.string(c.encode_utf8(&mut [0; 4])),
            Scalar::Text(ref text) => json.string(text),
            Scalar::Bytes(ref bytes) => return self.bytes(bytes),
        }
        Ok(())
    }

    fn bytes(&mut self, bytes: &[u8]) -> Result<()> {
        self.json.open(b'[')?;
        for byte in bytes {
            self.json.element()?;
            self.json.integer(*byte);
        }
        self.close(b']')
    }

    fn clock(&mut self, clock: Clock, view: View<'_>) -> Result<()> {
        let parts = clock.parts(view.any())?;
        self.json.open(b'{')?;
        for (name, part) in clock.names().into_iter().zip(parts) {
            self.json.key(name)?;
            self.json.integer(part);
        }
        self.close(b'}')
    }

    fn list(&mut self, list: ListView<'_>) -> Result<()> {
        self.json.open(b'[')?;
        list.try_each(|index, element| {
            self.json.element()?;
            self.value(element)
                .map_err(|error| error.within(Step::Index(index)))
        })?;
        self.close(b']')
    }

    fn map(&mut self, map: MapView<'_>) -> Result<()> {
        let is_object = !map.is_set() && form::is_object(map);
        self.json.open(if is_object { b'{' } else { b'[' })?;
        map.try_each(|key, value| {
            let written = match (is_object, map.is_set()) {
                (true, _) => self.member(key, value),
                (_, true) => self.json.element().and_then(|()| self.value(key)),
                _ => self.pair(key, value),
            };
            written.map_err(|error| within_key(error, key))
        })?;
        self.close(if is_object { b'}' } else { b']' })
    }

    #[inline]
    fn member(&mut self, key: View<'_>, value: View<'_>) -> Result<()> {
        match LeafType::of(key.model()).and_then(|own| own.get::<String>(key.any())) {
            Some(text) => self.json.key(text)?,
            None => self.json.key(&form::key_text(key)?)?,
        }
        self.value(value)
    }

    fn pair(&mut self, key: View<'_>, value: View<'_>) -> Result<()> {
        self.json.element()?;
        self.json.open(b'[')?;
        for part in [key, value] {
            self.json.element()?;
            self.value(part)?;
        }
        self.close(b']')
    }

    #[inline]
    fn bean(&mut self, bean: BeanView<'_>) -> Result<()> {
        let layers = Layers::of(bean);
        let (Some(version), Some(name)) = (layers.version, layers.envelope) else {
            return self.tagged(bean, layers);
        };
        self.json.open(b'{')?;
        self.version(version)?;
        self.json.key(name)?;
        self.tagged(
            bean,
            Layers {
                version: None,
                ..layers
            },
        )?;
        self.close(b'}')
    }

    #[inline]
    fn tagged(&mut self, bean: BeanView<'_>, layers: Layers<'_>) -> Result<()> {
        match (layers.tag, bean.style()) {
            (None, _) => self.contents(bean, layers.version),
            (Some(tag), Style::Unit) => {
                self.json.string(tag);
                Ok(())
            }
            (Some(tag), _) => {
                self.json.open(b'{')?;
                self.json.key(tag)?;
                self.contents(bean, None)?;
                self.close(b'}')
            }
        }
    }

    fn contents(&mut self, bean: BeanView<'_>, version: Option<u32>) -> Result<()> {
        match (bean.style(), bean.len()) {
            (Style::Named, _) => self.object(bean, version),
            (Style::Unit, 0) => self.null(),
            (Style::Newtype, 1) if bean.has_payload() => self.property(bean, 0),
            (Style::Newtype, 1) => self.newtype(|writer| writer.property(bean, 0)),
            (_, len) => {
                self.json.open(b'[')?;
                for index in 0..len {
                    self.json.element()?;
                    self.property(bean, index)?;
                }
                self.close(b']')
            }
        }
    }

    fn object(&mut self, bean: BeanView<'_>, version: Option<u32>) -> Result<()> {
        self.json.open(b'{')?;
        if let Some(version) = version {
            if bean.position(VERSION_KEY).is_some() {
                let message = "a bean that has a version cannot have a property of this name";
                return Err(Error::new(ErrorKind::Conversion, message).within(VERSION_KEY.into()));
            }
            self.version(version)?;
        }
        if let BeanView::Typed { value, active, .. } = bean
            && self.json.is_compact()
            && let Some(layout) = self.layouts.of(active, Emitter::spell)
        {
            let fields = BorrowedFields::of(value, active);
            for (index, (property, column)) in
                active.stored().iter().zip(&layout.columns).enumerate()
            {
                self.json.spelt_key(column);
                match (fields.get(index, property), column.leaf) {
                    (Some(field), Some(own)) if self.common_leaf(own, field) => {}
                    (Some(field), _) => self
                        .value(View::new(field, property.model()))
                        .map_err(|error| bean.within(index, error))?,
                    (None, _) => self.property(bean, index)?,
                }
            }
            self.json.drain()?;
        } else {
            for index in 0..bean.len() {
                self.json.key(bean.name(index))?;
                self.property(bean, index)?;
            }
        }
        self.close(b'}')
    }

    fn version(&mut self, version: u32) -> Result<()> {
        self.json.key(VERSION_KEY)?;
        self.json.integer(version);
        Ok(())
    }

    fn property(&mut self, bean: BeanView<'_>, index: usize) -> Result<()> {
        self.value(bean.get(index).view())
            .map_err(|error| bean.within(index, error))
    }
}

/// A key that is too deep to write is too deep to show.
#[cold]
fn within_key(error: Error, key: View<'_>) -> Error {
    match key.present() {
        Shape::Leaf(_) => error.within(key.key_step()),
        _ if error.kind() == ErrorKind::Limit => error,
        _ => error.within(key.key_step()),
    }
}
