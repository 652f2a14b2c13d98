//! What the code that `#[derive(Bean)]` writes calls.

mod attributes;
mod builder_state;
mod home;
mod tables;

// A user's module may shadow any of these, and short paths keep the generated code small.
pub use alloc::boxed::Box;
pub use core::any::Any;
pub use core::clone::Clone;
pub use core::cmp::Ordering;
pub use core::convert::Into;
pub use core::fmt;
pub use core::marker::{Copy, PhantomData};
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, usize};

pub use attributes::*;
pub use builder_state::*;
pub use home::*;
pub use tables::*;

pub use crate::{
    __annotation as annotation, __given_model as given_model, __one_model as one_model,
};
pub use crate::{Bean, Modeled, Value, no_steps};
