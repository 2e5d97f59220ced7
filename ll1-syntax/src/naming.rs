//! Rust names for rules and tokens, whatever they are called in the grammar.

use crate::model::Token;
use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use std::collections::HashMap;

const MARKS: [(char, &str); 36] = [
    ('+', "plus"),
    ('-', "minus"),
    ('*', "star"),
    ('/', "slash"),
    ('%', "percent"),
    ('^', "caret"),
    ('=', "eq"),
    ('<', "lt"),
    ('>', "gt"),
    ('!', "bang"),
    ('?', "question"),
    ('&', "amp"),
    ('|', "pipe"),
    ('~', "tilde"),
    ('@', "at"),
    ('#', "hash"),
    ('$', "dollar"),
    ('.', "dot"),
    (',', "comma"),
    (';', "semi"),
    (':', "colon"),
    ('(', "l_paren"),
    (')', "r_paren"),
    ('[', "l_bracket"),
    (']', "r_bracket"),
    ('{', "l_brace"),
    ('}', "r_brace"),
    ('\\', "backslash"),
    ('\'', "apostrophe"),
    ('"', "quote"),
    ('`', "backtick"),
    ('_', "underscore"),
    (' ', "space"),
    ('\t', "tab"),
    ('\n', "newline"),
    ('\r', "return"),
];

/// Hands out each name once, and later with a number.
#[derive(Default)]
pub struct Unique(HashMap<String, usize>);

impl Unique {
    /// Keeps `name` from being handed out.
    pub fn reserve(&mut self, name: &str) {
        self.0.entry(name.into()).or_default();
    }

    /// `wanted`, or else that with the first number that is free.
    pub fn name(&mut self, wanted: String) -> String {
        let mut name = wanted.clone();
        while self.0.contains_key(&name) {
            let count = self.0.entry(wanted.clone()).or_default();
            *count += 1;
            name = format!("{wanted}{}", *count + 1);
        }
        self.0.insert(name.clone(), 0);
        name
    }

    /// The same, with `prefix` before a name that cannot be an identifier by itself.
    pub fn identifier(&mut self, wanted: String, prefix: &str) -> String {
        let is_valid = wanted.starts_with(unicode_ident::is_xid_start) && wanted != "Self";
        self.name(if is_valid { wanted } else { format!("{prefix}{wanted}") })
    }
}

/// A helper's name as an identifier: `e'` is `e_tail`, `e''` is `e_tail2`, and `e'4` is `e_tail4`. Arguments stay.
pub fn identifier(name: &str) -> String {
    if let Some((applied, rest)) = name.rsplit_once('>').filter(|(applied, _)| applied.contains('<')) {
        return format!("{applied}>{}", identifier(rest));
    }
    match name.split_once('\'') {
        None => name.into(),
        Some((stem, "")) => format!("{stem}_tail"),
        Some((stem, rest)) if rest.starts_with('\'') => format!("{stem}_tail{}", rest.len() + 1),
        Some((stem, number)) => format!("{stem}_tail{number}"),
    }
}

/// Any name as one that the grammar language takes: `if stmt` is `if_stmt`, and `list<item, ",">` is `list_item`.
pub fn plain_name(name: &str) -> String {
    let name = identifier(name);
    let words = name.split(|c| !unicode_ident::is_xid_continue(c)).filter(|word| !word.is_empty());
    let plain = Vec::from_iter(words).join("_");
    let fits = plain.trim_start_matches('_').starts_with(unicode_ident::is_xid_start) && plain != "ε";
    if fits { plain } else { format!("rule_{plain}") }
}

/// The letters of a name that Rust allows, in snake case.
pub fn snake(name: &str) -> String {
    identifier(name).to_snake_case().chars().filter(|&c| unicode_ident::is_xid_continue(c)).collect()
}

/// Words as the name of a type or variant.
pub fn camel(words: &str) -> String {
    words.to_upper_camel_case()
}

/// Words as the name of a constant.
pub fn shouty(words: &str) -> String {
    words.to_shouty_snake_case()
}

/// The words for a token: its name, or else its text spelt out.
pub fn token_words(token: &Token) -> String {
    match &token.literal {
        Some(text) if !token.named => spelt(text),
        _ if token.name == "$" => "end of input".into(),
        _ => snake(&token.name),
    }
}

/// A literal's text in words: `:=` is `colon eq`.
fn spelt(text: &str) -> String {
    let is_word = text.starts_with(|c: char| c.is_ascii_alphabetic());
    let spell = |c: char| match MARKS.iter().find(|mark| mark.0 == c) {
        _ if c.is_ascii_alphanumeric() || (is_word && "_-".contains(c)) => c.into(),
        Some((_, word)) => format!(" {word} "),
        None => format!(" u{:x} ", u32::from(c)),
    };
    text.chars().map(spell).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_becomes_a_name_of_its_own() {
        let mut unique = Unique::default();
        let names =
            [":=", "else-if", "else_if", "1", "Self"].map(|text| unique.identifier(camel(&spelt(text)), "Token"));
        assert_eq!(names, ["ColonEq", "ElseIf", "ElseIf2", "Token1", "TokenSelf"]);
    }
}
