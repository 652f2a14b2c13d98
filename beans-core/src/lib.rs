//! The model behind `beans`, and every algorithm over it. Depend on `beans`, which re-exports this
//! crate and adds the derive, the formats and the integrations.
#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
mod access;
mod build;
#[cfg(feature = "diff")]
mod diff;
mod document;
mod edit;
mod error;
mod generated;
mod impls;
mod limits;
mod lockstep;
mod manual;
mod model;
mod modeled;
mod ops;
#[cfg(feature = "diff")]
mod patch;
mod path;
mod query;
#[cfg(feature = "serde")]
mod serde;
mod sort;
mod value;

pub use access::{
    CompiledPath, Property, get, get_as, select, set, set_str, set_str_with, with, with_str,
};
pub use build::{BeanBuilder, Rule, validate};
#[cfg(feature = "diff")]
pub use diff::{Change, ChangeKind, Diff, DiffKind, DiffVisitor, Status, diff};
pub use error::{Error, ErrorKind, Location, Result, Violation};
pub use generated::Prefilled;
pub use manual::{Arguments, BeanModel, EnumModel, ModelOf};
pub use model::{
    DynBean, Kind, MetaBean, MetaProperty, Model, Readable, Ref, RefMut, Registry, Writable,
};
pub use modeled::{Bean, Modeled};
pub use ops::{
    BeanRef, ModelVisitor, Parts, PropertyRef, compare, display, equal, hash, visit, walk,
};
#[cfg(feature = "diff")]
pub use patch::{LogEntry, Patch, merge};
pub use path::{AsPath, Path, Step};
pub use query::{
    AnyQuery, Assign, Computed, Count, End, ListSteps, Many, MapSteps, Maybe, One, OptionSteps,
    Query, Single,
};
pub use value::Value;
