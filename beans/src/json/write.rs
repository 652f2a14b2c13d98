//! Writes any value as plain JSON.

use core::any::Any;
use core::ops::Range;

use beans_core::__private::formats::{
    Adapted, BeanView, Clock, CommonLeaf, Flags, Integer, LeafType, ListView, MAX_NEWTYPES,
    MapView, Member, MemberSink, Object, Outline, Scalar, Shape, Structure, View,
};

use crate::io::output::Output;
use crate::json_tokens::Emitter;
use crate::map_keys;
use crate::{Error, ErrorKind, Result, Step};

pub(crate) fn document(view: View<'_>, out: &mut Output<'_>, pretty: bool) -> Result<()> {
    Writer::new(Emitter::new(out, if pretty { 2 } else { 0 })).value(view)
}

pub(crate) struct Writer<'o, 'w> {
    pub(crate) json: Emitter<'o, 'w>,
    pub(super) newtypes: usize,
    /// Whether properties that have `skip_serializing` are written all the same.
    pub(crate) reveals: bool,
    /// Whether versions, and what is withheld from clients, are left out.
    pub(crate) is_for_client: bool,
    /// Whether the last value was `null` and nothing else.
    pub(super) wrote_null: bool,
}

impl<'o, 'w> Writer<'o, 'w> {
    pub(crate) fn new(json: Emitter<'o, 'w>) -> Self {
        Self {
            json,
            newtypes: 0,
            reveals: false,
            is_for_client: false,
            wrote_null: false,
        }
    }

    #[inline]
    pub(crate) fn value(&mut self, view: View<'_>) -> Result<()> {
        match view.model().structure() {
            Structure::Leaf(_) => self.leaf(view),
            _ => self.composite(view),
        }
    }

    #[inline(never)]
    fn leaf(&mut self, view: View<'_>) -> Result<()> {
        match LeafType::of(view.model()) {
            Some(own) if self.common_leaf(own, view.any()) => Ok(()),
            _ => self.uncommon_leaf(view),
        }
    }

    /// Writes a leaf if it is a common one, and says whether it was.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn common_leaf(&mut self, own: LeafType, value: &dyn Any) -> bool {
        match own.common(value) {
            Some(CommonLeaf::Text(text)) => self.json.string(text),
            Some(CommonLeaf::Unsigned(n)) => self.json.unsigned(n),
            Some(CommonLeaf::Signed(n)) => self.json.signed(n),
            Some(CommonLeaf::Double(x)) if x.is_finite() => self.json.float(x),
            Some(CommonLeaf::Bool(yes)) => match yes {
                true => self.json.raw("true"),
                false => self.json.raw("false"),
            },
            _ => return false,
        }
        true
    }

    #[inline(never)]
    pub(super) fn uncommon_leaf(&mut self, view: View<'_>) -> Result<()> {
        let value = view.any();
        let Some(clock) = Clock::of(view.model()) else {
            return self.by_shape(view);
        };
        let parts = clock.parts(value)?;
        self.json.open(b'{')?;
        for (name, part) in clock.names().into_iter().zip(parts) {
            self.json.key(name)?;
            self.json.integer(part);
        }
        self.close(b'}')
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn composite(&mut self, view: View<'_>) -> Result<()> {
        match view.model().structure() {
            Structure::Bean(meta) => self.typed_bean(view, meta),
            Structure::List(list) => self.list(ListView {
                value: view.any(),
                list,
            }),
            _ => self.by_shape(view),
        }
    }

    #[inline(never)]
    fn by_shape(&mut self, view: View<'_>) -> Result<()> {
        if let Structure::Pointer(_) = view.model().structure()
            && let Some(inner) = view.unwrapped()
        {
            return self.value(inner);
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

    fn null(&mut self) -> Result<()> {
        self.json.raw("null");
        self.wrote_null = true;
        Ok(())
    }

    fn some(&mut self, inner: View<'_>) -> Result<()> {
        self.wrote_null = false;
        self.value(inner)?;
        match self.wrote_null {
            true => Err(some_null()),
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
            Scalar::F32(x) if x.is_finite() => json.float(x),
            Scalar::F64(x) if x.is_finite() => json.float(x),
            Scalar::F32(_) | Scalar::F64(_) | Scalar::Lossy(_) => {
                return Err(map_keys::unwritable(scalar));
            }
            Scalar::Bool(true) => json.raw("true"),
            Scalar::Bool(false) => json.raw("false"),
            Scalar::Char(c) => json.string(c.encode_utf8(&mut [0; 4])),
            Scalar::Text(ref text) => json.string(text),
            Scalar::Bytes(ref bytes) => return self.value(View::of(&bytes.to_vec())),
            Scalar::U128(n) => json.integer(n),
            Scalar::I128(n) => json.integer(n),
            _ => match scalar.integer() {
                Some(Integer::Negative(n)) => json.signed(n as i64),
                Some(Integer::Natural(n)) => json.unsigned(n as u64),
                None => {}
            },
        }
        Ok(())
    }

    #[inline(never)]
    fn list(&mut self, list: ListView<'_>) -> Result<()> {
        self.json.open(b'[')?;
        list.try_each(|index, element| {
            self.json.element()?;
            self.value(element)
                .map_err(|error| within_list(error, index))
        })?;
        self.close(b']')
    }

    fn map(&mut self, map: MapView<'_>) -> Result<()> {
        let is_object = !map.is_set() && map_keys::is_object(map);
        self.json.open(if is_object { b'{' } else { b'[' })?;
        map.try_each(|key, value| {
            let written = match (is_object, map.is_set()) {
                (true, _) => self.entry(key, value),
                (_, true) => self.json.element().and_then(|()| self.value(key)),
                _ => self.pair(key, value),
            };
            written.map_err(|error| within_key(error, key))
        })?;
        self.close(if is_object { b'}' } else { b']' })
    }

    #[inline]
    pub(super) fn entry(&mut self, key: View<'_>, value: View<'_>) -> Result<()> {
        match LeafType::of(key.model()).and_then(|own| own.text(key.any())) {
            Some(text) => self.json.key(text)?,
            None => self.json.key(&map_keys::key_text(key)?)?,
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

    #[inline(never)]
    pub(super) fn bean(&mut self, bean: BeanView<'_>) -> Result<()> {
        let outline = match self.is_for_client() {
            true => Outline::unversioned(bean),
            false => Outline::of(bean),
        };
        match outline {
            _ if self.is_for_client() && outline.is_withheld() => self.null(),
            Outline::Property(..) if self.newtypes == MAX_NEWTYPES => {
                Err(Error::too_deep(MAX_NEWTYPES))
            }
            Outline::Property(bean, index) => {
                self.newtypes += 1;
                self.property(bean, index)?;
                self.newtypes -= 1;
                Ok(())
            }
            other => self.outline(other),
        }
    }

    fn outline(&mut self, outline: Outline<'_>) -> Result<()> {
        match outline {
            Outline::Null => return self.null(),
            _ if self.is_for_client() && outline.is_withheld() => return self.null(),
            Outline::Name(name) => self.json.string(name),
            Outline::Version(version) => self.json.integer(version),
            Outline::Property(bean, index) => return self.property(bean, index),
            Outline::Object(object) => return self.object(object),
            Outline::Part(part) => return self.value(part.view()),
            Outline::Adapted(adapted) => return self.adapted(adapted),
            Outline::Positions(bean) => {
                self.json.open(b'[')?;
                for part in Outline::positions(bean) {
                    self.json.element()?;
                    self.outline(part)?;
                }
                return self.close(b']');
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn adapted(&mut self, adapted: Adapted<'_>) -> Result<()> {
        self.value(View::of(&adapted.to_value()?))
            .map_err(|error| adapted.within(error))
    }

    fn object(&mut self, object: Object<'_>) -> Result<()> {
        self.json.open(b'{')?;
        match object.is_plain() {
            _ if self.is_for_client() => self.shown_members(object)?,
            true => self.properties(object.bean, 0..object.bean.len(), Flags::NONE)?,
            false => object.give(self, self.reveals)?,
        }
        self.close(b'}')
    }

    #[inline(always)]
    pub(super) fn is_for_client(&self) -> bool {
        cfg!(feature = "api") && self.is_for_client
    }

    #[inline(never)]
    fn shown_members(&mut self, object: Object<'_>) -> Result<()> {
        object.show(self)
    }

    fn property(&mut self, bean: BeanView<'_>, index: usize) -> Result<()> {
        self.value(bean.get(index).view())
            .map_err(|error| bean.within(index, error))
    }
}

impl<'a> MemberSink<'a> for Writer<'_, '_> {
    #[inline]
    fn member(&mut self, member: Member<'a>) -> Result<()> {
        self.json.key(&member.key)?;
        self.outline(member.value)
    }

    fn properties(&mut self, bean: BeanView<'a>, mut places: Range<usize>, _: Flags) -> Result<()> {
        places.try_for_each(|index| {
            self.json.key(bean.name(index))?;
            self.property(bean, index)
        })
    }
}

#[cold]
fn within_list(error: Error, index: usize) -> Error {
    error.within(Step::Index(index))
}

/// A key that is too deep to write is too deep to show.
#[cold]
fn within_key(error: Error, key: View<'_>) -> Error {
    match error.kind() == ErrorKind::Limit && !matches!(key.present(), Shape::Leaf(_)) {
        true => error,
        false => error.within(key.key_step()),
    }
}

/// Refuses a `Some` around what is written as `null`, which would read back as `None`.
#[cold]
fn some_null() -> Error {
    let message = "plain JSON cannot tell this `Some` from `None`, since what it holds is `null`";
    Error::new(ErrorKind::Conversion, message)
}
