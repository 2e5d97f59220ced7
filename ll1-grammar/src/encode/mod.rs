//! Encodes an LL(1) grammar as the arrays that the runtime's driver reads.

pub mod endings;
mod guards;
mod lexing;
mod pairs;
mod recursion;
pub mod shortcuts;

pub use lexing::{automaton, reach};

use crate::analysis::{Analysed, Choices, Per};
use crate::bnf::{Bnf, Build, Marker, Nonterminal, Role, Sym};
use crate::compile::Compiled;
use crate::ids::{Id, NonterminalId, TokenId, TokenSet};
use crate::layout::Layout;
use endings::Endings;
use ll1_runtime::__private::{MarkerInfo, NONE, NonterminalInfo, Op, Program, Rest, Tables, TokenInfo, quote};
use ll1_syntax::model::{Backend, Grammar, Pattern, Token};

/// The tables of a grammar, and the address of each entry point.
#[derive(Debug)]
pub struct Encoded {
    /// The tables.
    pub tables: Tables,
    /// The addresses, in the order of [`Bnf::entries`].
    pub entries: Vec<u32>,
}

/// Encodes the grammar that runs, which has no conflict.
pub fn encode(compiled @ Compiled { grammar, lexicon, running: lowered, .. }: &Compiled, layout: &Layout) -> Encoded {
    let Analysed { bnf, analysis } = lowered;
    let (mut code, mut bodies) = (Vec::new(), Vec::new());
    for (head, alt) in bnf.productions() {
        bodies.push((head.0, code.len() as u32));
        code.extend(
            (0..alt.body.len()).map(|place| operation(bnf, layout, head, alt.body[place], &alt.body[place + 1..])),
        );
        code.push(Op::Return);
    }
    let entry = |entry: &NonterminalId| {
        code.extend([Op::Call(entry.0, false, Rest::Symbols), Op::Token(TokenId::END.0), Op::Return]);
        code.len() as u32 - 3
    };
    let entries = bnf.entries.iter().map(entry).collect();
    let mut tests = guards::Tests::new(bnf, &mut code);
    let choices = Choices::new(lowered);
    let address = |id: NonterminalId, alt: Option<usize>| {
        alt.map_or(NONE, |alt| bodies[bnf.nonterminals[id].alts[alt].number - 1].1)
    };

    let mut packer = Packer::default();
    let row = |id: NonterminalId| {
        if choices.decide_in(id) {
            let mut cell = |token| tests.cell(&choices.of(id, token), |alt| address(id, alt));
            let otherwise = cell(None);
            let cells = choices.tokens().flatten().map(|token| (token, cell(Some(token))));
            return (packer.place(id, &Vec::from_iter(cells.filter(|cell| cell.1 != otherwise))), otherwise);
        }
        let (otherwise, mut cells) = (lowered.default_alt(id), Vec::new());
        for (alt, tokens) in analysis.predict[id].iter().enumerate().filter(|&(alt, _)| Some(alt) != otherwise) {
            cells.extend(tokens.iter().map(|token| (token, address(id, Some(alt)))));
        }
        if let Role::Refuse(tokens) = &bnf.nonterminals[id].role {
            cells.extend(tokens.iter().map(|&token| (token, NONE)));
        }
        (packer.place(id, &cells), address(id, otherwise))
    };
    let mut rows = Vec::from_iter(bnf.nonterminals.ids().map(row));
    let mut markers = Vec::from_iter(bnf.markers.iter().map(|marker| marker_info(grammar, marker)));
    if grammar.options.backend == Some(Backend::Table) {
        let endings = Endings { grammar, lowered, layout, choices: &choices };
        for ending in endings.all() {
            let Some(ending) = ending else {
                rows.push((0, NONE));
                continue;
            };
            let cells = Vec::from_iter(ending.unless.iter().map(|token| (token, NONE)));
            rows.push((packer.place(NonterminalId(rows.len() as u32), &cells), markers.len() as u32));
            markers.push(ending.marker(grammar));
        }
    }

    let left_recursive = recursion::left_recursive(grammar, &compiled.written);
    let nonterminal = |(id, rule): (NonterminalId, &Nonterminal)| {
        let written = Some(rule.owner).filter(|_| matches!(rule.role, Role::Rule | Role::Operand));
        NonterminalInfo {
            name: rule.name.clone().into(),
            rule: written.map_or(NONE, |rule| rule.0),
            shortest: address(id, analysis.shortest[id].map(|shortest| shortest.alt)),
            nullable: analysis.nullable[id],
            is_one_node: rule.role == Role::Rule && !left_recursive[rule.owner],
        }
    };
    let opens_string = |quote: &char| {
        grammar.lex_rules.iter().enumerate().any(|(index, rule)| {
            matches!(rule.form.pattern, Pattern::Regex(_))
                && rule.token.is_some()
                && lexicon.begins(index, *quote)
                && !lexicon.is_free_text(grammar, index)
        })
    };
    let pairs = pairs::pairs(grammar);
    let tables = Tables {
        tokens: grammar.tokens.entries().map(|(id, token)| token_info(grammar, id, token)).collect(),
        nonterminals: bnf.nonterminals.entries().map(nonterminal).collect(),
        markers: markers.into(),
        first: bits(bnf, &analysis.first).into(),
        follow: bits(bnf, &analysis.follow).into(),
        rules: grammar.rules.iter().map(|rule| rule.written_name().to_string().into()).collect(),
        wordings: grammar
            .rules
            .iter()
            .map(|rule| rule.attributes.expected.clone().unwrap_or_default().into())
            .collect(),
        pairs: pairs.closers.iter().map(|(opener, closer)| (opener.0, closer.0)).collect(),
        middles: pairs.middles.iter().map(|(opener, middle)| (opener.0, middle.0)).collect(),
        heads: grammar.productions.iter().map(|production| production.head.0).collect(),
        guards: tests.finish(lowered),
        contexts: lexing::contexts(compiled),
        indentation: lexing::indentation(compiled),
        quotes: "\"'`".chars().filter(opens_string).collect::<String>().into(),
        comments: lexing::comments(compiled),
        find_static: None,
        program: Program {
            code: code.into(),
            rows: rows.into(),
            cells: packer.cells.into(),
            max_depth: grammar.options.depth(),
        },
        bodies: bodies.into(),
    };
    Encoded { tables, entries }
}

fn operation(bnf: &Bnf, layout: &Layout, head: NonterminalId, symbol: Sym, rest: &[Sym]) -> Op {
    match symbol {
        Sym::Token(token) if bnf.texts.contains(token) => Op::Text(token.0),
        Sym::Token(token) => Op::Token(token.0),
        Sym::Mark(marker) => Op::Mark(marker.0),
        Sym::Call(callee) => {
            let left = if rest.iter().any(|symbol| symbol.is_real()) {
                Rest::Symbols
            } else if rest.is_empty() {
                Rest::Nothing
            } else {
                Rest::Marks
            };
            Op::Call(callee.0, layout.is_deeper(head, callee, rest), left)
        }
    }
}

fn token_info(grammar: &Grammar, id: TokenId, token: &Token) -> TokenInfo {
    let plain = if id == TokenId::END || lexing::is_end(grammar, id) {
        "end of input".into()
    } else {
        token.literal.as_deref().map_or(token.name.clone(), quote)
    };
    let words = token.attributes.expected.clone().unwrap_or(plain);
    TokenInfo {
        name: token.name.clone().into(),
        words: words.into(),
        literal: token.literal.clone().unwrap_or_default().into(),
    }
}

fn marker_info(grammar: &Grammar, marker: &Marker) -> MarkerInfo {
    MarkerInfo {
        production: marker.production().map_or(NONE, |id| id.0),
        window: marker.window(),
        fallible: marker.action(grammar).is_some_and(|action| action.fallible),
        collapses: marker.production().is_some_and(|id| grammar.collapses(id)),
        renames: if let Build::Rename(token) = marker.build { token.0 } else { NONE },
    }
}

fn bits(bnf: &Bnf, sets: &Per<TokenSet>) -> Vec<u8> {
    let width = bnf.token_count.div_ceil(8);
    let mut bytes = vec![0; width * sets.len()];
    for (id, set) in sets.entries() {
        set.iter().for_each(|token| bytes[id.index() * width + token.index() / 8] |= 1 << (token.index() % 8));
    }
    bytes
}

/// Lays the rows of the table over each other, each at the first place where its cells are free.
#[derive(Default)]
struct Packer {
    cells: Vec<(u32, u32)>,
}

impl Packer {
    fn place(&mut self, owner: NonterminalId, row: &[(TokenId, u32)]) -> u32 {
        // Holes far back are few, and searching them for every row would take quadratic time.
        const SEARCHED: usize = 1024;
        let is_free = |at: usize| self.cells.get(at).is_none_or(|cell| cell.0 == NONE);
        let width = row.iter().map(|(token, _)| token.index() + 1).max().unwrap_or(0);
        let from = if row.is_empty() { 0 } else { self.cells.len().saturating_sub(SEARCHED + width) };
        let start = (from..self.cells.len())
            .find(|start| row.iter().all(|(token, _)| is_free(start + token.index())))
            .unwrap_or(self.cells.len());
        self.cells.resize(self.cells.len().max(start + width), (NONE, NONE));
        row.iter().for_each(|&(token, body)| self.cells[start + token.index()] = (owner.0, body));
        start as u32
    }
}
