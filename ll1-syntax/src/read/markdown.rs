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

/// `text` without the marks of quotes and lists that stand before its fences and within them, if there are any.
pub(super) fn without_containers(text: &str) -> Option<Excerpt> {
    let mut excerpt = Excerpt::default();
    let mut done = 0;
    // How many `>` the open block has before each line.
    let mut quotes = None;
    for (at, line) in lines(text) {
        let is_fence = |rest: &str| rest.starts_with("```") || rest.starts_with("~~~");
        let rest = match quotes {
            Some(count) => (0..count).fold(line, |rest, _| rest.trim_start().strip_prefix('>').unwrap_or(rest)),
            None => Some(line.trim_start_matches(|c: char| c.is_ascii_digit() || "> \t-*+.)".contains(c)))
                .filter(|rest| is_fence(rest))
                .unwrap_or(line),
        };
        let marks = &line[..line.len() - rest.len()];
        if is_fence(rest.trim_start()) {
            quotes = quotes.is_none().then(|| marks.matches('>').count());
        }
        if !marks.is_empty() {
            excerpt.copy(text, done..at);
            done = at + marks.len();
            excerpt.push(&" ".repeat(marks.len()), at..done);
        }
    }
    excerpt.copy(text, done..text.len());
    (done > 0).then_some(excerpt)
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
