//! Takes the rules of characters out of a draft, and declares them as tokens and fragments.

use super::Result;
use super::lexical::{choose, words};
use super::parts::{Part, Parts};
use crate::diagnostic::join_all;
use crate::ids::{IdVec, RuleId};
use crate::model::{
    Declaration, Declares, Draft, Expr, Form, Item, Lexical, Looks, Name, Pattern, Production, Sequence,
};
use crate::naming::plain_name;
use crate::read::Reader;
use crate::regex_text::Regex;
use crate::source::Loc;
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// In a file that defines its tokens, this name with no rule is the end of input.
const END: &str = "EOF";

/// What a rule becomes.
#[derive(Clone, Copy, Default)]
struct Fate {
    is_rule: bool,
    is_token: bool,
    is_fragment: bool,
    /// Whether it is a rule of characters that no other such rule uses.
    is_outermost: bool,
}

fn declaration(declares: Declares, name: &str, regex: &str, loc: Loc) -> Declaration {
    Declaration::new(declares, name, vec![Form::new(Pattern::Regex(regex.into()), loc)])
}

/// The rules that `part` uses outside exceptions, which are worked out in place.
fn called(part: &Part) -> Vec<RuleId> {
    match part {
        Part::Rule(rule) => vec![*rule],
        Part::Except(_) => Vec::new(),
        _ => part.inner().iter().flat_map(called).collect(),
    }
}

fn fates(draft: &Draft, parts: &Parts, start: RuleId, chosen: &[RuleId]) -> IdVec<RuleId, Fate> {
    let is_lexical = choose(draft, parts, start, chosen);
    // What only rules of characters use is one too.
    let mut is_part = draft.rules.map(|_| false);
    for &rule in parts.order.iter().rev() {
        if is_lexical[rule] || is_part[rule] {
            parts.bodies[rule].rules().for_each(|used| is_part[used] = true);
        }
    }
    let fate = |rule| Fate { is_outermost: is_lexical[rule] && !is_part[rule], ..Fate::default() };
    let mut fates: IdVec<RuleId, Fate> = draft.rules.ids().map(fate).collect();
    let mut written = draft.rules.map(|_| Vec::new());
    for Production { head, body, .. } in &draft.productions {
        written[*head].extend(body.items.iter().flat_map(|item| called(&Part::of(item))));
    }
    let mut pending =
        Vec::from_iter(draft.rules.ids().filter(|&rule| rule == start || !(is_lexical[rule] || is_part[rule])));
    while let Some(rule) = pending.pop() {
        // A token cannot be empty, so such a rule stays one, over the tokens that it uses.
        if is_lexical[rule] && parts.regular[rule].as_ref().is_some_and(|it| !it.can_be_empty) {
            fates[rule].is_token = true;
        } else if !std::mem::replace(&mut fates[rule].is_rule, true) {
            pending.extend(&written[rule]);
        }
    }
    fates
}

/// Whether a rule that nothing uses is called as if the lexer should pass over it.
fn is_skipped(name: &str) -> bool {
    words(name).iter().any(|word| matches!(&**word, "comment" | "comments" | "whitespace" | "white" | "ws"))
}

/// Declares the tokens, skips and fragments. Gives the name of each rule that is a token.
fn declare(
    reader: &mut Reader<'_>,
    draft: &mut Draft,
    parts: &Parts,
    fates: &mut IdVec<RuleId, Fate>,
) -> BTreeMap<RuleId, String> {
    let mut tokens = BTreeMap::new();
    let mut declared = BTreeMap::new();
    for &rule in parts.order.iter().rev() {
        let Fate { is_rule, is_token, is_fragment, is_outermost } = fates[rule];
        let (name, loc) = (draft.rules[rule].name.clone(), draft.rules[rule].loc);
        let is_unused = is_outermost && !is_rule && !is_token && !is_fragment;
        let can_skip = is_skipped(&name) && parts.regular[rule].as_ref().is_some_and(|it| !it.can_be_empty);
        if !(is_token || is_fragment || (is_unused && can_skip)) {
            is_unused.then(|| reader.note_at(loc, "no rule leads to this rule of characters, so it is passed over"));
            continue;
        }
        let mut used = Vec::new();
        let regex = parts.regex(&parts.bodies[rule], &mut |other| {
            used.push(other);
            Regex::atom(format!("(?&{})", plain_name(&draft.rules[other].name)))
        });
        let plain = plain_name(&name);
        tokens.extend(is_token.then(|| (rule, if regex.is_ok() { name.clone() } else { plain.clone() })));
        let fragment = is_fragment.then(|| plain.clone());
        let lack = regex.as_ref().err().map(|why| why.to_string());
        let Ok(Regex { text, .. }) = regex else {
            match is_unused {
                true => reader
                    .note_at(loc, "this has no regex and no use, so it is passed over; a `skip` line can stand for it"),
                false => draft.lexical.push(Lexical { name: plain, loc, is_token, fragment, lack }),
            }
            continue;
        };
        used.into_iter().for_each(|other| fates[other].is_fragment = true);
        is_unused
            .then(|| reader.note_at(loc, "no rule leads to this one, so by its name it is skipped between tokens"));
        let roles = [
            (is_fragment, Declares::Fragment, &plain),
            (is_token, Declares::Token, &name),
            (is_unused, Declares::Skip, &name),
        ];
        let own =
            roles.into_iter().filter(|role| role.0).map(|(_, declares, name)| declaration(declares, name, &text, loc));
        declared.insert(rule, Vec::from_iter(own));
        draft.lexical.push(Lexical { name, loc, is_token, fragment, lack });
    }
    draft.declarations.extend(declared.into_values().flatten());
    tokens
}

/// Puts the tokens into the rules that are left.
struct Rewriter<'a, 'r> {
    reader: &'a Reader<'r>,
    parts: &'a Parts,
    tokens: &'a BTreeMap<RuleId, String>,
    names: HashSet<&'a str>,
    /// The new number of each rule that is left.
    numbers: BTreeMap<RuleId, RuleId>,
    /// The classes that stand in those rules, each with its first place.
    classes: BTreeMap<String, Loc>,
    /// The first place of [`END`].
    end: Option<Loc>,
}

impl Rewriter<'_, '_> {
    fn name(&mut self, name: &Name, loc: Loc) -> Result<Name> {
        Ok(match name {
            Name::Rule(rule) if self.tokens.contains_key(rule) => {
                Name::Terminal(self.tokens[rule].clone(), Looks::Terminal)
            }
            Name::Rule(rule) => Name::Rule(self.numbers[rule]),
            Name::Terminal(text, Looks::Either) if text == END => {
                self.end.get_or_insert(loc);
                name.clone()
            }
            // Beside the token `string`, a quoted one is the keyword.
            Name::Terminal(text, _) if self.names.contains(&**text) => Name::Literal(text.clone()),
            Name::Applied(..) => {
                let Some(class) = self.parts.class(&Part::of(&Item::new(Expr::Symbol(name.clone()), loc))) else {
                    let message =
                        "only a token can be given in prose, or with an exception that is not between classes";
                    let help = "give this part a rule of its own, or drop it; a keyword is never a name in any case";
                    return Err(self.reader.error_at(loc, message).help(help));
                };
                if let Some(text) = class.literal().and_then(|bytes| String::from_utf8(bytes).ok()) {
                    return Ok(Name::Literal(text));
                }
                let regex = Regex::class(&class).text;
                self.classes.entry(regex.clone()).or_insert(loc);
                Name::Terminal(regex, Looks::Terminal)
            }
            other => other.clone(),
        })
    }
}

/// Whether any rule has a range, a class, an exception or prose.
pub(super) fn are_described(draft: &Draft) -> bool {
    let mut found = false;
    for production in &draft.productions {
        production.body.visit(&mut |item| found |= matches!(item.expr, Expr::Symbol(Name::Applied(..))));
    }
    found
}

/// Makes tokens of the `chosen` rules, and of those that seem to be of characters.
pub(super) fn take_out(reader: &mut Reader<'_>, draft: &mut Draft, start: RuleId, chosen: &[RuleId]) -> Result<()> {
    let parts = Parts::new(draft);
    if let Some(&rule) = chosen.iter().find(|&&rule| parts.regular[rule].as_ref().is_none_or(|it| it.can_be_empty)) {
        let why = match parts.regular[rule] {
            Some(_) => "it can be empty",
            None => "it leads to itself other than at one end, or to a name that has no rule",
        };
        let message = format!("`{}` cannot be a token: {why}", draft.rules[rule].name);
        return Err(reader.error_at(draft.rules[rule].loc, message));
    }
    let mut fates = fates(draft, &parts, start, chosen);
    let tokens = declare(reader, draft, &parts, &mut fates);
    let guessed = BTreeSet::from_iter(tokens.keys().filter(|rule| !chosen.contains(rule)));
    if let Some(&&first) = guessed.first() {
        let names = join_all(guessed.iter().map(|&&rule| format!("`{}`", draft.rules[rule].name)), "and");
        let flag = reader.hints.spell("lexical", "RULE");
        let message = format!(
            "read as tokens, with no blanks inside: {names}; {flag} makes a rule a token, and not those that use it"
        );
        reader.note_at(draft.rules[first].loc, message);
    }

    let old = std::mem::take(&mut draft.rules);
    let kept = old.entries().filter(|&(rule, _)| fates[rule].is_rule || rule == start);
    let numbers = kept.map(|(rule, written)| (rule, draft.rules.add(written.clone()))).collect();
    let names = tokens.values().map(String::as_str).collect();
    let mut rewriter =
        Rewriter { reader, parts: &parts, tokens: &tokens, names, numbers, classes: BTreeMap::new(), end: None };
    for Production { head, body, .. } in std::mem::take(&mut draft.productions) {
        let mut error = None;
        let mut rewrite = |name: &Name, loc| {
            rewriter.name(name, loc).unwrap_or_else(|cause| {
                error.get_or_insert(cause);
                name.clone()
            })
        };
        if fates[head].is_rule {
            let body = body.map(&mut rewrite);
            error.map_or(Ok(()), Err)?;
            draft.productions.push(Production { head: rewriter.numbers[&head], body, action: None });
        }
    }
    if let Some(name) = tokens.get(&start) {
        let loc = old[start].loc;
        let token = Item::new(Expr::Symbol(Name::Terminal(name.clone(), Looks::Terminal)), loc);
        draft.productions.push(Production {
            head: rewriter.numbers[&start],
            body: Sequence::new(vec![token], loc),
            action: None,
        });
    }
    let classes = rewriter.classes.iter().map(|(regex, &loc)| declaration(Declares::Token, regex, regex, loc));
    draft.declarations.extend(classes);
    if let Some(loc) = rewriter.end {
        let forms = vec![Form::new(Pattern::End, loc)];
        draft.declarations.push(Declaration::new(Declares::Token, END, forms));
        draft.lexical.push(Lexical { name: END.into(), loc, is_token: true, fragment: None, lack: None });
    }
    let left = HashSet::<&String>::from_iter(draft.rules.iter().map(|rule| &rule.name));
    draft.heads.retain(|(name, _)| left.contains(name));
    Ok(())
}
