//! Every limit on input, with its reason.

// Depth. Reading, writing, comparing and dropping a value all recurse.

/// The deepest that a writer, `set` or any reader nests. Up to here, every operation fits on a
/// thread's default stack.
pub const MAX_DEPTH: usize = 256;

/// The depth that a reader accepts unless it is told another, which is also serde_json's.
pub const DEFAULT_DEPTH: usize = 128;

/// The steps of a path: enough to reach every part of the deepest value.
pub(crate) const MAX_PATH_STEPS: usize = MAX_DEPTH;

/// Each level takes the format's frames as well as the gate's, about 10 KiB in a debug build, so
/// the bridge stops short of the depth that this library's own formats can reach.
#[cfg(feature = "serde")]
pub const MAX_SERDE_DEPTH: usize = 128;

/// MongoDB supports no more levels of documents and arrays.
pub const MAX_BSON_DEPTH: usize = 100;

/// Newtypes take no level in a document, so they have a limit of their own: the type `struct
/// Loop(Option<Box<Loop>>)` could otherwise recurse without end.
pub const MAX_NEWTYPES: usize = MAX_DEPTH;

/// How many wrappers in a row are followed. `struct Loop(Box<Loop>)` has no end of them.
pub(crate) const MAX_WRAPPERS: usize = 64;

/// Wrappers take no input, and `struct Loop(Option<Box<Loop>>)` has no end of them.
pub const MAX_WRAPPERS_PER_NODE: u8 = 32;

/// How many migrations may lie inside one another where each is in an untagged variant that is
/// being tried. A migration makes a copy, of which nothing is known, so each multiplies the work.
pub(crate) const MAX_RETRIED_MIGRATIONS: usize = 8;

/// How many flattened values inside one another a schema spells out. A type can be flattened into
/// itself, and past this any member is allowed.
pub const MAX_FLATTENED_IN_SCHEMA: usize = 8;

/// How many parts deep a change goes, counting each `Some` and pointer. A path's steps alone set no
/// bound on the stack, since a type can have any number of those between two steps.
pub(crate) const MAX_EDIT_LEVELS: usize = 512;

/// How many parts a change may enter, options and pointers included, within a default stack. It is
/// enough for 128 levels of `Option<Box<Self>>`.
pub const MAX_JSON_PATCH_LEVELS: usize = 400;

/// The jumps of a compiled path. A model that was built by hand can be an option of itself.
pub(crate) const MAX_JUMPS: usize = 4 * MAX_PATH_STEPS;

/// The levels of the type name in a stored patch. A `transparent` type can hold itself.
#[cfg(feature = "diff")]
pub(crate) const MAX_TYPE_NAME_LEVELS: usize = 8;

/// How much of a thread's default 2 MiB of stack the making of one value, or a Joda writer, may take.
pub const MAX_BUILD_STACK: usize = 1792 << 10;

/// How much of a thread's default 2 MiB of stack a reader, or the writer of BSON, may take. It is less than the gate
/// allows, which looks only at beans and not at the levels of a `Value` inside them.
pub const MAX_READER_STACK: usize = 1536 * 1024;

// Size and work.

/// The input that a reader accepts unless it is told another, so that an endless stream ends.
pub const DEFAULT_BYTES: usize = 1 << 30;

/// How far a type is searched for checks before its values are walked instead. A type can hold
/// itself.
pub(crate) const MAX_MODELS_SEARCHED: usize = 64;

/// In a binary format an element such as `()` takes no bytes, so that a length of a few bytes could
/// otherwise keep the reader busy for years.
#[cfg(feature = "serde")]
pub(crate) const MAX_EMPTY_ELEMENTS: usize = 1 << 20;

/// The empty cells of all the grids in one Joda document. A dozen bytes can give a grid any size,
/// and each cell takes memory.
pub const MAX_EMPTY_CELLS: usize = 1 << 20;

/// Any JSON Patch may copy this much, since a few copies of copies could otherwise fill memory.
pub const FREE_COPY_BYTES: usize = 2 << 20;

/// On top of that, it may copy this many times its own length and the value's.
pub const COPY_GROWTH: usize = 4;

/// An update names up to this many elements of an array, or the square root of its length if that is
/// more. MongoDB walks the array for each name, so past that it is cheaper set whole.
pub const FEW_UPDATED_ELEMENTS: usize = 8;

/// `Decimal`'s parser calls itself once for each character, and no value needs half as many.
#[cfg(feature = "rust_decimal")]
pub(crate) const MAX_DECIMAL_BYTES: usize = 100;

/// A patch has a digest of a larger element with no id, so that one edit does not store it twice.
#[cfg(feature = "diff")]
pub(crate) const MAX_COPIED_ELEMENT_BYTES: usize = 1024;

/// The edits among repeated elements that a merge aligns. Its memory is the square of this.
#[cfg(feature = "diff")]
pub(crate) const MAX_MERGE_EDITS: usize = 1024;

/// The comparisons that it may spend on them, since each edit can take a pass over a long run.
#[cfg(feature = "diff")]
pub(crate) const MAX_MERGE_STEPS: usize = 1 << 26;

/// The keys that are tried for one variable's name. Where maps hold maps, each `_` may end a key, so
/// the ways to read a name double with each word.
pub const MAX_NAME_STEPS: usize = 4096;

// Errors.

/// The settings that an unknown variable is compared with. A type that holds itself has no end of
/// them.
pub const MAX_SETTINGS_SUGGESTED: usize = 512;

/// The places at which the readings of such a variable ended, and from which those are listed.
pub const MAX_STOPS_SEARCHED: usize = 16;

/// A small document can lack a great many properties.
pub const MAX_VIOLATIONS: usize = 10_000;

/// The violations that a client is told, so that a small body cannot ask for a large answer.
pub const MAX_PROBLEM_ERRORS: usize = 100;

/// How much of a pointer or a parameter a client is told. Each may repeat a long key.
pub const MAX_POINTER_BYTES: usize = 512;

/// A patch for the wrong list has a conflict in every line.
#[cfg(feature = "diff")]
pub(crate) const MAX_CONFLICTS: usize = 1000;

/// Each violation has its own copy of its path, so one long key in a small document could otherwise
/// take gigabytes.
pub(crate) const MAX_REPEATED_KEY_BYTES: usize = 256 << 10;

/// The violations that an error prints, so that a log stays readable.
pub(crate) const MAX_VIOLATIONS_SHOWN: usize = 100;

/// How much of its input a message repeats: about one line.
pub(crate) const MAX_EXCERPT_CHARS: usize = 120;

/// How much of its path a message shows. Many keys can make one as long as one long key does.
pub(crate) const MAX_PATH_CHARS: usize = 4 * MAX_EXCERPT_CHARS;

/// A message of a user's function or of another crate may repeat its input whole.
pub(crate) const MAX_MESSAGE_CHARS: usize = 5 * MAX_EXCERPT_CHARS;

/// `set` meets this error for each property that it adds to a `Value`, so the search for a near
/// name must not grow with the `Value`.
pub(crate) const MAX_NAMES_SEARCHED: usize = 64;

/// A violation's pointer has the index of an entry that is written in a list, and each search for
/// one takes a pass over the map.
pub(crate) const MAX_ENTRIES_SEARCHED: usize = 1000;
