//! Finds the name that a misspelt one was meant to be.

use ll1_runtime::__private::is_near;

/// The first of `names` that is a slip of the finger away from `name`, letter case aside.
pub(super) fn closest<'a>(name: &str, names: impl Iterator<Item = &'a str> + Clone) -> Option<&'a str> {
    let within = |slips| names.clone().find(|other| is_near(name, other, slips));
    let most = if name.len() < 3 { 0 } else { 1 + usize::from(name.len() >= 8) };
    within(most).and_then(|_| (0..=most).find_map(within))
}
