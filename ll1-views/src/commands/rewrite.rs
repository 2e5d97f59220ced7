//! `ll1 rewrite`: the new grammar in a form that reads back, and the stages on the way to it.

use crate::commands::grammar_text::{Writer, expected};
use crate::output::screen::{Outcome, Screen, while_read};
use crate::subject::Loaded;
use ll1_grammar::bnf::{Bnf, Role};
use ll1_grammar::print::{Printer, Style};
use ll1_grammar::rewrite::{Stage, rewrite};
use ll1_grammar::{Compiled, RuleId, outline};
use ll1_syntax::model::{Expr, Grammar, Symbol};
use ll1_syntax::read::{Hints, read_file};
use ll1_syntax::source::Sources;
use std::collections::{BTreeMap, BTreeSet};

/// Writes the rewritten grammar, or with `steps` the grammar after each stage.
pub fn run(loaded: &Loaded, steps: bool, out: &mut dyn Screen) -> Outcome {
    let Compiled { grammar, running, .. } = &loaded.compiled;
    loaded.tell(|_| true, out);
    let text = if steps {
        let stage = |(title, rules): (String, Option<String>)| match rules {
            Some(rules) => format!("// {title}\n{rules}"),
            None => format!("// {title}: none\n"),
        };
        Vec::from_iter(stages(&loaded.compiled).into_iter().map(stage)).join("\n")
    } else if grammar.textbook {
        textbook(grammar, &running.bnf)
    } else {
        let mut bnf = running.bnf.clone();
        let writer = Writer::new(loaded, bnf.nonterminals.iter_mut().map(|rule| &mut rule.name));
        format!("{}{}\n{}", writer.header("rewritten"), writer.lexer(), language(&writer, &bnf, out))
    };
    while_read(|| write!(out, "{text}"))?;
    Ok(loaded.is_ll1())
}

/// The rules, the start symbol first.
fn rules(printer: Printer<'_>, bnf: &Bnf) -> String {
    let order = bnf.entries.iter().copied().take(1).chain(bnf.nonterminals.ids().filter(|id| *id != bnf.entries[0]));
    order.map(|id| printer.nonterminal(bnf, &bnf.nonterminals[id]) + "\n").collect()
}

/// The title of each stage, and the rules after it unless it changes nothing.
pub(crate) fn stages(Compiled { grammar, written, .. }: &Compiled) -> Vec<(String, Option<String>)> {
    let printer = Printer { grammar, style: Style::Textbook };
    let written_rules = |bnf: &Bnf| {
        bnf.nonterminals.iter().filter(|rule| rule.role == Role::Rule).map(|rule| rule.owner).collect::<BTreeSet<_>>()
    };
    let (mut before, mut kept) = (rules(printer, &written.bnf), written_rules(&written.bnf));
    let mut stages = vec![("As written".into(), Some(before.clone()))];
    rewrite(grammar, &written.bnf, |stage, bnf| {
        let (after, left) = (rules(printer, bnf), written_rules(bnf));
        let dropped =
            kept.difference(&left).map(|&rule| grammar.rules[rule].name.as_str()).collect::<Vec<_>>().join(", ");
        let title = match stage {
            Stage::Unproductive => "1. Unproductive rules dropped",
            Stage::Unreachable => "2. Unreachable rules dropped",
            Stage::LeftRecursion => "3. Left recursion removed",
            Stage::Factoring => "4. Common prefixes factored",
        };
        let title = match stage {
            _ if after == before || dropped.is_empty() => title.into(),
            Stage::Unproductive | Stage::Unreachable => format!("{title}: {dropped}"),
            _ => format!("{title}, with no more need for {dropped}"),
        };
        stages.push((title, (after != before).then(|| after.clone())));
        (before, kept) = (after, left);
    });
    stages
}

/// Plain BNF if the reader takes that back without a guess, and else with brackets and quotes.
fn textbook(grammar: &Grammar, bnf: &Bnf) -> String {
    let [plain, explicit] = [Style::Textbook, Style::Explicit].map(|style| rules(Printer { grammar, style }, bnf));
    let read = |text: &str| {
        let mut notes = Vec::new();
        let grammar = outline(&read_file("", text.as_bytes(), &Hints::default(), &mut Sources::default(), &mut notes));
        let printer = Printer { grammar: &grammar, style: Style::Explicit };
        (
            grammar
                .productions
                .iter()
                .map(|production| (production.head, printer.sequence(&production.body)))
                .collect::<Vec<_>>(),
            notes.is_empty(),
        )
    };
    if read(&plain) == (read(&explicit).0, true) { plain } else { explicit }
}

/// The rules in the grammar language, without actions. A `#[precedence]` rule stays as it was written.
fn language(writer @ Writer { grammar, .. }: &Writer<'_>, bnf: &Bnf, out: &mut dyn Screen) -> String {
    let printer = Printer::language(grammar);
    let lowered: BTreeMap<RuleId, _> = bnf
        .nonterminals
        .entries()
        .filter(|(_, rule)| rule.role == Role::Rule)
        .map(|(id, rule)| (rule.owner, id))
        .collect();
    let (mut texts, mut pending): (BTreeMap<_, String>, Vec<_>) =
        (BTreeMap::new(), grammar.entries().map(|rule| (rule, lowered.get(&rule).copied())).collect());
    while let Some(key @ (owner, id)) = pending.pop() {
        if texts.contains_key(&key) {
            continue;
        }
        let (rule, nonterminal) = (&grammar.rules[owner], id.map(|id| &bnf.nonterminals[id]));
        let is_helper = nonterminal.is_some_and(|nonterminal| nonterminal.role != Role::Rule);
        let greedy = nonterminal.map_or(rule.attributes.greedy, |nonterminal| {
            nonterminal.greedy || nonterminal.role == Role::Operators { inner: true }
        });
        let words = if is_helper { String::new() } else { expected(&rule.attributes) };
        let text = match nonterminal.filter(|_| is_helper || rule.precedence.is_empty()) {
            Some(nonterminal) => {
                if let Role::Refuse(_) = nonterminal.role {
                    out.tell(&format!(
                        "note: plain rules cannot say `none`, so the printed `{}` lets such operators chain",
                        nonterminal.name
                    ));
                }
                let callees = nonterminal.calls().map(|callee| bnf.nonterminals[callee].part().unwrap_or(callee));
                pending.extend(callees.map(|callee| (bnf.nonterminals[callee].owner, Some(callee))));
                let public = if rule.public && !is_helper { "pub " } else { "" };
                format!("{public}{}\n", printer.nonterminal(bnf, nonterminal))
            }
            None => {
                for body in writer.bodies(owner) {
                    body.visit(&mut |item| {
                        if let Expr::Symbol(Symbol::Rule(used)) = item.expr {
                            pending.push((used, lowered.get(&used).copied()));
                        }
                    });
                }
                writer.rule(owner)
            }
        };
        texts.insert(key, format!("{words}{}{text}", if greedy { "#[greedy]\n" } else { "" }));
    }
    texts.into_values().collect()
}
