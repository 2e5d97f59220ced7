//! Decides which rules of a specification describe its tokens.
//!
//! A rule with a range or a class does, and so does each rule that it uses. The hard part is where to stop going up from
//! those: `number` is a token, and `item = number | name` is not. If the file spells the two kinds of name differently,
//! that decides. Otherwise a rule is a token if it runs characters together.

use super::parts::{Part, Parts};
use crate::ids::{IdVec, RuleId};
use crate::model::Draft;
use crate::naming::{plain_name, snake};
use crate::regex_text::Regex;

/// How the names of tokens end, but for a word such as `literal`.
const TOKEN_NAMES: &str =
    "id ident identifier int integer num number numeral real float decimal fraction exponent string comment";

/// How a name is spelt: whether it begins with a capital, and whether it has a small letter.
fn spelling(name: &str) -> (bool, bool) {
    (name.starts_with(char::is_uppercase), name.contains(char::is_lowercase))
}

/// The words of a name, in small letters.
pub(super) fn words(name: &str) -> Vec<String> {
    snake(&plain_name(name)).to_lowercase().split('_').map(String::from).collect()
}

fn is_named_like_a_token(name: &str) -> bool {
    let last = words(name).into_iter().rfind(|word| !matches!(&**word, "lit" | "literal" | "const" | "constant"));
    last.is_some_and(|last| TOKEN_NAMES.split(' ').any(|known| known == last))
}

struct Guess<'a> {
    parts: &'a Parts,
    is_lexical: IdVec<RuleId, bool>,
}

impl Guess<'_> {
    /// Whether `part` is one character of a class, or any of a rule in prose.
    fn is_character(&self, part: &Part) -> bool {
        let is_prose = matches!(part, Part::Rule(rule) if self.parts.bodies[*rule] == Part::Prose);
        is_prose || (self.parts.class(part).is_some() && self.parts.has_characters(part))
    }

    /// Whether `part` is such a character, or repeats or chooses one.
    fn offers_character(&self, part: &Part) -> bool {
        self.is_character(part)
            || (!matches!(part, Part::Row(_)) && part.inner().iter().any(|it| self.offers_character(it)))
    }

    /// Whether `body` repeats characters, puts them side by side, or puts them in quotes.
    fn runs_together(&self, body: &Part) -> bool {
        let is_text = |part: &Part, test: fn(&str) -> bool| matches!(part, Part::Text(text) if test(text));
        let is_keyword = |part: &&Part| is_text(part, |text| text.len() > 2 && text.chars().all(char::is_alphabetic));
        let is_quote = |part: &Part| is_text(part, |text| text.starts_with(['"', '\'', '`']));
        let is_run =
            |part: &Part| self.offers_character(part) || matches!(part, Part::Rule(rule) if self.is_lexical[*rule]);
        let touch = |pair: &[Part]| pair.iter().all(is_run) && pair.iter().any(|part| self.offers_character(part));
        let joins = |part: &&Part| match part {
            Part::Repeat(inner, "*" | "+") => self.offers_character(inner),
            Part::Row(row) => {
                row.windows(2).any(touch) || (row.len() > 2 && is_quote(&row[0]) && row.last() == row.first())
            }
            _ => false,
        };
        body.all().iter().any(joins) && !body.all().iter().any(is_keyword)
    }
}

/// Which rules are of characters. The user has `chosen` some, and the rules that use those are then not guessed to be.
pub(super) fn choose(draft: &Draft, parts: &Parts, start: RuleId, chosen: &[RuleId]) -> IdVec<RuleId, bool> {
    let name = |rule: RuleId| &*draft.rules[rule].name;
    let shown = Vec::from_iter(draft.rules.ids().filter(|&rule| parts.bodies[rule].shows_characters()));
    let is_spelt_so = |rule: RuleId| shown.iter().take(100).any(|&other| spelling(name(other)) == spelling(name(rule)));
    let mut surely_syntax = draft.rules.ids().filter(|&rule| rule == start || parts.regular[rule].is_none());
    let goes_by_names = !shown.is_empty() && !surely_syntax.any(is_spelt_so);

    let mut guess = Guess { parts, is_lexical: draft.rules.map(|_| false) };
    let mut uses_chosen = draft.rules.map(|_| false);
    for &rule in &parts.order {
        let body = &parts.bodies[rule];
        uses_chosen[rule] = body.rules().any(|used| uses_chosen[used] || chosen.contains(&used));
        let is_own_class = guess.is_character(body) && (body.shows_characters() || body.lists_characters());
        let has_no_regex = body.shows_characters() && parts.regex(body, &mut |_| Regex::literal("")).is_err();
        let has_row = body.all().iter().any(|part| matches!(part, Part::Row(_)));
        let seems_so = match goes_by_names {
            true => is_spelt_so(rule),
            false => guess.runs_together(body) || (has_row && rule != start && is_named_like_a_token(name(rule))),
        };
        let is_guessed =
            !shown.is_empty() && parts.has_characters(body) && !uses_chosen[rule] && (is_own_class || seems_so);
        guess.is_lexical[rule] = chosen.contains(&rule) || has_no_regex || is_guessed;
    }
    guess.is_lexical
}
