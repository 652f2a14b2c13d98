//! The JSON reader's policy for a client: it reads on after a fault, and leaves to the server what is
//! the server's.

use alloc::rc::Rc;

use beans_core::__private::formats::{
    Flags, Part, Properties, Shape, Slot, Sort, Structure, Style, Target, View, read_through,
};

use super::faults;
use super::given::{Given, pass};
use super::id::Id;
use super::presets::Presets;
use super::request::Request;
use crate::json::policy::Policy;
use crate::json::read::Reader;
use crate::json_tokens::{Lexer, Token};
use crate::{Error, MetaBean, MetaProperty, Model, ReadOptions, Result};

pub(super) struct Client<'a> {
    request: &'a Request<'a>,
    /// For the value that is being read, and none for its parts.
    presets: Option<&'a Presets<'a>>,
    aim: Aim,
}

#[derive(Clone, Copy, PartialEq)]
enum Aim {
    Make,
    Sketch { keeps_secrets: bool },
}

type ClientReader<'a> = Reader<'a, Client<'a>>;

impl<'a> Client<'a> {
    pub(super) fn making(request: &'a Request<'a>, presets: Option<&'a Presets<'a>>) -> Self {
        Self {
            request,
            presets,
            aim: Aim::Make,
        }
    }

    pub(super) fn sketching(request: &'a Request<'a>, keeps_secrets: bool) -> Self {
        Self {
            request,
            presets: None,
            aim: Aim::Sketch { keeps_secrets },
        }
    }
}

impl Request<'_> {
    /// Makes a new value of all of the text.
    pub(super) fn read_whole(&self, target: Target<'_>, presets: &Presets<'_>) -> Result<()> {
        let json = Lexer::new(self.text, &ReadOptions::new(), false);
        Reader::with(json, Client::making(self, Some(presets))).finish(target)
    }
}

impl<'a> Policy<'a> for Client<'a> {
    const IS_CLIENT: bool = true;

    #[inline]
    fn value(reader: &mut ClientReader<'a>, mut target: Target<'_>) -> Result<()> {
        let start = reader.json;
        let read = match target.structure() {
            Structure::List(_) | Structure::Map(_) => reader.collection(target.reborrow()),
            Structure::Leaf(_) => reader.by_model(target.reborrow()),
            _ => (reader.policy.request.check_stack())
                .and_then(|()| reader.by_model(target.reborrow())),
        };
        read.or_else(|error| reader.recover(start, target, error))
    }

    #[inline]
    fn member(
        reader: &mut ClientReader<'a>,
        target: Target<'_>,
        [meta, active]: [&MetaBean; 2],
        property: &MetaProperty,
    ) -> Result<()> {
        let Client {
            request,
            presets,
            aim,
        } = reader.policy;
        if aim != Aim::Make {
            return reader.sketch_member(target, active, property);
        }
        if Request::is_assigned(property, presets) {
            let given = Given::Json(pass(&mut reader.json)?);
            return request.assign(target, (meta, property), &given, presets);
        }
        reader.policy.presets = presets.filter(|_| active.is_inline(property));
        let read = reader.property(target, property);
        reader.policy.presets = presets;
        read
    }

    #[inline]
    fn may_give(&self, property: &MetaProperty) -> bool {
        self.aim == Aim::Make && !Request::is_assigned(property, self.presets)
    }

    #[inline]
    fn supply(
        reader: &mut ClientReader<'a>,
        properties: &mut Properties<'_, '_>,
        object: usize,
    ) -> Result<()> {
        let Client {
            request,
            presets,
            aim,
        } = reader.policy;
        if properties.has_all() {
            return Ok(());
        }
        for (index, property) in properties.all().iter().enumerate() {
            match aim {
                _ if properties.has(index) => {}
                Aim::Make => request.supply(properties, index, Some(object), presets)?,
                // The reader finds that this variant does not fit.
                Aim::Sketch { keeps_secrets }
                    if reader.reading.is_trying()
                        && property.is_required()
                        && !property.is_server_owned()
                        && !(keeps_secrets && property.is_withheld()) => {}
                Aim::Sketch { .. } => properties.read(index, |mut target| {
                    target.sketch(Part::Lacking(object));
                    Ok(())
                })?,
            }
        }
        Ok(())
    }

    fn adopt(
        reader: &mut ClientReader<'a>,
        mut target: Target<'_>,
        value: usize,
        make: &mut dyn FnMut(&mut dyn Slot) -> Result<()>,
    ) -> Result<()> {
        let (
            Client {
                request,
                presets,
                aim,
            },
            model,
        ) = (&reader.policy, target.model());
        let has_presets = presets.is_some_and(|presets| !presets.0.is_empty());
        if *aim != Aim::Make
            || !(has_presets || request.guards(model).flags.has(Flags::SERVER_OWNED))
        {
            return target.adopt(make);
        }
        let mut made = model.new_slot();
        match make(&mut *made) {
            Ok(()) => {
                let given = Given::Made(Rc::new(made), request.function_of(value));
                request.make(target, given, *presets)
            }
            Err(error) => {
                let mut error = Some(error);
                target
                    .reborrow()
                    .adopt(&mut |_| error.take().map_or(Ok(()), Err))
            }
        }
    }
}

impl<'a> ClientReader<'a> {
    /// Reads a property that is the client's to give.
    #[inline]
    pub(super) fn property(
        &mut self,
        mut target: Target<'_>,
        property: &MetaProperty,
    ) -> Result<()> {
        let Some(read) = property.member().adapter.read else {
            return self.value(target);
        };
        let start = self.json;
        read_through(self, target.reborrow(), read)
            .or_else(|error| self.recover(start, target, error))
    }

    fn collection(&mut self, mut target: Target<'_>) -> Result<()> {
        let presets = self.policy.presets.take();
        let read = self.by_model(target.reborrow());
        self.policy.presets = presets;
        if read.is_ok() && target.view().is_some_and(repeats_id) {
            target.object(faults::repeated_id());
        }
        read
    }

    /// Notes the error, and passes over the value at `start`.
    #[cold]
    fn recover(&mut self, start: Lexer<'a>, mut target: Target<'_>, error: Error) -> Result<()> {
        if self.reading.is_trying() || error.is_fatal() {
            return Err(error);
        }
        self.json = start;
        self.json.skip().map(|()| target.fail(error))
    }

    #[inline(never)]
    fn sketch_member(
        &mut self,
        mut target: Target<'_>,
        active: &MetaBean,
        property: &MetaProperty,
    ) -> Result<()> {
        let (is_null, at) = (self.json.peek()? == Token::Null, self.json.offset());
        // A secret that has no key to leave out is shown as `null`.
        let is_left_out = is_null && active.style() != Style::Named && property.is_withheld();
        match self.reading.is_trying() && !is_left_out {
            true => self.property(target.reborrow(), property)?,
            false => self.json.skip()?,
        }
        target.sketch(if is_left_out {
            Part::Absent
        } else {
            Part::At(at)
        });
        Ok(())
    }
}

/// Whether two elements of a list or a set have the same id, other than one that the server gives.
pub(super) fn repeats_id(collection: View<'_>) -> bool {
    let mut ids = alloc::vec::Vec::new();
    let mut add = |element| ids.extend(Id::of(element).filter(|id| !id.is_servers()));
    match collection.shape() {
        Shape::List(list) if list.len() > 1 && may_have_id(list.list.element()) => {
            list.each(add);
        }
        Shape::Map(set) if set.is_set() && may_have_id(set.map.key()) => {
            set.each_unordered(|member, _| add(member));
        }
        _ => return false,
    }
    ids.order();
    ids.array_windows().any(|[a, b]| a == b)
}

fn may_have_id(model: &Model) -> bool {
    match model.structure() {
        Structure::Bean(meta) if meta.style() == Style::Named => {
            meta.stored().iter().any(MetaProperty::may_identify)
        }
        _ => model.bean_inside().is_some(),
    }
}
