//! Generated code under `no_std`, a renamed dependency and strict lints. Compiling is the test.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, rust_2018_idioms, clippy::pedantic, clippy::nursery)]
#![deny(
    missing_docs,
    missing_debug_implementations,
    unnameable_types,
    unreachable_pub
)]
#![deny(trivial_casts, unused_lifetimes, unused_qualifications, unused_results)]
#![deny(clippy::allow_attributes_without_reason, clippy::unwrap_used)]

extern crate alloc;

use alloc::string::String;
use alloc::vec::Vec;

use legumes::prelude::*;

/// A place to send things.
#[derive(Bean, Clone, Debug)]
#[bean(crate = legumes, immutable, validate = Self::is_known, annotate("addresses"))]
#[bean(implement(PartialEq, Eq, Hash, Ord, Display), derived(is_flat: bool))]
pub struct Address {
    /// The street, without the number.
    #[bean(not_blank, compare_with = str::cmp)]
    street: String,
    /// The number on the door.
    #[bean(range = 1.., default = 1)]
    number: u32,
    /// The flat, in a house that has several.
    unit: Option<String>,
    #[bean(default)]
    lines: Vec<String>,
    #[bean(skip)]
    visits: u32,
}

impl Address {
    fn is_known(&self) -> Result<(), &'static str> {
        (self.street != "Nowhere")
            .then_some(())
            .ok_or("no such street")
    }

    const fn is_flat(&self) -> bool {
        self.unit.is_some()
    }
}

/// Fields whose names clippy has opinions about as methods.
#[derive(Bean, Debug, Default)]
#[bean(crate = legumes, builder, accessors, default, pre_build = |parcel| parcel.len += 1)]
pub struct Parcel<T: Default, const N: usize> {
    new: bool,
    len: usize,
    next: Option<T>,
    clone: f64,
    from_town: String,
    into_town: Option<Vec<String>>,
    is_late: bool,
    meta: u8,
    _spare: u8,
}

/// A public bean with a field of a private type.
#[derive(Bean, Debug)]
#[bean(crate = legumes, derived(copy: Private))]
pub struct Public(
    Private,
    #[bean(validate = |n| if *n > 0 { Ok(()) } else { Err("zero") })] u8,
);

impl Public {
    const fn copy(&self) -> Private {
        self.0
    }
}

#[derive(Bean, Clone, Copy, Debug)]
#[bean(crate = legumes, immutable, transparent)]
struct Private(f32);

/// An enum of one variant, which leaves some generated patterns nothing to refuse.
#[derive(Bean, Debug)]
#[bean(crate = legumes)]
pub enum Single {
    /// The variant.
    Only {
        /// Its field.
        #[bean(not_empty)]
        text: String,
    },
}

/// An enum with a deprecated variant.
#[derive(Bean, Debug)]
#[bean(crate = legumes)]
pub enum Delivery {
    /// By post.
    Post(Address),
    /// By pigeon.
    #[deprecated = "use the post"]
    Pigeon,
}

/// An enum without variants.
#[derive(Bean, Debug)]
#[bean(crate = legumes)]
pub enum Never {}

/// The checks and the methods that attributes ask for.
#[derive(Bean)]
#[bean(crate = legumes, builder, accessors, new, implement(Debug))]
#[bean(invariant = |it: &Self| if it.to.is_empty() { Err("no one") } else { Ok(()) })]
pub struct Letter {
    /// Where it goes.
    #[bean(email, length = ..=Self::LONGEST)]
    to: String,
    #[bean(adder = stamp, unique, each(range = 1..=9))]
    stamps: Vec<u8>,
    #[bean(into, maybe, default = 20 * 2)]
    grams: u64,
    #[bean(into)]
    sender: Option<Address>,
    #[bean(secret, default = "0000")]
    code: String,
}

impl Letter {
    const LONGEST: usize = 80;
}

/// A struct without fields.
#[derive(Bean, Debug)]
#[bean(crate = legumes, builder)]
pub struct Unit;
