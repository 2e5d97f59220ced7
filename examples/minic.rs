//! The minic course language, by table with panic mode: `minic FILE`.
//!
//! It prints the tokens, the parser's steps, the verdict and the symbol table.

mod common;

use ll1::{Action, Event, Position, Recovery, Step};
use minic::{Rule, Token};
use std::collections::HashSet;

ll1::ll1_grammar! {
    pub grammar minic from "examples/grammars/minic.ll1";
    option backend = table;
}

const SAMPLE: &str = "int main()\nbegin\n    float area = 3 * 4;\n    if (area > 10) begin printf(area); end\nend\n";

fn main() -> std::process::ExitCode {
    let source = common::Source::read(std::env::args().nth(1), SAMPLE);
    println!("Output of Lexer\n| {:12} | {:12} |", "Token", "Class");
    minic::tokens(&source.text).flatten().for_each(|token| println!("| {:12} | {:12} |", token.text(), token.name()));

    let trace = minic::trace_s(&source.text, Recovery::Panic);
    println!("\nOutput of Parser\n| {:12} | {:20} | {:40} |", "Stack top", "Current input symbol", "Action");
    for (step, action) in trace.steps().filter_map(|step| Some((step, describe(step)?))) {
        println!("| {:12} | {:20} | {action:40} |", step.top(), step.lookahead().name());
    }
    let errors = trace.parse().errors();
    println!("Result:\n{}", if errors.is_empty() { "Valid input!" } else { "Invalid input!\nErrors:" });
    errors.iter().for_each(|error| println!("Error near line no. {}", error.line()));

    symbol_table(trace.parse().tree(), &source.text);
    source.report(errors)
}

fn describe(step: Step<'_>) -> Option<String> {
    match step.action() {
        Action::Expand(production) => {
            Some(format!("Output {}", production.to_string().replace(" -> ", "->").replace('ε', "#")))
        }
        Action::Match => Some(format!("Match {}", step.top())),
        Action::Pop => Some(format!("ERROR! pop {}", step.top())),
        Action::Skip => Some(format!("ERROR! skip {}", step.lookahead().name())),
        _ => None,
    }
}

/// An identifier directly under `LIST` is declared, with the type that was named last. Any other is a use.
fn symbol_table(tree: &ll1::Tree<'_>, text: &str) {
    println!("\nSymbol Table\n| {:12} | {:5} | Size (in bytes) |", "Name", "Type");
    let (mut declared, mut parents, mut ty) = (HashSet::new(), Vec::new(), "int");
    for event in tree.walk() {
        match event {
            Event::Enter(node) => {
                parents.push(node.kind::<Rule>());
                if node.kind() == Some(Rule::Datatype) {
                    ty = node.text();
                }
            }
            Event::Leave(_) => _ = parents.pop(),
            Event::Leaf(leaf) if leaf.kind() == Some(Token::Identifier) && !leaf.is_missing() && !leaf.is_skipped() => {
                let name = leaf.text();
                let warn = |what| {
                    eprintln!(
                        "Warning near line no. {}: `{name}` is {what}",
                        Position::of(text, leaf.span().start).line
                    )
                };
                match parents.last() == Some(&Some(Rule::List)) {
                    true if declared.insert(name) => println!("| {name:12} | {ty:5} | {:15} |", size(ty)),
                    true => warn("already declared"),
                    false if !declared.contains(name) => warn("used but not declared"),
                    false => {}
                }
            }
            Event::Leaf(_) => {}
        }
    }
}

fn size(ty: &str) -> usize {
    match ty {
        "char" => 1,
        "float" => 4,
        _ => 2,
    }
}
