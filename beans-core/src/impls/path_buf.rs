//! `PathBuf`.

use alloc::string::String;
use core::cmp::Ordering;
use std::path::PathBuf;

use super::parsed::parsed;
use crate::model::Primitive;

parsed!(PathBuf, native: false,
    const PRIMITIVE: Primitive = Primitive::String;

    fn print(&self) -> String {
        self.to_string_lossy().into_owned()
    }

    fn parse(text: &str) -> Result<Self, String> {
        Ok(text.into())
    }

    /// `Ord` alone calls `a/b` and `a//b/` equal.
    fn order(&self, other: &Self) -> Ordering {
        self.cmp(other).then_with(|| self.as_os_str().cmp(other.as_os_str()))
    }

    fn is_exact(&self) -> bool {
        self.to_str().is_some()
    }
);
