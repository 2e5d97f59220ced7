//! Finds the name that a misspelt one was meant to be.

/// The first of `names` that is a slip of the finger away from `name`, letter case aside.
pub(super) fn closest<'a>(name: &str, names: impl Iterator<Item = &'a str> + Clone) -> Option<&'a str> {
    let within = |slips| names.clone().find(|other| distance(name.as_bytes(), other.as_bytes(), slips));
    let most = if name.len() < 3 { 0 } else { 1 + usize::from(name.len() >= 8) };
    within(most).and_then(|_| (0..=most).find_map(within))
}

/// Whether at most `slips` insertions, deletions, replacements or swaps of neighbours turn `a` into `b`.
fn distance(a: &[u8], b: &[u8], slips: usize) -> bool {
    if a.len().abs_diff(b.len()) > slips {
        return false;
    }
    let same = a.iter().zip(b).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    let (a, b) = (&a[same..], &b[same..]);
    if a.is_empty() || b.is_empty() {
        return true;
    }
    let swapped = || matches!((a, b), ([a0, a1, ..], [b0, b1, ..]) if a0 == b1 && a1 == b0);
    let rest = |from_a: usize, from_b: usize| distance(&a[from_a..], &b[from_b..], slips - 1);
    slips > 0 && (rest(1, 1) || rest(1, 0) || rest(0, 1) || (swapped() && rest(2, 2)))
}
