//! A value as a self-describing document: how a bean is laid out by its form, and how it is read
//! back. The formats supply only their tokens.

mod common_leaf;
mod convert;
mod from_typed;
mod members;
mod outline;
mod read;
mod reconvert;
mod repeats;
mod strays;
mod version;

pub use common_leaf::{CommonLeaf, LeafType};
pub use convert::{Clock, names_inner_bean, type_of_variant, variant_for_leaf, variant_for_type};
pub use members::{Member, MemberSink};
pub use outline::{Adapted, Object, Outline};
pub use read::{Place, Reached, Reading, Source, Token, read_bean, read_flattened, read_through};
pub use strays::strays;

#[cfg(feature = "serde")]
pub(crate) use {
    outline::has_contents,
    read::{Key, KeyRules, is_read_as_unit, members_after_tag, read_put_aside},
};
