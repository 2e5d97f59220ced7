//! Finds the first of several bytes that is not in a class, without a branch for each.
//!
//! A class is some `ranges` of ASCII, and with `beyond` also every byte that is not ASCII.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(super) use in_vector as first_outside;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub(super) use in_word as first_outside;

/// The `N` bytes from `at`, if there are so many.
#[inline(always)]
pub(super) fn chunk_at<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
    bytes.get(at..at.wrapping_add(N))?.first_chunk()
}

/// Whether one byte is in the class.
#[inline(always)]
pub(super) fn is_inside(byte: u8, ranges: &[(u8, u8)], beyond: bool) -> bool {
    (beyond && !byte.is_ascii()) || ranges.iter().any(|&(low, high)| (low..=high).contains(&byte))
}

/// With the vector instructions that every x86-64 processor has.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn in_vector(chunk: &[u8; 16], ranges: &[(u8, u8)], beyond: bool) -> Option<usize> {
    use safe_arch::{add_i8_m128i, cmp_eq_mask_i8_m128i, cmp_gt_mask_i8_m128i, move_mask_i8_m128i};
    let each = |byte: u8| safe_arch::set_splat_i8_m128i(byte.cast_signed());
    let bytes = safe_arch::load_unaligned_m128i(chunk);
    // Only the top bit of each byte counts, and a byte beyond ASCII has it already.
    let mut inside = if beyond { bytes } else { each(0) };
    for &(low, high) in ranges {
        inside |= if low == high {
            cmp_eq_mask_i8_m128i(bytes, each(low))
        } else {
            // Move the range up until it ends at 127, the largest signed byte. One comparison then tests both ends.
            let shift = 127 - high;
            let below = (low + shift).wrapping_sub(1);
            cmp_gt_mask_i8_m128i(add_i8_m128i(bytes, each(shift)), each(below))
        };
    }
    let bits = move_mask_i8_m128i(inside);
    (bits != 0xFFFF).then(|| bits.trailing_ones() as usize)
}

/// With arithmetic on one word, for any processor.
#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn in_word(chunk: &[u8; 8], ranges: &[(u8, u8)], beyond: bool) -> Option<usize> {
    const ONES: u64 = u64::MAX / 0xFF;
    const TOPS: u64 = ONES << 7;
    let word = u64::from_le_bytes(*chunk);
    // Adding `128 - n` to a byte below 128 sets its top bit if it is at least `n`, and never carries.
    let at_least = |least: u8| (word & !TOPS) + ONES * u64::from(128 - least);
    let within = ranges.iter().fold(0, |within, &(low, high)| within | (at_least(low) & !at_least(high + 1)));
    let inside = if beyond { within | word } else { within & !word };
    let outside = !inside & TOPS;
    (outside != 0).then(|| outside.trailing_zeros() as usize / 8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_ways_agree_with_the_test_of_one_byte() {
        let classes: [&[(u8, u8)]; 5] = [
            &[(b' ', b' ')],
            &[(0, 127)],
            &[(0, 9), (11, 12), (14, 127)],
            &[(b'0', b'9'), (b'_', b'_')],
            &[(127, 127)],
        ];
        for (ranges, beyond) in classes.into_iter().flat_map(|ranges| [(ranges, false), (ranges, true)]) {
            for byte in 0..=u8::MAX {
                let expected = (!is_inside(byte, ranges, beyond)).then_some(5);
                let chunk = |index: usize| if index == 5 { byte } else { ranges[0].0 };
                assert_eq!(first_outside(&core::array::from_fn(chunk), ranges, beyond), expected);
                assert_eq!(in_word(&core::array::from_fn(chunk), ranges, beyond), expected);
            }
        }
    }
}
