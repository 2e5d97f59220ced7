//! Words that are nearly the same.

use super::case::fold_case;

fn split_first(text: &str) -> Option<(char, &str)> {
    let mut chars = text.chars();
    Some((fold_case(chars.next()?), chars.as_str()))
}

/// What is left of both if they begin with the same two letters, swapped.
fn after_swap<'a, 'b>(a: &'a str, b: &'b str) -> Option<(&'a str, &'b str)> {
    let (a_first, a) = split_first(a)?;
    let (a_second, a) = split_first(a)?;
    let (b_first, b) = split_first(b)?;
    let (b_second, b) = split_first(b)?;
    (a_first == b_second && a_second == b_first).then_some((a, b))
}

/// Whether at most `slips` insertions, deletions, replacements or swaps of neighbours turn `a` into `b`, letter case aside.
pub fn is_near(mut a: &str, mut b: &str, slips: usize) -> bool {
    let (a_rest, b_rest) = loop {
        match (split_first(a), split_first(b)) {
            (Some((ours, a_rest)), Some((theirs, b_rest))) if ours == theirs => (a, b) = (a_rest, b_rest),
            (Some((_, a_rest)), Some((_, b_rest))) => break (a_rest, b_rest),
            _ => return a.chars().chain(b.chars()).nth(slips).is_none(),
        }
    };
    let rest_is_near = |(a, b)| is_near(a, b, slips - 1);
    slips > 0 && [(a_rest, b_rest), (a_rest, b), (a, b_rest)].into_iter().chain(after_swap(a, b)).any(rest_is_near)
}

/// Whether `word` is likely a slip for `keyword`. Any short name is one letter away from a short keyword, so there
/// only a swap counts.
pub(crate) fn nearly_spells(word: &str, keyword: &str) -> bool {
    let is_long = |text: &str| text.chars().nth(2).is_some();
    let slips = usize::from(is_long(word) && is_long(keyword));
    keyword.starts_with(char::is_alphabetic)
        && (after_swap(word, keyword) == Some(("", "")) || is_near(word, keyword, slips))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_slip_counts_once_in_any_letter_case() {
        for word in ["FORM", "fro", "Fromm", "frum", "FROM"] {
            assert!(is_near(word, "from", 1), "{word}");
        }
        assert!(!is_near("FROG", "form", 1) && is_near("FROG", "form", 2));
        assert!(is_near("ЕЛСИ", "если", 1));
    }

    #[test]
    fn a_short_keyword_is_only_swapped() {
        assert!(nearly_spells("FI", "if") && nearly_spells("IF", "if"));
        assert!(!nearly_spells("of", "if") && !nearly_spells("x", "+"));
    }
}
