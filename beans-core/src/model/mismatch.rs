//! What a comparison has learnt of where two values differ.

/// The way to the first difference between two values of one type, as far as it fits in a word. A
/// diff follows it, so that it does not compare the same parts again at each level.
///
/// A step is the number of equal parts before the one that differs: compared properties, elements
/// of lists of one length, or entries of sorted maps. Options, pointers and `transparent` types take
/// none. The outermost step is the lowest byte, which is odd; a large number follows in three more.
/// The highest byte is no step, and the innermost steps are lost off that end.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mismatch(u64);

/// The byte of a step whose number follows it.
const LONG: u64 = 0xff;
/// The least number that is too large to follow.
const TOO_FAR: usize = 1 << 24;

impl Mismatch {
    /// No difference was found, or none was looked for.
    pub(crate) const NONE: Self = Self(0);
    /// A difference, with no word of where.
    pub(crate) const SOMEWHERE: Self = Self(1);

    #[inline]
    pub(crate) fn unless(is_equal: bool) -> Self {
        Self(u64::from(!is_equal))
    }

    #[inline]
    pub(crate) fn is_found(self) -> bool {
        self.0 & 1 == 1
    }

    /// That of a whole whose part has this one, after `equal` others.
    // Inlined, it would slow the loop that counts.
    #[inline(never)]
    pub(crate) fn after(self, equal: usize) -> Self {
        self.with_step(equal)
    }

    #[inline]
    fn with_step(self, equal: usize) -> Self {
        match equal {
            0..127 => Self(self.0 << 8 | (equal as u64) << 1 | 1),
            127..TOO_FAR => Self(self.0 << 32 | (equal as u64) << 8 | LONG),
            _ => Self::SOMEWHERE,
        }
    }

    /// Takes in the next property of a bean, and says whether all are equal so far. Until one is
    /// not, this is twice their number, which the compiler works out.
    #[inline]
    pub(crate) fn then(&mut self, property: Self) -> bool {
        if property.is_found() {
            core::hint::cold_path();
            *self = property.with_step((self.0 / 2) as usize);
            return false;
        }
        self.0 += 2;
        true
    }

    /// Undoes [`after`](Self::after), if that step has been kept.
    #[cfg(feature = "diff")]
    #[inline]
    pub(crate) fn step(self) -> Option<(usize, Self)> {
        let (equal, inner) = match self.0 & LONG {
            LONG => ((self.0 >> 8) as usize % TOO_FAR, self.0 >> 32),
            short => (short as usize / 2, self.0 >> 8),
        };
        (self.is_found() && inner != 0).then_some((equal, Self(inner)))
    }
}

#[cfg(all(test, feature = "diff"))]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    #[test]
    fn the_steps_that_are_kept_are_the_outermost_and_whole() {
        let numbers = [0, 126, 127, 256, TOO_FAR - 1, TOO_FAR];
        for seed in 0..numbers.len().pow(5) {
            let digit = |place: u32| numbers[seed / numbers.len().pow(place % 5) % numbers.len()];
            let way: Vec<_> = (0..9).map(digit).collect();
            let inward = way.iter().rev();
            let whole = inward.fold(Mismatch::SOMEWHERE, |inner, equal| inner.after(*equal));
            let steps = core::iter::successors(whole.step(), |(_, inner)| inner.step());
            let kept: Vec<_> = steps.map(|(equal, _)| equal).collect();
            assert!(
                whole.is_found() && way.starts_with(&kept),
                "{way:?} {kept:?}"
            );
            assert_eq!(kept.is_empty(), way[0] == TOO_FAR, "{way:?}");
        }
    }
}
