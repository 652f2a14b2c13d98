//! Measures the stack. A limit on depth does not bound it, since a level takes more for each wrapper
//! and each field of the user's type.

/// The place in the stack at which it was made.
#[derive(Clone, Copy, Debug)]
pub struct Stack(usize);

impl Default for Stack {
    #[inline]
    fn default() -> Self {
        let local = 0_u8;
        Self((&raw const local).addr())
    }
}

impl Stack {
    /// How many bytes the calls since then take.
    #[inline]
    pub fn used(self) -> usize {
        Self::default().0.abs_diff(self.0)
    }
}
