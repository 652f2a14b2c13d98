//! No part of the public API: it changes in any release.

/// For the code that `#[derive(Bean)]` and this library's macros write.
pub mod generated {
    // A user's module may shadow any of these, and short paths keep the generated code small.
    pub use alloc::boxed::Box;
    pub use alloc::rc::Rc;
    pub use alloc::string::{String, ToString};
    pub use alloc::sync::Arc;
    pub use core::marker::{Copy, PhantomData};
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, usize};
    pub use core::result::Result::{self, Err, Ok};
    pub use core::{any::Any, clone::Clone, cmp::Ordering, convert::Into, fmt};
    #[cfg(feature = "std")]
    pub use std::sync::LazyLock;

    #[cfg(feature = "serde")]
    pub use serde_core as serde;

    pub use crate::access::set_field;
    pub use crate::build::{admit, verdict};
    #[cfg(feature = "diff")]
    pub use crate::diff::{not_close, not_same};
    pub use crate::edit::{copy_of, set_and_pre_build};
    pub use crate::generated::attributes::{
        call, call2, counts, ends, show_ends, with_message, within,
    };
    pub use crate::generated::builder_state::{
        CanSet, Defaultable, Empty, FieldMarker, Finish, Full, In, IsSet, Prefilled, Set, Spread,
        Unset, prefilled,
    };
    pub use crate::generated::debug::{Guarded, Masked};
    pub use crate::generated::model_cell::table;
    #[cfg(feature = "regex")]
    pub use crate::generated::pattern::Pattern;
    pub use crate::generated::setters::{CanAdd, IntoOption, Perhaps};
    pub use crate::generated::tables::{
        IfClone, IfNotClone, PLAIN, Probe, bean_model, derived, field, meta_bean,
    };
    #[cfg(feature = "std")]
    pub use crate::generated::{attributes::LazyAnnotation, model_cell::ModelCell};
    pub use crate::impls::as_string_model;
    pub use crate::lockstep::{Lockstep, Passes};
    pub use crate::model::{
        Adapter, BeanSpec, ByName, Checked, Fields, Flags, FormSpec, MemberSpec, MetaBean, Model,
        PropertySpec, Report, RuleSpec, Slot, Style, Tagging, Unknown, Unwritable, View, by_name,
        cast, cast_mut, check, put,
    };
    pub use crate::query::{
        Assign, Chain, Computed, Derives, End, Field, InVariant, Root, Route, Then, VariantField,
        computed, debug_route, end,
    };
    #[cfg(feature = "serde")]
    pub use crate::serde::{Reads, Through, Writes, opaque};
    pub use crate::{
        __annotation as annotation, __given_model as given_model, __one_model as one_model,
        __with_serde as with_serde,
    };
    pub use crate::{Bean, Modeled, Value, no_steps};
    #[cfg(feature = "std")]
    pub use crate::{impls::SharedTarget, manual::Implementors};
}

/// For the formats and integrations of the `beans` crate.
pub mod formats {
    #[cfg(feature = "chrono")]
    pub use chrono;
    #[cfg(feature = "jiff")]
    pub use jiff;
    #[cfg(feature = "rust_decimal")]
    pub use rust_decimal;
    #[cfg(feature = "serde")]
    pub use serde_core as serde;
    #[cfg(feature = "url")]
    pub use url;
    #[cfg(feature = "uuid")]
    pub use uuid;

    pub use crate::access::{Hop, locate};
    pub use crate::build::{Entry, Gate, Properties, Stack, Target};
    #[cfg(feature = "api")]
    pub use crate::build::{Part, Sketch};
    pub use crate::document::strays;
    pub use crate::document::{
        Adapted, Clock, CommonLeaf, LeafType, Member, MemberSink, Object, Outline, Place, Reached,
        Reading, Source, Token, names_inner_bean, read_bean, read_flattened, read_through,
        type_of_variant, variant_for_leaf, variant_for_type,
    };
    pub use crate::edit::{Cursor, Mode, edit};
    pub use crate::error::{Excerpt, MASK, closest};
    #[cfg(feature = "serde")]
    pub use crate::limits::MAX_SERDE_DEPTH;
    pub use crate::limits::{
        COPY_GROWTH, DEFAULT_BYTES, DEFAULT_DEPTH, FEW_UPDATED_ELEMENTS, FREE_COPY_BYTES,
        MAX_BSON_DEPTH, MAX_BUILD_STACK, MAX_DEPTH, MAX_EMPTY_CELLS, MAX_FLATTENED_IN_SCHEMA,
        MAX_JSON_PATCH_LEVELS, MAX_NAME_STEPS, MAX_NEWTYPES, MAX_POINTER_BYTES, MAX_PROBLEM_ERRORS,
        MAX_READER_STACK, MAX_SETTINGS_SUGGESTED, MAX_STOPS_SEARCHED, MAX_VIOLATIONS,
        MAX_WRAPPERS_PER_NODE,
    };
    pub use crate::model::{
        Absent, BeanView, BorrowedFields, Flags, Form, Header, Integer, Leaf, LeafView, List,
        ListView, Map, MapView, ModelId, Order, Owned, Primitive, ReadAs, RuleSpec, Scalar, Shape,
        Slot, Splice, Structure, Style, Tagging, TextKeys, Unknown, VERSION_KEY, Versioning, View,
        ViewMut, cast, same_bytes, same_name, simple_name,
    };
    #[cfg(feature = "serde")]
    pub use crate::serde::{Refusal, deserialize, native_name, read, read_part, serialize, write};
    pub use crate::sort::Sort;
    pub use crate::value::{Data, Dialect, Row, Table};
}
