//! `Decimal`, as text that keeps its scale.

use alloc::string::{String, ToString};
use core::cmp::Ordering;

use rust_decimal::Decimal;

use super::parsed::parsed;
use crate::limits::MAX_DECIMAL_BYTES;

parsed!(Decimal, native: false,
    const IS_DECIMAL: bool = true;

    fn print(&self) -> String {
        self.to_string()
    }

    /// Refuses what `FromStr` would round.
    fn parse(text: &str) -> Result<Self, String> {
        if text.len() > MAX_DECIMAL_BYTES {
            return Err("it has too many digits".into());
        }
        let parsed = match text.split_once(['e', 'E']) {
            Some((digits, _)) => Self::from_str_exact(digits).and_then(|_| Self::from_scientific(text)),
            None => Self::from_str_exact(text),
        };
        let mut number = parsed.map_err(|why| why.to_string())?;
        // The parser drops the sign of a zero, which is printed.
        number.set_sign_negative(text.starts_with('-'));
        Ok(number)
    }

    /// `Ord` alone calls `1.0` and `1.00` equal.
    fn order(&self, other: &Self) -> Ordering {
        let spelling = |number: &Self| (number.is_sign_positive(), number.scale());
        self.cmp(other).then_with(|| spelling(self).cmp(&spelling(other)))
    }
);
