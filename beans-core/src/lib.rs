//! The model behind `beans`, and every algorithm over it. Depend on `beans`, which re-exports this
//! crate and adds the derive, the formats and the integrations.
#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod access;
mod build;
#[cfg(feature = "diff")]
mod diff;
mod edit;
mod error;
mod generated;
mod impls;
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
mod value;

pub use access::{
    CompiledPath, Property, get, get_as, select, set, set_str, set_str_with, with, with_str,
};
pub use build::{BeanBuilder, validate};
#[cfg(feature = "diff")]
pub use diff::{Change, ChangeKind, Diff, DiffKind, DiffVisitor, Status, diff};
pub use error::{Error, ErrorKind, Location, Result, Violation};
pub use generated::Prefilled;
pub use manual::{Arguments, BeanModel, ModelOf};
pub use model::{
    DynBean, Kind, MetaBean, MetaProperty, Model, Readable, Ref, RefMut, Registry, Writable,
};
pub use modeled::{Bean, Modeled};
pub use ops::{
    BeanRef, ModelVisitor, Parts, PropertyRef, compare, display, equal, hash, visit, walk,
};
#[cfg(feature = "diff")]
pub use patch::{Patch, merge};
pub use path::{AsPath, Path, Step};
pub use query::{
    AnyQuery, Assign, Computed, Count, End, ListSteps, Many, MapSteps, Maybe, One, OptionSteps,
    Query, Single,
};
pub use value::Value;

/// What generated code and the `beans` crate use. It is no part of the public API, and changes in
/// any release.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "std")]
    pub use std::sync::LazyLock;

    pub use alloc::string::{String, ToString};

    #[cfg(feature = "chrono")]
    pub use chrono;
    #[cfg(feature = "jiff")]
    pub use jiff;
    #[cfg(feature = "rust_decimal")]
    pub use rust_decimal;
    #[cfg(feature = "uuid")]
    pub use uuid;

    pub use crate::access::{Hop, locate, set_field};
    pub use crate::build::{Entry, Gate, Properties, Stack, Target, admit};
    #[cfg(feature = "diff")]
    pub use crate::diff::not_same;
    pub use crate::edit::{Cursor, Mode, edit};
    pub use crate::error::{Excerpt, MASK};
    pub use crate::generated::*;
    pub use crate::impls::as_string_model;
    pub use crate::model::*;
    pub use crate::path::PathSource;
    pub use crate::query::*;
    #[cfg(feature = "serde")]
    pub use crate::serde::{
        Refusal, deserialize, native_name, read, serialize, traits as serde, write,
    };
    pub use crate::value::{
        Clock, Data, Row, Table, VERSION_KEY, names_inner_bean, type_of_variant, variant_for_leaf,
        variant_for_type,
    };
}
