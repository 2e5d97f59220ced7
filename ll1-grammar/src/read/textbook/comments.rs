//! Blanks what spans lines and is no grammar. The text keeps its offsets.

use crate::read::{Reader, is_blank, lines};
use std::ops::Range;

fn blank(text: &mut String, range: Range<usize>) {
    let space = |byte: u8| if byte == b'\n' || byte == b'\r' { char::from(byte) } else { ' ' };
    text.replace_range(range.clone(), &text[range].bytes().map(space).collect::<String>());
}

pub(super) fn blanked(reader: &mut Reader<'_>) -> String {
    let mut text = without_block_comments(reader.text);
    blank_yacc_code(reader, &mut text);
    text
}

/// `text` with its `/* */` and `(* *)` comments blanked. Within a rule, one must be set off by spaces on one line.
fn without_block_comments(text: &str) -> String {
    let mut out = String::from(text);
    for (open, close) in [("/*", "*/"), ("(*", "*)")] {
        let (mut done, last_close) = (0, text.rfind(close).unwrap_or(0));
        for (at, line) in lines(text) {
            let (mut quotes, mut counted, last_in_line) = (0, 0, line.rfind(close).unwrap_or(0));
            for (column, _) in line.match_indices(open) {
                quotes += line[counted..column].matches('"').count();
                counted = column;
                let start = at + column;
                let set_off = line[..column].ends_with(|c| is_blank(c) || c == ';')
                    && quotes % 2 == 0
                    && last_in_line > column + 2;
                if start >= done && last_close >= start + 2 && (column == 0 || set_off) {
                    done = text[start + 2..].find(close).map_or(start, |length| start + length + 4);
                    blank(&mut out, start..done);
                }
            }
        }
    }
    out
}

/// In a yacc file, blanks the C code: the prologue, the actions, and all after the second `%%`.
fn blank_yacc_code(reader: &mut Reader<'_>, text: &mut String) {
    let dividers: Vec<usize> = lines(text).filter(|(_, line)| *line == "%%").map(|(at, _)| at).take(2).collect();
    let Some(&start) = dividers.first() else { return };
    let end = dividers.get(1).copied().unwrap_or(text.len());
    let mut code: Vec<Range<usize>> = vec![end..text.len(); 1];
    code.extend(text[..start].find("%{").zip(text[..start].rfind("%}")).map(|(open, close)| open..open.max(close + 2)));
    let (mut depth, mut opened) = (0_usize, start);
    for (at, brace) in text[start..end].match_indices(['{', '}']).map(|(at, brace)| (start + at, brace)) {
        match (brace, depth) {
            _ if text[..at].ends_with(['\'', '"']) && text[at + 1..].starts_with(['\'', '"']) => {}
            ("{", 0) => (depth, opened) = (1, at),
            ("{", _) => depth += 1,
            (_, 1) => {
                depth = 0;
                code.push(opened..at + 1);
            }
            _ => depth = depth.saturating_sub(1),
        }
    }
    reader.note(start..start + 2, "this is read as a yacc file, without its code and precedence");
    code.into_iter().for_each(|range| blank(text, range));
}
