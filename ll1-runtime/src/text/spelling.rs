//! Words that are nearly the same.

/// Whether at most `slips` insertions, deletions, replacements or swaps of neighbours turn `a` into `b`, letter case aside.
pub fn is_near(a: &[u8], b: &[u8], slips: usize) -> bool {
    if a.len().abs_diff(b.len()) > slips {
        return false;
    }
    let same = a.iter().zip(b).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    let (a, b) = (&a[same..], &b[same..]);
    if a.is_empty() || b.is_empty() {
        return true;
    }
    let swapped = || matches!((a, b), ([a0, a1, ..], [b0, b1, ..]) if a0 == b1 && a1 == b0);
    let rest = |from_a: usize, from_b: usize| is_near(&a[from_a..], &b[from_b..], slips - 1);
    slips > 0 && (rest(1, 1) || rest(1, 0) || rest(0, 1) || (swapped() && rest(2, 2)))
}

/// Whether `word` is likely a slip for `keyword`. Any short name is one letter away from a short keyword.
pub(crate) fn nearly_spells(word: &str, keyword: &str) -> bool {
    let is_swap = || word.len() == 2 && word.bytes().rev().eq(keyword.bytes());
    let slips = usize::from(word.len().min(keyword.len()) > 2);
    keyword.starts_with(char::is_alphabetic) && (is_swap() || is_near(word.as_bytes(), keyword.as_bytes(), slips))
}
