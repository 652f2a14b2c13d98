//! Parses a type as Java source spells it.

use alloc::vec;
use alloc::vec::Vec;

use beans_core::__private::formats::simple_name;

use super::{Collection, Declared, JavaKind, LeafClass};
use crate::Result;
use crate::joda::mismatch;

/// Where the classes are that Joda-Beans knows of.
const PACKAGES: [&str; 3] = ["java.", "com.google.common.", "org.joda.collect."];

#[inline]
pub(super) fn declaration(source: &'static str) -> Result<Declared> {
    let mut parser = Parser { rest: source };
    let declared = parser.any().filter(|_| parser.rest.trim().is_empty());
    declared.ok_or_else(|| {
        let expected = "a Java type such as `double[]` or `Map<String, Long>` for `java`";
        mismatch(expected, format_args!("`{source}`"))
    })
}

struct Parser {
    rest: &'static str,
}

impl Parser {
    #[inline]
    fn eat(&mut self, token: &str) -> bool {
        let rest = self.rest.trim_start().strip_prefix(token);
        rest.map(|rest| self.rest = rest).is_some()
    }

    #[inline]
    fn name(&mut self) -> Option<&'static str> {
        let rest = self.rest.trim_start();
        let end = rest.find(|c: char| !c.is_alphanumeric() && !"._$".contains(c));
        let (name, rest) = rest.split_at(end.unwrap_or(rest.len()));
        self.rest = rest;
        name.split('.').all(|word| !word.is_empty()).then_some(name)
    }

    #[inline]
    fn any(&mut self) -> Option<Declared> {
        // Joda-Beans takes a wildcard for its upper bound.
        if self.eat("?") {
            return match self.name() {
                Some("extends") => self.any(),
                Some("super") => self.any().map(|_| object()),
                other => other.is_none().then(object),
            };
        }
        let (name, mut arguments) = (self.name()?, Vec::new());
        if self.eat("<") {
            while arguments.is_empty() || self.eat(",") {
                arguments.push(self.any()?);
            }
            self.eat(">").then_some(())?;
        }
        let mut declared = class(name, arguments)?;
        while self.eat("[") {
            self.eat("]").then_some(())?;
            let kind = match declared.kind {
                JavaKind::Leaf(leaf) if leaf.primitive() == Some(name) => {
                    JavaKind::Primitives(leaf)
                }
                _ => JavaKind::Array,
            };
            declared = Declared::new(kind, name, vec![declared]);
        }
        Some(declared)
    }
}

#[inline]
fn object() -> Declared {
    Declared::new(JavaKind::Object, "Object", Vec::new())
}

#[inline]
fn class(name: &'static str, mut arguments: Vec<Declared>) -> Option<Declared> {
    let is_known = !name.contains('.') || PACKAGES.iter().any(|own| name.starts_with(own));
    let (kind, arity) = match simple_name(name) {
        _ if !is_known => (JavaKind::Class, arguments.len()),
        "Object" => (JavaKind::Object, 0),
        "Optional" => (JavaKind::Optional, 1),
        simple @ ("OptionalInt" | "OptionalLong" | "OptionalDouble") => {
            let held = simple.strip_prefix("Optional")?.replace("Int", "Integer");
            let held = Declared::new(JavaKind::Leaf(LeafClass::named(&held)?), name, Vec::new());
            return Some(Declared::new(JavaKind::Optional, name, vec![held]));
        }
        _ if let Some(leaf) = LeafClass::named(name) => (JavaKind::Leaf(leaf), arguments.len()),
        simple => match Collection::of_class(simple) {
            Some(collection) => (JavaKind::Collection(collection), collection.arity()),
            None => (JavaKind::Class, arguments.len()),
        },
    };
    let is_raw = arguments.is_empty();
    if is_raw {
        arguments.resize_with(arity, object);
    }
    (arguments.len() == arity).then_some(())?;
    if let JavaKind::Collection(collection) = kind {
        nest(collection, &mut arguments)?;
    }
    Some(Declared {
        is_raw,
        ..Declared::new(kind, name, arguments)
    })
}

/// Nests the type arguments of a collection as the Rust type that stands for it does.
#[inline]
fn nest(collection: Collection, arguments: &mut Vec<Declared>) -> Option<()> {
    let inner = match collection {
        Collection::Multiset => class("int", Vec::new()),
        Collection::Table => class("Map", arguments.split_off(1)),
        Collection::Grid => class("List", arguments.split_off(0)),
        _ if collection.is_multimap() => class("List", arguments.split_off(1)),
        _ => return Some(()),
    };
    inner.map(|inner| arguments.push(inner))
}
