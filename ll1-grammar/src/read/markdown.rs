//! Takes the grammar out of the fenced blocks of a Markdown file.

use super::textbook::{first_grammar, is_rule};
use super::{Excerpt, Reader, foreign, language, lines};
use std::ops::Range;

/// The text between two fences, and the first of them.
struct Block {
    fence: Range<usize>,
    inside: Range<usize>,
}

/// The blocks, and the lines outside them.
fn split(text: &str) -> (Vec<Block>, Excerpt) {
    let (mut blocks, mut outside, mut open) = (Vec::<Block>::new(), Excerpt::default(), None);
    for (at, line) in lines(text) {
        let (end, marks) = (at + line.len(), &line[..line.len() - line.trim_start_matches(['`', '~']).len()]);
        match (open, blocks.last_mut()) {
            (Some(opener), Some(block)) if line == marks && marks.starts_with(opener) => {
                (block.inside.end, open) = (at, None);
            }
            (Some(_), _) => {}
            _ if marks.len() >= 3 && !line[marks.len()..].contains('`') => {
                blocks.push(Block { fence: at..end, inside: end..text.len() });
                open = Some(marks);
            }
            _ => {
                outside.copy(text, text[..at].trim_end_matches([' ', '\t']).len()..end);
                outside.push("\n", end..end);
            }
        }
    }
    (blocks, outside)
}

/// Whether `text` is a whole file of ours or of another tool.
fn is_whole(text: &str) -> bool {
    language::detect(text) || foreign::recognise(text, None).is_some() || lines(text).any(|(_, line)| line == "%%")
}

/// The first grammar in the fences of a file, if it has fences.
pub(super) fn grammar(reader: &mut Reader<'_>) -> Option<Excerpt> {
    let text = reader.text;
    let (blocks, outside) = (text.contains("```") || text.contains("~~~")).then(|| split(text))?;
    let insides = Vec::from_iter(blocks.iter().map(|block| &text[block.inside.clone()]));
    let mut chosen = first_grammar(&insides);
    if chosen.is_empty() {
        chosen.extend(insides.iter().position(|inside| is_whole(inside)));
    }
    let rules = |text: &str| lines(text).filter(|(_, line)| is_rule(line)).count();
    let fenced: usize = chosen.iter().map(|&index| rules(insides[index])).sum();
    // The fences of a whole file are in its comments.
    if blocks.is_empty() || (is_whole(outside.text()) && text.contains("/*")) {
        return None;
    }
    if chosen.is_empty() || (fenced > 0 && rules(outside.text()) > fenced) {
        if rules(outside.text()) == 0 {
            return None;
        }
        for block in &blocks {
            reader.note(block.fence.clone(), "the rules are outside the fences, so this block is passed over");
        }
        return Some(outside);
    }

    let mut excerpt = Excerpt::default();
    for block in chosen.iter().map(|&index| &blocks[index]) {
        excerpt.copy(text, block.inside.clone());
        if chosen.len() < blocks.len() || !outside.text().trim().is_empty() {
            reader.note(
                block.fence.clone(),
                "the grammar is read from this block, and the text around it is passed over",
            );
        }
    }
    const UNREAD: &str = "this looks like a rule too, but is not in that grammar's block, so it is passed over";
    let unread = blocks.iter().enumerate().filter(|(index, _)| chosen.binary_search(index).is_err());
    for (_, Block { inside, .. }) in unread {
        if let Some((at, line)) = lines(&text[inside.clone()]).find(|(_, line)| is_rule(line)) {
            reader.note(inside.start + at..inside.start + at + line.len(), UNREAD);
        }
    }
    for (at, line) in lines(outside.text()).filter(|(_, line)| is_rule(line)) {
        reader.note(outside.origin(at..at + line.len()), UNREAD);
    }
    Some(excerpt)
}
