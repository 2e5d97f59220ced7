//! Finds one grammar among the passages of a document, which may hold examples and other grammars too.

use super::heads::is_weak;
use super::shapes::{LineShape, shaped, words};
use std::collections::HashSet;

/// Whether `line` is a rule, with an arrow that no title or program has.
pub fn is_rule(line: &str) -> bool {
    shaped(line).iter().any(|found| match &found.shape {
        LineShape::Rule { arrow, marked: false, .. } => !is_weak(&line[arrow.clone()]),
        _ => false,
    })
}

/// A passage that is mostly rules.
struct Rules<'a> {
    heads: HashSet<String>,
    used: HashSet<&'a str>,
    /// How sure it is that these are rules, and not assignments or settings.
    sureness: u8,
}

fn rules(text: &str) -> Option<Rules<'_>> {
    let (mut found, mut others) = (Rules { heads: HashSet::new(), used: HashSet::new(), sureness: 0 }, 0);
    for line in shaped(text) {
        match line.shape {
            LineShape::Rule { head, arrow, .. } => {
                found.heads.extend(words(&head.name).next().map(String::from));
                found.used.extend(words(&text[arrow.end..line.range.end]));
                found.sureness = found.sureness.max(2 * u8::from(!is_weak(&text[arrow])));
            }
            LineShape::Arrow(_) if found.heads.is_empty() => found.heads.extend(words(text).next().map(String::from)),
            LineShape::Other if found.heads.is_empty() => others += 1,
            _ => found.used.extend(words(line.text)),
        }
    }
    found.sureness = found.sureness.max(u8::from(text.contains('|') && !text.contains("||")));
    (found.heads.len() >= others.max(1)).then_some(found)
}

/// The indices of the passages that make up the first grammar. A later one belongs to it if the two share names, unless
/// it states the grammar anew.
pub fn first_grammar(passages: &[&str]) -> Vec<usize> {
    let all = Vec::from_iter(passages.iter().enumerate().filter_map(|(index, text)| Some((index, rules(text)?))));
    let surest = all.iter().map(|(_, rules)| rules.sureness).max().unwrap_or(0);
    let (mut chosen, mut heads, mut used) = (Vec::new(), HashSet::<&str>::new(), HashSet::<&str>::new());
    let mut single = true;
    for (index, rules) in all.iter().skip_while(|(_, rules)| rules.sureness < surest) {
        let is_linked = rules.heads.iter().any(|head| used.contains(&**head) || heads.contains(&**head))
            || rules.used.iter().any(|word| heads.contains(word));
        if !chosen.is_empty() && (!is_linked || (rules.sureness < 2) != (surest < 2)) {
            continue;
        }
        // Where each rule is displayed by itself, a head may come again.
        single &= rules.heads.len() == 1 && !passages[*index].contains('|');
        if !single && rules.heads.iter().any(|head| heads.contains(&**head)) {
            break;
        }
        chosen.push(*index);
        heads.extend(rules.heads.iter().map(String::as_str));
        used.extend(&rules.used);
    }
    chosen
}
