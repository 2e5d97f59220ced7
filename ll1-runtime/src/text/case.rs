//! Letter case, as `option ignore_case` ignores it.

/// One letter for all that a regex with `(?i)` takes to be the same as `c`.
pub fn fold_case(c: char) -> char {
    let single = |letters: &mut dyn Iterator<Item = char>| letters.next().filter(|_| letters.next().is_none());
    match c {
        _ if c.is_ascii() => c.to_ascii_lowercase(),
        // Its capital is that of `i`, but the two are different letters.
        'ı' => c,
        // These pairs are the same letter twice, and have no capital.
        '\u{1FD3}' => '\u{390}',
        '\u{1FE3}' => '\u{3B0}',
        '\u{FB05}' => '\u{FB06}',
        _ => {
            let capital = single(&mut c.to_uppercase()).unwrap_or(c);
            single(&mut capital.to_lowercase()).unwrap_or(capital)
        }
    }
}

/// The length of `prefix` as `text` spells it at byte `at`, if it does.
#[inline]
pub fn spells(text: &str, at: usize, prefix: &str, ignore_case: bool) -> Option<usize> {
    if !ignore_case {
        return text.as_bytes()[at..].starts_with(prefix.as_bytes()).then_some(prefix.len());
    }
    let mut found = text.get(at..)?.chars();
    let same = prefix.chars().all(|wanted| found.next().map(fold_case) == Some(fold_case(wanted)));
    same.then(|| text.len() - at - found.as_str().len())
}
