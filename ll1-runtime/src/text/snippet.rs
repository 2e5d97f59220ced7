//! Source lines with carets under them, for errors in inputs and in grammars alike.

use alloc::string::String;
use core::fmt::{self, Write};
use core::ops::Range;

/// Characters shown on each side of a label's start, so that a huge line costs no more than a short one.
const CONTEXT: usize = 80;

/// A stretch of source to underline.
#[derive(Clone, Debug)]
pub struct Label<'a> {
    /// Its bytes. Only the part on its first line is underlined.
    pub span: Range<usize>,
    /// The number of that line.
    pub line: usize,
    /// The character to underline it with.
    pub mark: char,
    /// What to write beside it.
    pub text: &'a str,
}

/// Writes the lines of `source` that `labels` point into, in the order given.
pub fn write_snippet(out: &mut impl Write, source: &str, labels: &[Label<'_>]) -> fmt::Result {
    let gutter = labels.iter().map(|label| label.line.max(1).ilog10() as usize + 1).max().unwrap_or(1);
    write!(out, "{:gutter$} |", "")?;
    let mut previous = None;
    for label in labels {
        let Some((before, after)) = source.split_at_checked(label.span.start) else { continue };
        let (mut shown, mut underline) = (String::new(), 0);
        let in_line = |&(_, c): &(usize, char)| c != '\n' && c != '\r';
        let from =
            before.char_indices().rev().take_while(in_line).take(CONTEXT).last().map_or(before.len(), |(at, _)| at);
        let mut indent = 0;
        if from > 0 && !before[..from].ends_with(['\n', '\r']) {
            indent += show(&mut shown, '…');
        }
        indent += before[from..].chars().map(|c| show(&mut shown, c)).sum::<usize>();
        for (count, (at, c)) in after.char_indices().take_while(in_line).enumerate() {
            if count == CONTEXT {
                shown.push('…');
                break;
            }
            let width = show(&mut shown, c);
            underline += if at < label.span.len() { width } else { 0 };
        }
        let line = (label.line, shown);
        if previous.as_ref() != Some(&line) {
            write!(out, "\n{:gutter$} | {}", line.0, line.1.trim_end())?;
        }
        previous = Some(line);
        write!(out, "\n{:gutter$} | {:indent$}", "", "")?;
        (0..underline.max(1)).try_for_each(|_| out.write_char(label.mark))?;
        if !label.text.is_empty() {
            write!(out, " {}", label.text)?;
        }
    }
    Ok(())
}

/// Appends a form of `c` that is safe on a terminal, and returns the cells that it takes.
fn show(out: &mut String, c: char) -> usize {
    if c == '\t' {
        out.push_str("    ");
        return 4;
    }
    out.push(if c.is_control() { '\u{FFFD}' } else { c });
    // The large blocks of combining and wide characters: full tables would burden every user's build.
    match u32::from(c) {
        0x300..=0x36F | 0x200B..=0x200F | 0xFE00..=0xFE0F | 0xFEFF => 0,
        0x1100..=0x115F | 0x2E80..=0xA4CF | 0xAC00..=0xD7A3 | 0xF900..=0xFAFF | 0xFF00..=0xFF60 => 2,
        0x1F300..=0x1FAFF | 0x20000..=0x3FFFD => 2,
        _ => 1,
    }
}
