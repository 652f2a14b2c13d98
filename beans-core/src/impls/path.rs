//! `Path`, as the text that it prints.

use alloc::string::{String, ToString};
use core::cmp::Ordering;

use super::parsed::{from_str, parsed};
use crate::Path;

parsed!(Path, native: false,
    fn print(&self) -> String {
        self.to_string()
    }

    fn parse(text: &str) -> Result<Self, String> {
        from_str(text)
    }

    fn order(&self, other: &Self) -> Ordering {
        self.print().cmp(&other.print())
    }

    fn is_exact(&self) -> bool {
        self.len() <= Self::MAX_STEPS
    }
);
