//! The lexer that walks an automaton. The command always uses it, and a generated parser where logos will not do.
//!
//! Taking the longest match can mean reading far and falling back, for token after token. Remembering where that led
//! nowhere keeps it linear (Reps, 1998).

use super::indent::indented;
use super::lexeme::{INVALID, Lexeme, UNCLOSED_COMMENT, UNCLOSED_TOKEN};
use super::lexer::{Lexer, Memory, Place};
use super::scan::line_comment;
use crate::encoded::{Automaton, ORDINARY, PatternInfo, PatternRole, Reach, Tables};

const START: usize = 1;
/// A failure is remembered at every so many bytes, so a later reading may go that much too far.
const STRIDE: usize = 64;

impl PatternInfo {
    fn refuses(&self, next: char) -> bool {
        let range = self.not_before.partition_point(|range| range.1 < next);
        self.not_before.get(range).is_some_and(|range| range.0 <= next)
    }
}

impl Automaton {
    fn step(&self, state: usize, byte: u8) -> usize {
        self.next.at(state * self.width + usize::from(self.classes[usize::from(byte)]))
    }

    /// The pattern that wins at `start` among those of `mode`, and the end of its match. Or else the end of the bad text.
    fn longest(
        &self,
        input: &str,
        start: usize,
        mode: u32,
        memory: &mut Memory,
    ) -> Result<(&PatternInfo, usize), usize> {
        let (info, bytes) = (&self.modes[mode as usize], input.as_bytes());
        let (mut state, mut at, mut counts) = (START, start, mode == ORDINARY);
        // The best match with the state after it, and the last pattern that was refused for what came after it.
        let (mut best, mut refused) = (None, None);
        while let Some(next) = bytes.get(at).map(|&byte| self.step(state, byte)) {
            if info.live[next / 8] >> (next % 8) & 1 == 0 {
                break;
            }
            (state, at) = (next, at + 1);
            for index in self.lists[self.matches.at(state)]
                .iter()
                .filter(|&index| info.parts[index] != PatternRole::Absent as u8)
            {
                let pattern = &self.patterns[index];
                if !pattern.not_before.is_empty() && input[at..].starts_with(|next| pattern.refuses(next)) {
                    refused = Some((pattern, at));
                    continue;
                }
                counts |= info.parts[index] == PatternRole::Contextual as u8;
                best = best.filter(|&(_, end, _)| end == at).or(Some((pattern, at, state)));
            }
            // Bad text is passed over whole, so it is read only once as it is.
            let falls_back = best.is_some() || mode != ORDINARY;
            if at <= memory.far && at % STRIDE == 0 && falls_back && memory.failed.contains(&(at, mode, state)) {
                break;
            }
        }
        let (matched, mut state) = best.map_or((start, START), |(_, end, state)| (end, state));
        if at - matched > STRIDE && (best.is_some() || mode != ORDINARY) {
            for (offset, &byte) in (matched + 1..).zip(&bytes[matched..at]) {
                state = self.step(state, byte);
                memory.failed.extend((offset % STRIDE == 0).then_some((offset, mode, state)));
            }
            memory.far = memory.far.max(at);
        }
        best.filter(|_| counts).map(|(pattern, end, _)| (pattern, end)).ok_or_else(|| match refused {
            Some((pattern, end)) if end == at && mode == ORDINARY => {
                input.len() - input[at..].trim_start_matches(|next| pattern.refuses(next)).len()
            }
            _ => (at.max(start + 1)..input.len()).find(|&end| input.is_char_boundary(end)).unwrap_or(input.len()),
        })
    }
}

impl Lexer for Automaton {
    #[inline(never)]
    fn scan(&self, input: &str, mut start: usize, mode: u32, memory: &mut Memory) -> Lexeme {
        while start < input.len() {
            let contextual = (mode != ORDINARY).then(|| self.longest(input, start, mode, memory).ok()).flatten();
            let (pattern, end) = match contextual.map_or_else(|| self.longest(input, start, ORDINARY, memory), Ok) {
                Ok(found) => found,
                Err(end) => return Lexeme { kind: INVALID, start, end },
            };
            let rest = match &pattern.reach {
                Reach::Match => Some(0),
                Reach::Line => Some(line_comment(&input[end..])),
                Reach::Block(block) => block.length(&input[start..end], &input[end..]),
            };
            match (pattern.token, rest) {
                (Some(kind), Some(rest)) => return Lexeme { kind, start, end: end + rest },
                (Some(_), None) => return Lexeme { kind: UNCLOSED_TOKEN, start, end },
                (None, Some(rest)) => start = end + rest,
                (None, None) => return Lexeme { kind: UNCLOSED_COMMENT, start, end },
            }
        }
        Lexeme::empty(self.modes[mode as usize].end, input.len())
    }

    fn has_modes(&self) -> bool {
        true
    }

    fn next(&self, tables: &Tables, input: &str, place: &mut Place, mode: u32, memory: &mut Memory) -> Lexeme {
        indented(self, tables, input, place, mode, memory)
    }
}
