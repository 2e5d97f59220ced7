//! The LL(1) table, the sets with a reason for each member, and the lexer's automaton.

use super::notice;
use crate::commands::automaton::Automaton;
use crate::commands::table::{cell, cell_text, predict_sets, production, sync};
use crate::commands::why::{Fact, Reasons};
use crate::output::grid::{Grid, visible};
use crate::output::picture::escape;
use crate::output::screen::Failure;
use ll1_grammar::analysis::{Analysed, Choices};
use ll1_grammar::conflict::Examples;
use ll1_grammar::{Compiled, NonterminalId, TokenId};
use serde_json::{Value, json};
use std::collections::HashMap;

/// The most cells in a table that a browser still lays out quickly.
const MOST_CELLS: usize = 200_000;

fn too_large(compiled: &Compiled) -> Option<String> {
    let text = format!(
        "The table has more than {MOST_CELLS} cells, too many for a page. `ll1 table` and `ll1 sets` print it all."
    );
    (compiled.running.bnf.nonterminals.len() * compiled.grammar.tokens.len() > MOST_CELLS).then(|| notice(&text))
}

fn token_name(compiled: &Compiled, token: TokenId) -> String {
    escape(&visible(&compiled.grammar.tokens[token].name))
}

fn plain_table(Grid(rows): &Grid) -> String {
    let row = |(index, cells): (usize, &Vec<String>)| {
        let tag = if index == 0 { "th" } else { "td" };
        let cells = cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", escape(&visible(cell))));
        format!("<tr>{}</tr>\n", String::from_iter(cells))
    };
    format!(
        "<div class=\"scroll\" tabindex=\"0\"><table>{}</table></div>",
        String::from_iter(rows.iter().enumerate().map(row))
    )
}

/// The lexer's automaton as a picture and a table, as far as a page can hold them.
pub fn automaton(compiled: &Compiled) -> String {
    const MOST_ROWS: usize = 2_000;
    let said = |failure| notice(&if let Failure::Message(message) = failure { message } else { String::new() });
    Automaton::new(compiled).map_or_else(said, |automaton| {
        let picture =
            automaton.svg().map_or_else(said, |svg| format!("<div class=\"scroll\" tabindex=\"0\">{svg}</div>"));
        let grid = Some(automaton.grid()).filter(|grid| grid.0.len() <= MOST_ROWS);
        let table = grid.map_or_else(
            || notice("`ll1 automaton` prints the table, which is too long for a page."),
            |grid| plain_table(&grid),
        );
        String::from_iter(automaton.remarks().into_iter().map(notice)) + &picture + &table
    })
}

/// The table, an example for each conflicting cell, and the numbered productions.
pub fn table(compiled: &Compiled) -> String {
    if let Some(notice) = too_large(compiled) {
        return notice;
    }
    let (grammar, running) = (&compiled.grammar, &compiled.running);
    let (mut examples, mut conflicts) = (Examples::new(running), String::new());
    let choices = Choices::new(running);
    let mut html = String::from("<div class=\"scroll\" tabindex=\"0\"><table id=\"cells\"><tr><td></td>");
    html.extend(grammar.columns().map(|token| format!("<th scope=\"col\">{}</th>", token_name(compiled, token))));
    for (id, rule) in running.bnf.nonterminals.entries() {
        html += &format!("</tr>\n<tr><th scope=\"row\">{}</th>", escape(&rule.name));
        let sync = sync(running, id);
        for token in grammar.columns() {
            let alts = cell(running, id, token);
            let numbers = escape(&cell_text(running, &choices, (id, token), &|alt| alt.number.to_string()));
            let free = running.analysis.free_cell(id, token);
            let title = escape(&alts.iter().map(|alt| production(compiled, id, alt)).collect::<Vec<_>>().join("\n"));
            html += &match alts.len() {
                0 if sync.contains(token) => "<td class=\"sync\">sync</td>".into(),
                0 => "<td></td>".into(),
                _ if free.alts.len() <= 1 => format!("<td title=\"{title}\">{numbers}</td>"),
                _ => format!("<td class=\"conflict\" title=\"{title}\">{numbers}</td>"),
            };
            if let Some(example) = (free.alts.len() > 1).then(|| examples.find(&free)).flatten() {
                let (prefix, token): (String, _) = (
                    example.prefix.iter().map(|&token| token_name(compiled, token) + " ").collect(),
                    token_name(compiled, token),
                );
                conflicts += &format!(
                    "<li>({}, {token}) holds {numbers}, for example at <code>{prefix}• {token}</code></li>",
                    escape(&rule.name)
                );
            }
        }
    }
    let productions: String = running
        .bnf
        .productions()
        .into_iter()
        .map(|(head, alt)| format!("<li>{}</li>", escape(&production(compiled, head, alt))))
        .collect();
    let conflicts = if conflicts.is_empty() { conflicts } else { format!("<ul>{conflicts}</ul>") };
    format!(
        "{html}</tr></table></div>{conflicts}<details open><summary>Production numbers</summary><ol \
         class=\"numbers\">{productions}</ol></details>"
    )
}

/// The sets, and the reasons to which their members point by index.
pub fn sets(compiled: &Compiled) -> (String, Vec<Value>) {
    if let Some(notice) = too_large(compiled) {
        return (notice, Vec::new());
    }
    let Analysed { bnf, analysis } = &compiled.running;
    let (mut facts, mut indices) = (Vec::new(), HashMap::new());
    let mut button = |fact: Fact, label: String| {
        indices.insert(fact, facts.len());
        facts.push(fact);
        format!("<button data-fact=\"{}\" aria-pressed=\"false\">{label}</button> ", facts.len() - 1)
    };
    let mut html = String::from(
        "<div class=\"columns\"><div \
         class=\"scroll\"><table><tr><td></td><th>nullable</th><th>FIRST</th><th>FOLLOW</th></tr>\n",
    );
    for (id, rule) in bnf.nonterminals.entries() {
        let nullable = if analysis.nullable[id] { button(Fact::Nullable(id), "yes".into()) } else { "no".into() };
        let mut members = |set: &ll1_grammar::TokenSet, fact: fn(NonterminalId, TokenId) -> Fact| {
            set.iter().map(|token| button(fact(id, token), token_name(compiled, token))).collect::<String>()
        };
        let (first, follow) = (members(&analysis.first[id], Fact::First), members(&analysis.follow[id], Fact::Follow));
        html += &format!(
            "<tr><th scope=\"row\">{}</th><td>{nullable}</td><td>{first}</td><td>{follow}</td></tr>\n",
            escape(&rule.name)
        );
    }
    html +=
        "</table></div><div id=\"why\" aria-live=\"polite\"><p>Pick a member to see why it is there.</p></div></div>";
    html += &format!("<h3>Predict sets</h3>{}", plain_table(&predict_sets(compiled)));
    let mut reasons = Reasons::new(compiled);
    let reason = |fact: Fact| {
        reasons.reason(fact).map_or(Value::Null, |reason| {
            let given: Vec<usize> = reason.given.iter().filter_map(|fact| indices.get(fact).copied()).collect();
            json!({
                "claim": reasons.claim(fact, true),
                "text": reason.text,
                "production": reason.production,
                "given": given,
            })
        })
    };
    (html, facts.into_iter().map(reason).collect())
}
