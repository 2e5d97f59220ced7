//! Arrays and text that are static in generated code and owned in the binary.

use alloc::borrow::Cow;

/// An array that is static in generated code and owned in the binary.
pub type Array<T> = Cow<'static, [T]>;
/// Text that is static in generated code and owned in the binary.
pub type Text = Cow<'static, str>;

/// Numbers below 65,536 in two bytes each. As one string of bytes, a large table costs rustc no time.
#[derive(Clone, Debug)]
pub struct Shorts(pub Array<u8>);

impl Shorts {
    /// The array with these bytes.
    pub const fn new(bytes: &'static [u8]) -> Self {
        Self(Cow::Borrowed(bytes))
    }

    #[inline(always)]
    pub(crate) fn at(&self, index: usize) -> usize {
        u16::from_le_bytes(self.0.as_chunks().0[index]).into()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair).into())
    }
}

impl FromIterator<usize> for Shorts {
    fn from_iter<I: IntoIterator<Item = usize>>(numbers: I) -> Self {
        Self(numbers.into_iter().flat_map(|number| (number as u16).to_le_bytes()).collect())
    }
}
