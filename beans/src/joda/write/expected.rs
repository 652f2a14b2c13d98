//! How much of a declaration Joda-Beans sees at each depth, which decides what it names.

use crate::joda::java::{Collection, Declared, JavaKind, OBJECT};

/// The declared type of a place.
#[derive(Clone, Copy)]
pub(super) struct Expected<'j> {
    pub(super) java: &'j Declared,
    pub(super) sight: Sight,
}

/// What Joda-Beans knows of a declared type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sight {
    /// Its class, its type arguments, and theirs.
    Property,
    /// Its class and its type arguments.
    Item,
    /// Its class.
    Class,
    /// Its class, unless it is a collection, for which the `Optional` around it is taken.
    InOptional,
    /// Nothing: it stands for some interface.
    Interface,
    /// Nothing: it stands for `Object`.
    Object,
    /// Its class when writing, and nothing when reading, so that it has to be written as `Object`.
    Forgotten,
    /// There is no telling, as inside a `Value`.
    Unknown,
}

/// A collection that is being written.
#[derive(Clone, Copy)]
pub(super) struct Opened<'j> {
    pub(super) kind: Collection,
    pub(super) metatype: Option<&'j str>,
    /// Whether the metatype is needed only if the parts do not show the kind.
    pub(super) is_implied: bool,
    /// The collection's declaration, and the sight that its parts are in.
    pub(super) inside: Expected<'j>,
}

impl<'j> Expected<'j> {
    #[inline]
    pub(super) fn property(java: &'j Declared) -> Self {
        Self {
            java,
            sight: Sight::Property,
        }
    }

    #[inline]
    pub(super) fn undeclared(sight: Sight) -> Self {
        Self {
            java: &OBJECT,
            sight,
        }
    }

    /// As [`Declared::part`], in the same sight.
    #[inline]
    pub(super) fn part(self, index: usize) -> Self {
        match self.java.kind {
            JavaKind::Class | JavaKind::Leaf(_) => Self::undeclared(self.sight),
            _ => Self {
                java: self.java.part(index),
                ..self
            },
        }
    }

    #[inline]
    pub(super) fn without_optional(mut self) -> Self {
        while let JavaKind::Optional = self.java.kind {
            self = self.part(0);
            if self.sight == Sight::Property {
                self.sight = Sight::InOptional;
            }
        }
        self
    }

    /// Whether Joda-Beans knows the declared class.
    #[inline]
    pub(super) fn is_seen(self) -> bool {
        !matches!(
            self.sight,
            Sight::Interface | Sight::Object | Sight::Forgotten | Sight::Unknown
        )
    }

    /// Whether Joda-Beans takes it for `Object`, where text with no type name is a `String`.
    #[inline]
    pub(super) fn is_object(self) -> bool {
        matches!(self.sight, Sight::Object | Sight::Forgotten)
            || (self.is_seen() && matches!(self.java.kind, JavaKind::Object))
    }

    /// Whether a collection here is sure to need a metatype.
    #[inline]
    pub(super) fn is_open(self) -> bool {
        let is_declared = matches!(
            self.java.kind,
            JavaKind::Collection(_) | JavaKind::Array | JavaKind::Primitives(_)
        );
        match self.sight {
            Sight::Unknown => false,
            Sight::Property | Sight::Item => !is_declared,
            _ => true,
        }
    }

    /// Enters a collection that is of this `kind` in Java.
    #[inline]
    pub(super) fn open(self, kind: Collection) -> Opened<'j> {
        let declared = match self.java.kind {
            JavaKind::Collection(declared) => Some(declared),
            _ => None,
        };
        let sight = match self.sight {
            _ if declared.is_none() => Sight::Object,
            Sight::Property if kind != Collection::Table => Sight::Item,
            Sight::Property => Sight::Class,
            // Joda-Beans finds these inside another collection only by their metatype.
            Sight::Item if kind.is_reshaped() => Sight::Object,
            Sight::Item if !self.java.is_raw => Sight::Class,
            Sight::InOptional if kind != Collection::Map => Sight::Interface,
            _ => Sight::Object,
        };
        let inside = Self { sight, ..self };
        let is_known = inside.is_seen() && declared == Some(kind);
        Opened {
            kind,
            metatype: (!is_known).then(|| kind.metatype()),
            is_implied: false,
            inside,
        }
    }
}

impl<'j> Opened<'j> {
    /// The metatype, given whether the parts show the kind.
    #[inline]
    pub(super) fn metatype_unless(self, is_shown: bool) -> Option<&'j str> {
        self.metatype.filter(|_| !(self.is_implied && is_shown))
    }
}
