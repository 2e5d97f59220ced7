//! Finds the cases that show a conflict, and says why one token of lookahead is not enough.

use super::decision::{Clash, Conflict, Site};
use super::example::{Example, Examples, sentence};
use super::lookahead::{self, Lookahead};
use crate::analysis::{Analysed, Cell, Per};
use crate::bnf::{Context, Doubt, Sym};
use crate::ids::{NonterminalId, TokenId};
use crate::overlap::{Cause, Order, Proof, Question, Search};
use crate::work::Limit;
use ll1_syntax::model::Grammar;

/// For one conflict: the most clashes that get a case, the pairs of alternatives tried for each, and the cells.
const CLASHES: usize = 4;
const PAIRS: usize = 12;
const CELLS: usize = 4;

/// Two alternatives of a conflict, at an input that reaches them.
pub(super) struct Case {
    pub example: Example,
    /// If they provably cannot be told apart: why, and an input. That is whole for an ambiguity, and otherwise what
    /// both can read from the example's token on.
    pub proof: Option<(Cause, Vec<TokenId>)>,
}

impl Case {
    pub fn cause(&self) -> Option<Cause> {
        self.proof.as_ref().map(|(cause, _)| *cause)
    }
}

/// Some pairs of the productions in `site`, those that are known to be at fault first.
fn questions(site: &Site) -> Vec<Question> {
    let unmarked = site.alts.iter().filter(|alt| !site.marked.contains(alt));
    let alts = Vec::from_iter(site.marked.iter().chain(unmarked).copied().take(PAIRS));
    let mut pairs = Vec::new();
    for (index, &b) in alts.iter().enumerate() {
        let partners = if site.marked.is_empty() { index } else { index.min(site.marked.len()) };
        for &a in &alts[..partners] {
            pairs.push(Question { row: site.row, alts: [a.min(b), a.max(b)], tokens: site.tokens.clone() });
        }
    }
    pairs
}

/// Looks into the conflicts of one grammar.
pub(super) struct Examiner<'a> {
    grammar: &'a Grammar,
    lowered: &'a Analysed,
    uses: Per<Vec<Context>>,
    pub examples: Examples<'a>,
    pub limit: Limit<'a>,
}

impl<'a> Examiner<'a> {
    pub fn new(grammar: &'a Grammar, lowered: &'a Analysed, limit: Limit<'a>) -> Self {
        let examples = Examples::counted(lowered, limit.work);
        Self { grammar, lowered, uses: lowered.analysis.uses(&lowered.bnf), examples, limit }
    }

    /// The cases of `conflict` that have a proof, or else one with a short example.
    pub fn cases(&mut self, conflict: &Conflict) -> Vec<Case> {
        let clashes = conflict.clashes.iter().filter(|_| conflict.cycle.is_empty()).take(CLASHES);
        let mut proven = Vec::from_iter(clashes.filter_map(|clash| self.proven_case(clash)));
        proven.sort_by_key(|case| {
            (case.cause() != Some(Cause::Ambiguity), case.proof.as_ref().map(|(_, input)| input.len()))
        });
        if !proven.is_empty() {
            return proven;
        }
        let cells = conflict.sites().flat_map(Site::cells);
        let examples = cells.take(CELLS).filter_map(|cell| self.examples.find(&cell));
        let shortest = examples.min_by_key(|example| example.prefix.len());
        Vec::from_iter(shortest.map(|example| Case { example, proof: None }))
    }

    fn proven_case(&mut self, clash: &Clash) -> Option<Case> {
        if clash.doubt == Doubt::Empty {
            return self.both_empty(&clash.sites[0]);
        }
        let mut questions = clash.sites.iter().flat_map(questions).take(PAIRS);
        let (proof, question) = questions.find_map(|question| Some((self.proof(&question)?, question)))?;
        self.case(question.row, question.alts, &proof)
    }

    /// The proof that says most: an ambiguity, or else nesting. It is a short one if the steps allow.
    fn proof(&self, question: &Question) -> Option<Proof> {
        let Analysed { bnf, analysis } = self.lowered;
        let search = |order| Search::new((bnf, analysis), Some(&self.uses), question, order, self.limit);
        let quick = search(Order::Deepest).next()?;
        let weight = |proof: &Proof| match proof.cause {
            Cause::Ambiguity => 2,
            Cause::Nesting => 1,
            Cause::Repetition(_) => 0,
        };
        let mut best: Option<Proof> = None;
        for proof in search(Order::Shortest) {
            if proof.cause == Cause::Ambiguity {
                return Some(proof);
            }
            best = best.filter(|best| weight(best) >= weight(&proof)).or(Some(proof));
        }
        best.or(Some(quick))
    }

    fn case(&mut self, row: NonterminalId, alts: [usize; 2], proof: &Proof) -> Option<Case> {
        let mut read = Vec::new();
        for (symbol, began) in &proof.read {
            read.extend(self.examples.text_within(*symbol, began)?);
        }
        let cell = Cell { nonterminal: row, token: read[0], alts: alts.to_vec() };
        let example = self.examples.find_within(&cell, &proof.around)?;
        if proof.cause != Cause::Ambiguity {
            return Some(Case { example, proof: Some((proof.cause, read)) });
        }
        let outer = &example.path[..example.path.len() - proof.around.len()];
        let rest = [proof.rest.clone(), self.examples.symbols_after(outer)].concat();
        let input = [example.prefix.clone(), read, self.examples.text(&rest)?].concat();
        Some(Case { example, proof: Some((Cause::Ambiguity, input)) })
    }

    /// The case of a site in which two productions can be empty.
    fn both_empty(&mut self, site: &Site) -> Option<Case> {
        let Analysed { bnf, analysis } = self.lowered;
        let is_empty = |alt: &usize| analysis.derives_empty(&bnf.nonterminals[site.row].alts[*alt].body);
        let alts = Vec::from_iter(site.alts.iter().copied().filter(is_empty));
        let token = site.tokens.iter().find(|&token| analysis.follow[site.row].contains(token))?;
        let example = self.examples.find(&Cell { nonterminal: site.row, token, alts })?;
        let input = self.examples.input_if_empty(site.row, token)?;
        Some(Case { example, proof: Some((Cause::Ambiguity, input)) })
    }

    /// What is wrong in a case that has a proof.
    pub fn fault(&self, case: &Case) -> Option<String> {
        let (cause, tokens) = case.proof.as_ref()?;
        let input = sentence(self.grammar, tokens);
        Some(match cause {
            Cause::Ambiguity => format!("{input} has two derivations"),
            Cause::Nesting => format!("both can go on with {input}, nested to any depth"),
            Cause::Repetition(production) => {
                let rule = &self.grammar.rules[self.grammar.productions[*production].head].name;
                format!("both can go on with {input} for any length, and only one reads that by `{rule}`")
            }
        })
    }

    /// Why `conflict` is there, and what to do about it if no fix is found.
    pub fn diagnosis(&self, conflict: &Conflict, case: Option<&Case>) -> (String, Option<&'static str>) {
        const MERGE: &str = "accept both forms with one rule, and tell them apart in its action";
        if !conflict.cycle.is_empty() {
            return ("no amount of lookahead helps with left recursion".into(), Some(self.cure(&conflict.cycle)));
        }
        let (why, cure) = match case.and_then(|case| case.cause().zip(self.fault(case))) {
            Some((Cause::Ambiguity, fault)) => {
                return (format!("no amount of lookahead would help: the grammar is ambiguous, since {fault}"), None);
            }
            Some((cause, fault)) => {
                let cure =
                    if cause == Cause::Nesting { MERGE } else { "let both read the common part by the same rule" };
                (format!("more lookahead does not decide either: {fault}"), cure)
            }
            None => match self.lookahead(conflict) {
                Lookahead::Decides(tokens) => (
                    format!("{tokens} tokens of lookahead would decide"),
                    "parse the common start once, and choose after it",
                ),
                Lookahead::Fails(..=1) => ("it is not known whether more lookahead would decide".into(), MERGE),
                Lookahead::Fails(tokens) => {
                    (format!("more lookahead does not decide either (tried up to {tokens})"), MERGE)
                }
            },
        };
        (why, Some(cure))
    }

    /// The lookahead that the whole decision needs.
    fn lookahead(&self, conflict: &Conflict) -> Lookahead {
        let limit = self.limit.at_most(lookahead::STEPS);
        lookahead::Search { grammar: self.lowered, uses: &self.uses, limit }.judge(conflict)
    }

    /// How to mend left recursion that rewriting leaves.
    fn cure(&self, cycle: &[NonterminalId]) -> &'static str {
        let Analysed { bnf, analysis } = self.lowered;
        let is_member = |symbol: &Sym| symbol.callee().is_some_and(|callee| cycle.binary_search(&callee).is_ok());
        let is_seen = |symbol: &Sym| symbol.marker().is_none_or(|id| bnf.markers[id].action(self.grammar).is_some());
        let hides = |front: &[Sym]| front.iter().position(is_member).is_some_and(|at| front[..at].iter().any(is_seen));
        let alts = cycle.iter().flat_map(|&id| &bnf.nonterminals[id].alts);
        if alts.map(|alt| analysis.front(&alt.body)).any(hides) {
            "the part before the recursion can be empty, so the parser cannot tell how often it stands there, or how \
             often to run its action; make it take a token, or drop it"
        } else {
            "make each round of it take a token, and give each input one derivation"
        }
    }
}
