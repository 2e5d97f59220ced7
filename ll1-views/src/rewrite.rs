//! `ll1 rewrite`: the new grammar in a form that reads back, and the stages on the way to it.

use crate::screen::{Outcome, Screen, while_read};
use crate::subject::Loaded;
use ll1_grammar::bnf::{Bnf, Role};
use ll1_grammar::model::{Expr, Extent, Form, Grammar, Indentation, LexRule, Pattern, Symbol};
use ll1_grammar::print::{Printer, Style, identifier};
use ll1_grammar::read::{Hints, read_file};
use ll1_grammar::rewrite::{Stage, rewrite};
use ll1_grammar::source::Sources;
use ll1_grammar::{Compiled, RuleId, TokenId, outline};
use std::collections::{BTreeMap, BTreeSet};

/// Writes the rewritten grammar, or with `steps` the grammar after each stage.
pub fn run(loaded: &Loaded, steps: bool, out: &mut dyn Screen) -> Outcome {
    let Compiled { grammar, running, .. } = &loaded.compiled;
    loaded.tell(|_| true, out);
    let text = if steps {
        stages(&loaded.compiled)
    } else if grammar.textbook {
        textbook(grammar, &running.bnf)
    } else {
        let name = loaded.header.as_ref().map_or("rewritten".into(), |header| header.name.to_string());
        let (grammar, bnf) = without_arguments(grammar.clone(), running.bnf.clone());
        format!("pub grammar {name};\n{}\n{}", lexer(&grammar), language(&grammar, &bnf, out))
    };
    while_read(|| write!(out, "{text}"))?;
    Ok(loaded.is_ll1())
}

/// The rules, the start symbol first.
pub(crate) fn rules(printer: Printer<'_>, bnf: &Bnf) -> String {
    let order = bnf.entries.iter().copied().take(1).chain(bnf.nonterminals.ids().filter(|id| *id != bnf.entries[0]));
    order.map(|id| printer.nonterminal(bnf, &bnf.nonterminals[id]) + "\n").collect()
}

fn stages(Compiled { grammar, written, .. }: &Compiled) -> String {
    let printer = Printer { grammar, style: Style::Textbook };
    let written_rules = |bnf: &Bnf| {
        bnf.nonterminals.iter().filter(|rule| rule.role == Role::Rule).map(|rule| rule.owner).collect::<BTreeSet<_>>()
    };
    let (mut before, mut kept) = (rules(printer, &written.bnf), written_rules(&written.bnf));
    let mut text = format!("// As written\n{before}");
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
        text += &match stage {
            _ if after == before => format!("\n// {title}: none\n"),
            _ if dropped.is_empty() => format!("\n// {title}\n{after}"),
            Stage::Unproductive | Stage::Unreachable => format!("\n// {title}: {dropped}\n{after}"),
            _ => format!("\n// {title}, with no more need for {dropped}\n{after}"),
        };
        (before, kept) = (after, left);
    });
    text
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

fn lexer(grammar: &Grammar) -> String {
    let mut text = String::from(if grammar.options.ignore_case { "option ignore_case;\n" } else { "" });
    text.extend(grammar.options.max_depth.map(|depth| format!("option max_depth = {depth};\n")));
    text += if grammar.options.external { "option lexer = external;\n" } else { "" };
    let layout: Vec<TokenId> = grammar.indentation.iter().flat_map(|layout| layout.tokens).collect();
    if let Some(Indentation { brackets, .. }) = &grammar.indentation {
        let except = (!brackets.is_empty()).then(|| "except".into());
        let brackets = brackets.as_flattened().iter().map(|bracket| grammar.spelling(bracket.0));
        let words = Vec::from_iter(layout.iter().map(|&token| grammar.spelling(token)).chain(except).chain(brackets));
        text += &format!("indentation {};\n", words.join(" "));
    }
    let mut rules: Vec<&LexRule> =
        grammar.lex_rules.iter().filter(|rule| rule.token.is_none_or(|token| !layout.contains(&token))).collect();
    rules.sort_by_key(|rule| rule.form.loc);
    for own in rules.chunk_by(|a, b| a.token.is_some() && a.token == b.token) {
        let forms = Vec::from_iter(own.iter().map(|rule| form(&rule.form))).join(" | ");
        text += &match own[0].token.map(|token| &grammar.tokens[token]) {
            None => format!("skip {forms};\n"),
            Some(token) if token.named => {
                let keywords = Vec::from_iter(
                    token
                        .soft
                        .iter()
                        .filter_map(|&soft| grammar.tokens[soft].literal.as_ref())
                        .map(|text| format!("{text:?}")),
                );
                let soft =
                    if keywords.is_empty() { String::new() } else { format!("#[soft({})]\n", keywords.join(" ")) };
                let contextual = if token.attributes.contextual { "#[contextual]\n" } else { "" };
                let equals = if forms.is_empty() { "" } else { " = " };
                format!(
                    "{}{soft}{contextual}token {}{equals}{forms};\n",
                    expected(&token.attributes.expected),
                    token.name
                )
            }
            Some(_) => continue,
        };
    }
    text
}

fn form(Form { pattern, extent, not_before, .. }: &Form) -> String {
    let raw = |regex: &String| {
        if regex.contains(|c: char| c == '"' || c.is_control()) {
            format!("{regex:?}")
        } else {
            format!("r\"{regex}\"")
        }
    };
    let pattern = match pattern {
        Pattern::Literal(text) => format!("{text:?}"),
        Pattern::Regex(regex) => format!("regex {}", raw(regex)),
        Pattern::End => "end".into(),
        Pattern::None => String::new(),
    };
    let mut text = match extent {
        Extent::Match => pattern,
        Extent::Line => format!("line {pattern}"),
        Extent::Block { close, escape, nested } => {
            let escape = escape.as_ref().map_or(String::new(), |escape| format!(" escape {escape:?}"));
            format!("block {pattern} {close:?}{escape}{}", if *nested { " nested" } else { "" })
        }
    };
    text.extend(not_before.as_ref().map(|(class, _)| format!(" not_before {}", raw(class))));
    text
}

fn expected(words: &Option<String>) -> String {
    words.as_ref().map_or(String::new(), |words| format!("#[expected = {words:?}]\n"))
}

/// Gives each use of a rule with parameters, and its helpers, a plain name: `list<item, ",">` becomes `list_item`.
fn without_arguments(mut grammar: Grammar, mut bnf: Bnf) -> (Grammar, Bnf) {
    let (mut renamed, mut taken) = (BTreeMap::new(), BTreeSet::new());
    taken.extend(bnf.nonterminals.iter().map(|rule| identifier(&rule.name)));
    taken.extend(
        grammar.rules.iter().map(|rule| &rule.name).chain(grammar.tokens.iter().map(|token| &token.name)).cloned(),
    );
    let names = grammar
        .rules
        .iter_mut()
        .map(|rule| &mut rule.name)
        .chain(bnf.nonterminals.iter_mut().map(|rule| &mut rule.name));
    for name in names.filter(|name| name.contains('<')) {
        let plain = renamed.entry(name.clone()).or_insert_with(|| {
            let text = identifier(name);
            let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
            let stem = Vec::from_iter(words).join("_");
            let stem = if stem.starts_with(char::is_alphabetic) { stem } else { format!("rule_{stem}") };
            let mut choices = [stem.clone()].into_iter().chain((2..).map(|number| format!("{stem}{number}")));
            choices.find(|choice| taken.insert(choice.clone())).unwrap_or_default()
        });
        name.clone_from(plain);
    }
    (grammar, bnf)
}

/// The rules in the grammar language, without actions. A `#[precedence]` rule stays as it was written.
fn language(grammar: &Grammar, bnf: &Bnf, out: &mut dyn Screen) -> String {
    let (printer, alternatives) = (Printer::language(grammar), grammar.alternatives());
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
        let mut text = if is_helper { String::new() } else { expected(&rule.attributes.expected) }
            + if greedy { "#[greedy]\n" } else { "" };
        let body = match nonterminal.filter(|_| is_helper || rule.precedence.is_empty()) {
            Some(nonterminal) => {
                if let Role::Refuse(_) = nonterminal.role {
                    out.tell(&format!(
                        "note: plain rules cannot say `none`, so the printed `{}` lets such operators chain",
                        nonterminal.name
                    ));
                }
                pending.extend(nonterminal.calls().map(|callee| (bnf.nonterminals[callee].owner, Some(callee))));
                printer.nonterminal(bnf, nonterminal)
            }
            None => {
                let bodies = || alternatives[owner].iter().map(|&id| &grammar.productions[id].body);
                for body in bodies() {
                    body.visit(&mut |item| {
                        if let Expr::Symbol(Symbol::Rule(used)) = item.expr {
                            pending.push((used, lowered.get(&used).copied()));
                        }
                    });
                }
                text.extend((!rule.precedence.is_empty()).then(|| printer.precedence(&rule.precedence) + "\n"));
                printer.rule(&rule.name, &bodies().map(|body| printer.sequence(body)).collect::<Vec<_>>())
            }
        };
        texts.insert(key, format!("{text}{}{body}\n", if rule.public && !is_helper { "pub " } else { "" }));
    }
    texts.into_values().collect()
}
