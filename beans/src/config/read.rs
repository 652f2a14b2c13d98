//! Nodes as a document that beans are read from.

use alloc::borrow::Cow;
use alloc::vec;
use core::{iter, ptr};

use beans_core::__private::formats::{
    Gate, MAX_WRAPPERS_PER_NODE, Place as Spot, ReadAs, Reading, Source, Structure, Target, Token,
    Versioning, View, cast, read_bean, read_through,
};

use super::faults::REPORTED;
use super::layout::Place;
use super::node::{Data, Leaf, Node};
use crate::{Error, ErrorKind, MetaBean, MetaProperty, Model, Result, Step, Value, Violation};

/// Reads all the settings, and goes on after a part that does not fit.
pub(super) fn gathering(settings: &Node, target: Target<'_>) -> Result<()> {
    Reader::new(settings, true).read(target)
}

/// Fails if `node` does not fit its place. No check runs, since a later layer may replace it.
pub(super) fn probe(node: &Node, place: Place) -> Result<()> {
    let Some(model) = place.model() else {
        return Ok(());
    };
    let reader = &mut Reader::new(node, false);
    let made = Gate::trusting().make_owned(model, |target| match place {
        Place::Adapted(_, read) => reader.read_through(target, read),
        _ => reader.read(target),
    });
    match made {
        Err(error) if error.kind() != ErrorKind::Invalid => Err(error),
        _ => Ok(()),
    }
}

struct Reader<'n> {
    next: &'n Node,
    reading: Reading,
    gathers: bool,
}

impl<'n> Reader<'n> {
    fn new(next: &'n Node, gathers: bool) -> Self {
        let mut reading = Reading::exact();
        reading.is_current = true;
        Self {
            next,
            reading,
            gathers,
        }
    }

    /// Takes the next value with `read`, unless that is a default or is known to be at fault.
    fn take(
        &mut self,
        mut target: Target<'_>,
        read: impl FnOnce(&mut Self, Target<'_>) -> Result<()>,
    ) -> Result<()> {
        let node = self.next;
        let result = match &node.data {
            Data::Preset(preset) if let Some(view) = preset.view(target.model()) => target
                .reborrow()
                .checked_copy(view)
                .or_else(|_| read(self, target.reborrow())),
            Data::Faulty => Err(Error::new(ErrorKind::TypeMismatch, "")),
            _ => read(self, target.reborrow()),
        };
        match result {
            Err(error) if self.gathers && !self.reading.is_trying() => {
                target.fail(traced(error, node, target.model()));
                Ok(())
            }
            result => result,
        }
    }

    fn read_through(&mut self, target: Target<'_>, read: &dyn ReadAs) -> Result<()> {
        self.take(target, |reader, target| {
            reader.in_its_way(|reader| read_through(reader, target, read))
        })
    }

    fn by_model(&mut self, target: Target<'_>) -> Result<()> {
        let node = self.next;
        match (&node.data, target.structure()) {
            (
                Data::Leaf(Leaf {
                    digits: Some(digits),
                    ..
                }),
                _,
            ) if parses_digits(target.model()) => target.text(digits),
            (Data::List(_) | Data::Object(_), Structure::Optional(_) | Structure::Pointer(_)) => {
                target.inner(|inner| self.by_model(inner))
            }
            (Data::List(_) | Data::Object(_), Structure::Bean(meta))
                if node.is_current || meta.form().versioning == Versioning::None =>
            {
                self.in_its_way(|reader| read_bean(reader.erased(), target, meta))
            }
            (Data::List(elements), Structure::List(_)) => {
                let mut elements = elements.iter();
                target.list(|target| {
                    elements
                        .next()
                        .map_or(Ok(false), |next| self.part(next, target))
                })
            }
            (Data::List(members), Structure::Map(set)) if set.is_set() => {
                let mut members = members.iter();
                target.map(|entry| {
                    members
                        .next()
                        .map_or(Ok(false), |next| self.part(next, entry.key()))
                })
            }
            (Data::Object(members), Structure::Map(map)) if !map.is_set() => {
                let mut members = members.iter();
                target.map(|entry| {
                    members.next().map_or(Ok(false), |(key, next)| {
                        entry.key().key(key)?;
                        self.part(next, entry.value())
                    })
                })
            }
            _ => self.whole(target),
        }
    }

    /// Lets a user's function, which is shown many leaves at once, parse text if any of them may be.
    fn in_its_way(&mut self, read: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let is_exact = self.is_exact();
        let outer = core::mem::replace(&mut self.reading.is_exact, is_exact);
        let result = read(self);
        self.reading.is_exact = outer;
        result
    }

    /// Whether no text in the next value may be a number. That of a `Value` is not while untagged
    /// variants are tried for an exact fit, and that of a variable always may.
    fn is_exact(&self) -> bool {
        let is_strict = self.reading.is_trying() && self.reading.is_exact;
        !self.next.any(&mut |node| match &node.data {
            Data::Leaf(leaf) => !leaf.is_exact && !is_strict,
            data => matches!(data, Data::Text(_)),
        })
    }

    /// Converts the next value, which no other layer has a part in.
    fn whole(&self, target: Target<'_>) -> Result<()> {
        let mut reading = Reading::default();
        (reading.is_exact, reading.is_current) = (self.is_exact(), self.next.is_current);
        target.own_document(self.next.to_value(), &mut reading)
    }

    fn part(&mut self, next: &'n Node, target: Target<'_>) -> Result<bool> {
        self.next = next;
        self.read(target).map(|()| true)
    }
}

/// The violations that stand for `error`, which `node` has caused.
#[cold]
fn traced(error: Error, node: &Node, model: &Model) -> Error {
    let violations = match node.any(&mut Node::is_faulty) {
        true => vec![Violation::new(REPORTED, "")],
        false => {
            let origin = node
                .origin_at(error.path().steps().filter_map(Step::text))
                .text();
            let violations = model.mask_misfit(error).to_violations().into_iter();
            violations
                .map(|violation| violation.with_origin(origin.clone()))
                .collect()
        }
    };
    Error::from_violations(ErrorKind::Invalid, violations)
}

/// Whether it is a number with a fraction, which the nearest `f64` may misrepresent.
fn parses_digits(model: &Model) -> bool {
    let passes_on = |model: &&Model| match model.structure() {
        Structure::Bean(meta) => {
            meta.version() == 1
                && !meta.form().spec.adapter.is_some()
                && meta
                    .stored()
                    .iter()
                    .all(|only| !only.member().adapter.is_some())
        }
        _ => true,
    };
    let inward = iter::successors(Some(model), |model| {
        Some(*model).filter(passes_on)?.wrapped()
    });
    inward
        .take(MAX_WRAPPERS_PER_NODE.into())
        .any(|model| match model.structure() {
            Structure::Leaf(leaf) => leaf.primitive().is_float() || leaf.is_decimal(),
            _ => false,
        })
}

impl<'n> Source<'n> for Reader<'n> {
    fn erased(&mut self) -> &mut dyn Source<'n> {
        self
    }

    fn place(&self) -> Spot<'n> {
        Spot::of(self.next)
    }

    fn go(&mut self, place: Spot<'n>) {
        self.next = cast(place.node);
    }

    fn identity(&self) -> usize {
        ptr::from_ref(self.next).addr()
    }

    fn offset(&self) -> Option<usize> {
        None
    }

    fn reading(&mut self) -> &mut Reading {
        &mut self.reading
    }

    fn peek(&mut self) -> Result<Token> {
        Ok(match &self.next.data {
            Data::List(_) => Token::List,
            Data::Object(_) => Token::Object,
            Data::Leaf(leaf) if leaf.value.as_list().is_none() => Token::of(&leaf.value),
            Data::Text(_) => Token::String,
            Data::Leaf(_) | Data::Preset(_) | Data::Faulty => Token::Null,
        })
    }

    fn read(&mut self, target: Target<'_>) -> Result<()> {
        self.take(target, Self::by_model)
    }

    fn member(&mut self, target: Target<'_>, _: [&MetaBean; 2], of: &MetaProperty) -> Result<()> {
        match of.member().adapter.read {
            None => self.read(target),
            Some(read) => self.read_through(target, read),
        }
    }

    fn skip(&mut self) -> Result<()> {
        Ok(())
    }

    fn text(&mut self) -> Result<Cow<'n, str>> {
        Ok(self.next.as_str().unwrap_or_default().into())
    }

    fn value(&mut self) -> Result<Cow<'n, Value>> {
        Ok(Cow::Owned(self.next.to_value()))
    }

    fn version(&mut self, meta: &MetaBean) -> Result<u32> {
        meta.version_in(&self.next.to_value(), false)
    }

    fn mismatch(&self, expected: &str) -> Error {
        let found = View::of(&self.next.to_value()).describe();
        Error::expected(ErrorKind::TypeMismatch, expected, found)
    }

    fn open(&mut self) -> Result<Spot<'n>> {
        match self.next.has_parts() {
            true => Ok(self.place()),
            false => Err(self.mismatch("a list")),
        }
    }

    fn next_element(&mut self, parts: &mut Spot<'n>) -> Result<bool> {
        let list: &Node = cast(parts.node);
        let element = list.elements().get(parts.at);
        parts.at += 1;
        Ok(element.map(|element| self.next = element).is_some())
    }

    fn next_member(&mut self, parts: &mut Spot<'n>) -> Result<bool> {
        let object: &Node = cast(parts.node);
        let member = object.members().get(parts.at);
        parts.at += 1;
        Ok(member.map(|(_, value)| self.next = value).is_some())
    }

    fn key(&mut self, parts: &Spot<'n>) -> Result<Cow<'n, str>> {
        let object: &Node = cast(parts.node);
        let member = object.members().get(parts.at - 1);
        Ok(member.map_or("", |(key, _)| key).into())
    }
}
