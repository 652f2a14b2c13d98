//! The kinds of collection that Joda-Beans tells apart.

use beans_core::__private::formats::Excerpt;

use crate::Result;
use crate::joda::names::RESERVED;
use crate::joda::syntax;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::joda) enum Collection {
    /// Declared so that it may be a list or a set.
    Any,
    List,
    Set,
    Map,
    BiMap,
    Multiset,
    /// Declared so that it may be of lists or of sets.
    Multimap,
    ListMultimap,
    SetMultimap,
    Table,
    Grid,
}

/// Each one's metatype after the mark of one that a document only implies, and the classes that
/// are of that kind, apart from their `Immutable` forms.
const KINDS: [(Collection, &str, &str); 11] = [
    (
        Collection::Any,
        "@Collection",
        "Collection Queue Deque ArrayDeque",
    ),
    (Collection::List, "@List", "List ArrayList LinkedList"),
    (
        Collection::Set,
        "@Set",
        "Set SortedSet NavigableSet HashSet LinkedHashSet TreeSet EnumSet",
    ),
    (
        Collection::Map,
        "@Map",
        "Map SortedMap NavigableMap HashMap LinkedHashMap TreeMap EnumMap ConcurrentMap",
    ),
    (Collection::BiMap, "@BiMap", "BiMap HashBiMap"),
    (
        Collection::Multiset,
        "@Multiset",
        "Multiset SortedMultiset HashMultiset TreeMultiset",
    ),
    (Collection::Multimap, "@Multimap", "Multimap"),
    (
        Collection::ListMultimap,
        "@ListMultimap",
        "ListMultimap ArrayListMultimap",
    ),
    (
        Collection::SetMultimap,
        "@SetMultimap",
        "SetMultimap SortedSetMultimap HashMultimap",
    ),
    (Collection::Table, "@Table", "Table HashBasedTable"),
    (Collection::Grid, "@Grid", "Grid DenseGrid SparseGrid"),
];

impl Collection {
    /// The kind of the class with this simple name.
    #[inline]
    pub(super) fn of_class(name: &str) -> Option<Self> {
        let name = name.strip_prefix("Immutable").unwrap_or(name);
        let kind = KINDS
            .iter()
            .find(|kind| kind.2.split(' ').any(|class| class == name));
        kind.map(|kind| kind.0)
    }

    /// The package of the class of this kind that has this simple name.
    #[inline]
    pub(in crate::joda) fn package(self, name: &str) -> &'static str {
        match self {
            Self::Grid => "org.joda.collect.grid",
            _ if name == "ConcurrentMap" => "java.util.concurrent",
            Self::Any | Self::List | Self::Set | Self::Map if !name.starts_with("Immutable") => {
                "java.util"
            }
            _ => "com.google.common.collect",
        }
    }

    /// What a document's metatype stands for.
    #[inline]
    pub(in crate::joda) fn of_metatype(metatype: &str) -> Result<Self> {
        match KINDS.iter().find(|kind| kind.0.metatype() == metatype) {
            Some(kind) => Ok(kind.0),
            None if metatype.ends_with("[]") => Ok(Self::List),
            None => {
                let found = format_args!("`{}`", Excerpt(metatype));
                Err(syntax("a metatype such as List, Set or Map", found))
            }
        }
    }

    /// The kind of a `Value` that has this type name, if it is not shaped as its document is.
    #[inline]
    pub(in crate::joda) fn of_value(name: Option<&str>) -> Option<Self> {
        let name = name?.trim_start_matches(RESERVED);
        let mut kinds = KINDS.iter().map(|kind| kind.0);
        kinds.find(|kind| kind.is_reshaped() && kind.metatype() == name)
    }

    #[inline]
    pub(in crate::joda) fn metatype(self) -> &'static str {
        &self.implied()[1..]
    }

    /// The type name of a `Value` whose document showed this kind, but had no metatype.
    #[inline]
    pub(in crate::joda) fn implied(self) -> &'static str {
        KINDS[self as usize].1
    }

    /// Whether its document is not shaped as the Rust collections that stand for it.
    #[inline]
    pub(in crate::joda) fn is_reshaped(self) -> bool {
        self.is_multimap() || matches!(self, Self::Multiset | Self::Table | Self::Grid)
    }

    #[inline]
    pub(in crate::joda) fn is_multimap(self) -> bool {
        matches!(
            self,
            Self::Multimap | Self::ListMultimap | Self::SetMultimap
        )
    }

    /// Whether a Rust map stands for it, and not a list or a set.
    #[inline]
    pub(in crate::joda) fn is_keyed(self) -> bool {
        !matches!(self, Self::Any | Self::List | Self::Set | Self::Grid)
    }

    /// How many type arguments it has.
    #[inline]
    pub(super) fn arity(self) -> usize {
        match self {
            Self::Table => 3,
            Self::Multiset => 1,
            _ => 1 + usize::from(self.is_keyed()),
        }
    }
}
