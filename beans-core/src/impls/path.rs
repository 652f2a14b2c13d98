//! `Path`, as the text that it prints.

use core::cmp::Ordering;

use super::parsed::parsed;
use crate::Path;

parsed!(Path as "{}", native: false,
    fn order(&self, other: &Self) -> Ordering {
        self.print().cmp(&other.print())
    }

    fn is_exact(&self) -> bool {
        self.len() <= Self::MAX_STEPS
    }
);
