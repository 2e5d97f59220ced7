//! The written productions, with a railroad diagram for each rule.

use crate::output::grid::visible;
use crate::output::picture::escape;
use ll1_grammar::Compiled;
use ll1_grammar::print::Printer;
use ll1_syntax::model::{Expr, Grammar, Item, Sequence, Symbol};
use railroad::{
    Choice, Comment, Diagram, Empty, Node, NonTerminal, Optional, Repeat, SimpleEnd, SimpleStart, Terminal,
};

type Track = Box<dyn Node>;

/// Each rule beside its diagram.
pub fn productions(Compiled { grammar, .. }: &Compiled) -> String {
    let (printer, alternatives) = (Printer::as_written(grammar), grammar.alternatives());
    let rule = |(id, rule): (_, &ll1_syntax::model::Rule)| {
        let bodies =
            || alternatives[id].iter().map(|&production| (production.0 + 1, &grammar.productions[production].body));
        let line = |(number, body)| {
            format!("<li value=\"{number}\">{} → {}</li>", escape(&rule.name), escape(&printer.sequence(body)))
        };
        let tracks: Vec<Track> =
            vec![Box::new(SimpleStart), choice(grammar, bodies().map(|(_, body)| body)), Box::new(SimpleEnd)];
        let precedence = (!rule.precedence.is_empty())
            .then(|| format!("<pre>{}</pre>", escape(&printer.precedence(&rule.precedence))));
        let diagram = Diagram::new(railroad::Sequence::new(tracks));
        let size = format!("width:{}px", diagram.width());
        format!(
            "<div class=\"rule\"><div>{}<ol>{}</ol></div><div class=\"scroll\"><div \
             style=\"{size}\">{diagram}</div></div></div>\n",
            precedence.unwrap_or_default(),
            bodies().map(line).collect::<String>()
        )
    };
    grammar.rules.entries().map(rule).collect()
}

fn choice<'a>(grammar: &Grammar, alternatives: impl Iterator<Item = &'a Sequence>) -> Track {
    let sequence = |sequence: &Sequence| {
        let guard = |guard| Box::new(Comment::new(visible(&Printer::language(grammar).guard(guard)))) as Track;
        let items = sequence.items.iter().map(|item| track(grammar, item));
        let tracks = Vec::from_iter(sequence.guards.iter().map(guard).chain(items));
        if tracks.is_empty() { Box::new(Empty) as Track } else { Box::new(railroad::Sequence::new(tracks)) }
    };
    Box::new(Choice::new(alternatives.map(sequence).collect()))
}

fn track(grammar: &Grammar, item: &Item) -> Track {
    match &item.expr {
        Expr::Symbol(Symbol::Token(token)) => {
            let except =
                item.except.iter().map(|except| format!(" - {}", Printer::as_written(grammar).symbol(except.0)));
            Box::new(Terminal::new(visible(&(grammar.tokens[*token].name.clone() + &except.collect::<String>()))))
        }
        Expr::Symbol(Symbol::Rule(rule)) => Box::new(NonTerminal::new(grammar.rules[*rule].name.clone())),
        Expr::Group(alternatives) => choice(grammar, alternatives.iter()),
        Expr::Optional(element) => Box::new(Optional::new(track(grammar, element))),
        Expr::Repeat { element, separator, at_least_one } => {
            let repeat = Repeat::new(
                track(grammar, element),
                separator.as_ref().map_or(Box::new(Empty) as Track, |separator| track(grammar, separator)),
            );
            if *at_least_one { Box::new(repeat) } else { Box::new(Optional::new(repeat)) }
        }
    }
}
