//! Java's types, as `java = "…"` declares them.

mod collection;
mod fit;
mod identity;
mod leaf;
mod parse;
mod time;

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::vec::Vec;

pub(super) use self::collection::Collection;
pub(super) use self::fit::{held, layers};
pub(super) use self::identity::{first_repeat, numbered};
pub(super) use self::leaf::LeafClass;
pub(super) use self::time::respelt;
#[cfg(feature = "jiff")]
pub(super) use self::time::utc;
use crate::{MetaProperty, Result};

/// A type as Java source spells it.
pub(super) struct Declared {
    pub(super) kind: JavaKind,
    /// The class, with or without its package. An array has that of its innermost component.
    pub(super) name: &'static str,
    /// What it holds, nested as the Rust type is: a `Table<R, C, V>` has `R` and `Map<C, V>`.
    parts: Vec<Declared>,
    /// Whether it is a collection whose type arguments are not given.
    pub(super) is_raw: bool,
    /// Whether its documents cannot be read straight into the Rust type.
    pub(super) is_reshaped: bool,
}

#[derive(Clone, Copy)]
pub(super) enum JavaKind {
    Object,
    /// A bean, an enum, an interface, or a class with a text form that is not Java's own.
    Class,
    Leaf(&'static LeafClass),
    /// An array of primitives, which is one text.
    Primitives(&'static LeafClass),
    /// Any other array.
    Array,
    Optional,
    Collection(Collection),
}

pub(super) static OBJECT: Declared = Declared::new(JavaKind::Object, "Object", Vec::new());

impl Declared {
    const fn new(kind: JavaKind, name: &'static str, parts: Vec<Self>) -> Self {
        Self {
            kind,
            name,
            parts,
            is_raw: false,
            is_reshaped: false,
        }
    }

    /// The declaration of a property, if it has one. It is an error if that does not fit its type.
    #[inline]
    pub(super) fn of(property: &MetaProperty) -> Result<Option<Self>> {
        let Some(source) = property.spec().java else {
            return Ok(None);
        };
        let mut declared = parse::declaration(source)?;
        match declared.fit(property.model()) {
            true => Ok(Some(declared)),
            false => Err(fit::misfit(source, property.model())),
        }
    }

    /// The type of its elements or keys for 0, and of its values for 1.
    #[inline]
    pub(super) fn part(&self, index: usize) -> &Self {
        self.parts.get(index).unwrap_or(&OBJECT)
    }

    /// Whether a bean in it may have no type name, and still be of a class with declared properties.
    #[inline]
    pub(super) fn hides_classes(&self) -> bool {
        !matches!(self.kind, JavaKind::Object)
    }

    /// The primitive that the components box, if it is an array such as `Integer[]`.
    #[inline]
    pub(super) fn boxed_component(&self) -> Option<&'static str> {
        match (self.kind, self.part(0).kind) {
            (JavaKind::Array, JavaKind::Leaf(class)) => class.primitive(),
            _ => None,
        }
    }

    /// Whether it is the class that has this name. Packages count only if both have one.
    #[inline]
    pub(super) fn is_class(&self, name: &str) -> bool {
        let is_end = |whole: &str, end: &str| {
            let (mut whole, mut end) = (whole.rsplit(['.', '$']), end.split(['.', '$']).rev());
            end.all(|word| whole.next() == Some(word))
        };
        matches!(self.kind, JavaKind::Class) && (is_end(name, self.name) || is_end(self.name, name))
    }

    /// The fuller of its own name and another name of the same class.
    #[inline]
    pub(super) fn fuller<'n>(&self, name: &'n str) -> &'n str {
        if name.contains('.') || !self.name.contains('.') {
            name
        } else {
            self.name
        }
    }
}

/// The declarations that a reader or a writer has met.
#[derive(Default)]
pub(super) struct Declarations {
    /// By the address of the property, which is borrowed for as long as the reader or writer lives.
    known: BTreeMap<usize, Option<Rc<Declared>>>,
}

impl Declarations {
    /// As [`Declared::of`].
    #[inline]
    pub(super) fn of(&mut self, property: &MetaProperty) -> Result<Option<Rc<Declared>>> {
        match property.spec().java {
            Some(_) => self.find(property),
            None => Ok(None),
        }
    }

    #[inline]
    fn find(&mut self, property: &MetaProperty) -> Result<Option<Rc<Declared>>> {
        let address = core::ptr::from_ref(property).addr();
        if let Some(known) = self.known.get(&address) {
            return Ok(known.clone());
        }
        let declared = Declared::of(property)?.map(Rc::new);
        Ok(self.known.entry(address).or_insert(declared).clone())
    }
}
