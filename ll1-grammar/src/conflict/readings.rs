//! Shows the two ways to go on from an example, with brackets around the rule that has the conflict.

use super::example::{Example, word};
use crate::analysis::{Analysed, Leads};
use crate::bnf::{Role, Sym};
use crate::ids::{NonterminalId, RuleId};
use crate::print::Printer;
use ll1_syntax::model::Grammar;
use std::ops::Range;

/// The most words after the example's own.
const MOST_WORDS: usize = 40;

/// The input as it reads if one production is chosen. Rules are expanded as far as the conflict's token, and helpers
/// always.
struct Reading {
    words: Vec<String>,
    /// The words of the rule that has the conflict.
    own: Range<usize>,
    /// Those of each rule that was expanded to get to the token.
    inner: Vec<Range<usize>>,
    /// The rules that lead to the token, outermost first.
    rules: Vec<RuleId>,
    /// The written production that is chosen, if it is one.
    by: String,
}

impl Reading {
    /// Its text, with brackets around these stretches.
    fn show(&self, stretches: &[Range<usize>]) -> String {
        let mut words = self.words.clone();
        // Brackets of the language itself are set off from ours.
        let gap = if words[self.own.clone()].iter().any(|word| word.contains(['[', ']'])) { " " } else { "" };
        for stretch in stretches.iter().filter(|stretch| !stretch.is_empty()) {
            words[stretch.start].insert_str(0, &format!("[{gap}"));
            words[stretch.end - 1] += &format!("{gap}]");
        }
        if self.own.is_empty() {
            words.insert(self.own.start, "[]".into());
        }
        words.join(" ") + &self.by
    }
}

/// The two readings of `example`. They differ, and have no more brackets than that takes.
pub(super) fn readings(grammar: &Grammar, lowered: &Analysed, example: &Example, leads: &Leads) -> [String; 2] {
    let [a, b] = example.alts.map(|alt| read(grammar, lowered, example, alt, leads));
    let plain = [&a, &b].map(|reading| reading.show(std::slice::from_ref(&reading.own)));
    if plain[0] != plain[1] {
        return plain;
    }
    let detailed = [(&a, &b), (&b, &a)].map(|(reading, other)| {
        let mut stretches = Vec::from_iter(reading.inner.iter().filter(|own| !other.inner.contains(own)).cloned());
        stretches.dedup();
        stretches.push(reading.own.clone());
        reading.show(&stretches)
    });
    if detailed[0] != detailed[1] {
        return detailed;
    }
    let ways = [(&a, &b, "first"), (&b, &a, "second")].map(|(reading, other, which)| {
        match reading.rules.iter().find(|rule| !other.rules.contains(rule)) {
            Some(&rule) => format!(", by way of `{}`", grammar.rules[rule].name),
            None => format!(" (the {which} of the two)"),
        }
    });
    [0, 1].map(|side| plain[side].clone() + &ways[side])
}

fn read(grammar: &Grammar, lowered: &Analysed, example: &Example, alt: usize, leads: &Leads) -> Reading {
    let Analysed { bnf, analysis } = lowered;
    let is_rule = |id: NonterminalId| matches!(bnf.nonterminals[id].role, Role::Rule | Role::Operand);
    let heads = Vec::from_iter(example.path.iter().map(|context| context.nonterminal).chain([example.row]));
    // Rewriting can move the first part of the rule into another, and the brackets then hold the rest of it.
    let is_outermost = |&at: &usize| {
        let [caller, head] = [at - 1, at].map(|at| &bnf.nonterminals[heads[at]]);
        head.role == Role::Rule || caller.owner != head.owner
    };
    let (outside, inside) = example.path.split_at((1..heads.len()).rfind(is_outermost).unwrap_or(0));
    let start = outside.iter().filter_map(|&context| analysis.min_length(bnf.around(context).0)).sum::<u64>() as usize;

    // What is left to parse, next symbol last.
    let mut stack = Vec::from_iter(outside.iter().flat_map(|&context| bnf.around(context).1.iter().rev()).copied());
    // Each stretch, with the size of the stack at which it ends.
    let mut stretches = vec![(start..usize::MAX, stack.len())];
    stack.extend(inside.iter().flat_map(|&context| bnf.around(context).1.iter().rev()));
    stack.extend(bnf.nonterminals[example.row].alts[alt].body.iter().rev());

    let mut words = Vec::from_iter(example.prefix.iter().map(|&token| word(grammar, token)));
    let mut rules = Vec::from_iter(bnf.nonterminals[example.row].alts[alt].inlined.iter().map(|origin| origin.rule));
    let mut is_reached = false;
    loop {
        for (stretch, _) in stretches.iter_mut().filter(|(_, size)| *size == stack.len()) {
            stretch.end = stretch.end.min(words.len());
        }
        match stack.pop() {
            None => break,
            Some(Sym::Mark(_)) => {}
            Some(_) if words.len() == example.prefix.len() + MOST_WORDS => {
                words.push("…".into());
                break;
            }
            Some(Sym::Token(token)) => {
                words.push(word(grammar, token));
                is_reached = true;
            }
            Some(Sym::Call(id)) => match (leads[id].filter(|_| !is_reached), analysis.shortest[id]) {
                (Some((alt, place)), _) => {
                    rules.push(bnf.nonterminals[id].owner);
                    stretches.extend(is_rule(id).then_some((words.len()..usize::MAX, stack.len())));
                    stack.extend(bnf.nonterminals[id].alts[alt].body[place..].iter().rev());
                }
                (None, _) if analysis.nullable[id] && !(is_reached && is_rule(id)) => {}
                (None, Some(shortest)) if !is_rule(id) => {
                    stack.extend(bnf.nonterminals[id].alts[shortest.alt].body.iter().rev());
                }
                (None, _) => words.push(grammar.rules[bnf.nonterminals[id].owner].name.clone()),
            },
        }
    }

    let mut inner =
        Vec::from_iter(stretches.into_iter().map(|(stretch, _)| stretch.start..stretch.end.min(words.len())));
    let origin = bnf.origin(example.row, alt, &example.alts);
    let written = grammar.productions.iter().filter(|production| production.body.loc == origin.loc);
    // A part of a rule can be all that an alternative has, and the uses of a rule with parameters share their places.
    let is_part = matches!(bnf.nonterminals[example.row].role, Role::Optional | Role::Repeat);
    let production = written.filter(|_| !is_part).min_by_key(|production| production.head != origin.rule);
    let by = production.map_or(String::new(), |production| {
        let printer = Printer::as_written(grammar);
        format!(", by {}", printer.rule(&grammar.rules[production.head].name, &[printer.sequence(&production.body)]))
    });
    Reading { own: inner.remove(0), inner, words, rules, by }
}
