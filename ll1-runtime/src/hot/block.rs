//! Finds the end of a block comment or block token.

use super::scan::{SHORT_CLOSER, past};
use crate::encoded::{Block, GroupOp};
use crate::text::case::spells;
use alloc::borrow::Cow;
use alloc::collections::BTreeSet;
use alloc::vec;

impl Block {
    /// The length of the block with its closer, given its `opener` and the text after that. `None` if it never ends.
    #[inline]
    pub fn length(&self, opener: &str, rest: &str) -> Option<usize> {
        let close = self.closer(opener);
        let starts = |at, text: &str| (!text.is_empty()).then(|| spells(rest, at, text, self.ignore_case))?;
        // A closer from the input can be of any length, so a long one is found by a search that takes linear time.
        let (is_plain, mut closer) = (self.nested.is_empty() && !self.ignore_case, None);
        let next_escape = |from: usize, to: usize| {
            let first_byte = self.escape.as_bytes().get(..1)?;
            Some(past(&rest.as_bytes()[..to], from, first_byte)? - 1)
        };
        let (mut at, mut depth) = (0, 1_usize);
        loop {
            if is_plain && closer.is_none_or(|closer| closer < at) {
                closer = Some(match close.len() {
                    1..=SHORT_CLOSER => past(rest.as_bytes(), at, close.as_bytes())? - close.len(),
                    _ => at + rest[at..].find(&*close)?,
                });
            }
            let closes = match closer {
                Some(closer) => match next_escape(at, closer) {
                    Some(escape) => {
                        at = escape;
                        None
                    }
                    None => return Some(closer + close.len()),
                },
                None => starts(at, &close),
            };
            if let Some(length) = closes {
                (at, depth) = (at + length, depth - 1);
                if depth == 0 {
                    return Some(at);
                }
            } else if let Some(length) = starts(at, &self.nested) {
                (at, depth) = (at + length, depth + 1);
            } else {
                at += starts(at, &self.escape).unwrap_or(0);
                at += rest[at..].chars().next()?.len_utf8();
            }
        }
    }

    /// The text that closes `opener`.
    #[inline]
    pub fn closer(&self, opener: &str) -> Cow<'_, str> {
        if self.group.is_empty() {
            Cow::Borrowed(&self.close)
        } else {
            self.close.replace("$1", self.captured(opener)).into()
        }
    }

    /// What the group matched in `opener`: the first way through the regex, as a backtracking matcher would find it.
    fn captured<'a>(&self, opener: &'a str) -> &'a str {
        let (mut pending, mut tried) = (vec![(self.group.len() as u32 - 1, 0, 0..0)], BTreeSet::new());
        while let Some((step, at, group)) = pending.pop() {
            match self.group[step as usize] {
                GroupOp::Byte(low, high, next)
                    if opener.as_bytes().get(at).is_some_and(|byte| (low..=high).contains(byte)) =>
                {
                    pending.push((next, at + 1, group));
                }
                GroupOp::Either(first, second) if tried.insert((at, step)) => {
                    pending.extend([(second, at, group.clone()), (first, at, group)]);
                }
                GroupOp::Start(next) => pending.push((next, at, at..at)),
                GroupOp::End(next) => pending.push((next, at, group.start..at)),
                GroupOp::Match if at == opener.len() => return &opener[group],
                _ => {}
            }
        }
        ""
    }
}
