//! Encodes the lexer: its automaton, its blocks, its indentation, and the contexts that choose its modes.

use crate::compile::Compiled;
use crate::ids::{ContextId, Id, ModeId, TokenId};
use crate::lexicon::dfa::Dfa;
use ll1_runtime::__private::{
    Automaton, Block, Contexts, GroupOp, Indentation, ModeInfo, PatternInfo, PatternRole, Reach,
};
use ll1_syntax::model::{Extent, Grammar, Pattern};
use regex_automata::nfa::thompson::{self, State, Transition};
use regex_syntax::hir::Hir;
use std::collections::HashMap;

/// The automaton of all patterns, with each mode.
pub fn automaton(compiled @ Compiled { grammar, lexicon, modes, .. }: &Compiled) -> Automaton {
    let sources = lexicon.dfa.sources();
    let mode = |mode: ModeId| {
        let parts: Vec<PatternRole> = grammar.lex_rules.iter().map(|rule| modes.part(grammar, mode, rule)).collect();
        let is_used = mode == ModeId(0) || parts.contains(&PatternRole::Contextual);
        let live = lexicon.dfa.live(&sources, |pattern| is_used && parts[pattern] != PatternRole::Absent);
        let ends =
            grammar.lex_rules.iter().filter(|rule| rule.form.pattern == Pattern::End).filter_map(|rule| rule.token);
        let end = ends.into_iter().find(|&token| modes.sets[mode].contains(token)).unwrap_or(TokenId::END);
        mode_info(&parts, &live, end)
    };
    let patterns = grammar.lex_rules.iter().enumerate().map(|(index, rule)| pattern_info(compiled, index, rule.token));
    arrays(&lexicon.dfa, patterns.collect(), modes.sets.ids().map(mode).collect())
}

/// The automaton of the skips that can begin with more than a blank. Each gives a token, of no kind that matters.
pub(super) fn comments(compiled @ Compiled { grammar, lexicon, .. }: &Compiled) -> Option<Automaton> {
    let is_comment = |&index: &usize| {
        let mut initials = lexicon.patterns[index].initials.iter().flat_map(|range| range.start()..=range.end());
        grammar.lex_rules[index].token.is_none() && !initials.all(char::is_whitespace)
    };
    let skips = Vec::from_iter((0..grammar.lex_rules.len()).filter(is_comment));
    if skips.is_empty() {
        return None;
    }
    let dfa = Dfa::new(&Vec::from_iter(skips.iter().map(|&index| &lexicon.patterns[index].hir)))?;
    let mode = mode_info(&vec![PatternRole::Competes; skips.len()], &dfa.live(&dfa.sources(), |_| true), TokenId::END);
    let patterns = skips.iter().map(|&index| pattern_info(compiled, index, Some(TokenId::END)));
    Some(arrays(&dfa, patterns.collect(), vec![mode]))
}

fn pattern_info(compiled: &Compiled, index: usize, token: Option<TokenId>) -> PatternInfo {
    let not_before = compiled.lexicon.patterns[index].not_before.iter();
    PatternInfo {
        token: token.map(|token| token.0),
        not_before: not_before.map(|range| (range.start(), range.end())).collect(),
        reach: reach(compiled, index),
    }
}

fn mode_info(parts: &[PatternRole], live: &[bool], end: TokenId) -> ModeInfo {
    ModeInfo {
        parts: parts.iter().map(|&part| part as u8).collect(),
        live: live.chunks(8).map(|bits| bits.iter().rfold(0, |byte, &bit| byte << 1 | u8::from(bit))).collect(),
        end: end.0,
    }
}

fn arrays(dfa: &Dfa, patterns: Vec<PatternInfo>, modes: Vec<ModeInfo>) -> Automaton {
    let mut lists = Vec::new();
    let mut numbers = HashMap::new();
    let matches = dfa.matches.iter().map(|list| {
        *numbers.entry(list).or_insert_with(|| {
            lists.push(list.iter().copied().collect());
            lists.len() - 1
        })
    });
    Automaton {
        classes: dfa.classes.clone().into(),
        width: dfa.rows[0].len(),
        next: dfa.rows.iter().flatten().map(|&state| state.into()).collect(),
        matches: matches.collect(),
        lists: lists.into(),
        patterns: patterns.into(),
        modes: modes.into(),
    }
}

/// What the pattern with this index takes after its match.
pub fn reach(Compiled { grammar, lexicon, .. }: &Compiled, index: usize) -> Reach {
    let form = &grammar.lex_rules[index].form;
    let opener = if let Pattern::Literal(text) = &form.pattern { Some(text) } else { None };
    match &form.extent {
        Extent::Match => Reach::Match,
        Extent::Line => Reach::Line,
        Extent::Block { close, escape, nested } => Reach::Block(Block {
            nested: opener.filter(|_| *nested).cloned().unwrap_or_default().into(),
            close: close.clone().into(),
            escape: escape.clone().unwrap_or_default().into(),
            ignore_case: grammar.options.ignore_case && opener.is_some(),
            group: if opener.is_none() && close.contains("$1") {
                group(&lexicon.patterns[index].hir)
            } else {
                Vec::new()
            }
            .into(),
        }),
    }
}

/// The steps that find the first group of `opener`. Each state of its automaton keeps its number.
fn group(opener: &Hir) -> Vec<GroupOp> {
    const FAIL: GroupOp = GroupOp::Byte(1, 0, 0);
    let nfa = thompson::Compiler::new().build_from_hir(opener).expect("the lexer's automaton holds this regex");
    let mut steps = vec![FAIL; nfa.states().len()];
    let (byte, jump) =
        (|way: &Transition| GroupOp::Byte(way.start, way.end, way.next.as_u32()), |to| GroupOp::Either(to, to));
    for (index, state) in nfa.states().iter().enumerate() {
        let ways = match state {
            State::ByteRange { trans } => vec![byte(trans)],
            State::Sparse(sparse) => sparse.transitions.iter().map(byte).collect(),
            State::Union { alternates } => alternates.iter().map(|to| jump(to.as_u32())).collect(),
            State::BinaryUnion { alt1, alt2 } => vec![GroupOp::Either(alt1.as_u32(), alt2.as_u32())],
            State::Capture { next, slot, .. } => vec![match slot.as_usize() {
                2 => GroupOp::Start(next.as_u32()),
                3 => GroupOp::End(next.as_u32()),
                _ => jump(next.as_u32()),
            }],
            State::Match { .. } => vec![GroupOp::Match],
            State::Dense(_) | State::Look { .. } | State::Fail => Vec::new(),
        };
        let either = |later, earlier| {
            steps.extend([earlier, later]);
            GroupOp::Either(steps.len() as u32 - 2, steps.len() as u32 - 1)
        };
        steps[index] = ways.into_iter().rev().reduce(either).unwrap_or(FAIL);
    }
    steps.push(jump(nfa.start_anchored().as_u32()));
    steps
}

/// Whether the end of input is all that `token` matches.
pub(super) fn is_end(grammar: &Grammar, token: TokenId) -> bool {
    let own = || grammar.lex_rules.iter().filter(|rule| rule.token == Some(token));
    grammar.tokens[token].literal.is_none() && own().count() > 0 && own().all(|rule| rule.form.pattern == Pattern::End)
}

/// The contexts, with a site for each address: those of the productions in order, and then those of the starts.
pub(super) fn contexts(Compiled { grammar, running, modes, .. }: &Compiled) -> Contexts {
    let (Some(contexts), bnf) = (&modes.contexts, &running.bnf) else { return Contexts::NONE };
    let starts = bnf.starts();
    let bodies = bnf.productions().into_iter().map(|(_, alt)| &alt.body[..]).chain(starts.iter().map(|body| &body[..]));
    let rests = bodies.flat_map(|body| (0..=body.len()).map(move |place| &body[place..]));
    let cells = contexts.before.iter().flat_map(|row| contexts.modes.ids().map(|after| row.get(&after).copied()));
    let changes = Vec::from_iter(contexts.before.iter().map(|row| row.iter().any(|(after, before)| after != before)));
    let site = |rest| contexts.row(bnf, rest).map_or(0, |row| if changes[row] { row } else { Contexts::UNCHANGED });
    Contexts {
        sites: rests.map(site).collect(),
        count: contexts.modes.len(),
        rows: cells.map(|before| before.map_or(0, ContextId::index)).collect(),
        modes: contexts.modes.iter().map(|mode| mode.index()).collect(),
        ends: grammar.tokens.ids().filter(|&token| is_end(grammar, token)).map(Id::index).collect(),
    }
}

pub(super) fn indentation(Compiled { grammar, lexicon, modes, .. }: &Compiled) -> Option<Indentation> {
    let layout = grammar.indentation.as_ref()?;
    let [newline, indent, dedent] = layout.tokens;
    let mut free_text = vec![false; grammar.tokens.len()];
    for (pattern, rule) in grammar.lex_rules.iter().enumerate() {
        let Some(token) = rule.token.filter(|&token| token != newline) else { continue };
        let begins_blank = " \t\x0C\r\n".chars().any(|blank| lexicon.begins(pattern, blank));
        free_text[token.index()] |= begins_blank || lexicon.is_free_text(grammar, pattern);
    }
    let mut nesting = vec![0; grammar.tokens.len()];
    for [(open, _), (close, _)] in &layout.brackets {
        (nesting[open.index()], nesting[close.index()]) = (1, -1);
    }
    Some(Indentation {
        newline: newline.0,
        indent: indent.0,
        dedent: dedent.0,
        nesting: nesting.into(),
        free_text: free_text.into(),
        may_indent: modes.sets.iter().map(|tokens| tokens.contains(indent)).collect(),
    })
}
