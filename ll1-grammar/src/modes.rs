//! Works out where each contextual token can stand: exactly, for every stack that a parse can have.
//!
//! What can come next is what the rest of the body can begin with, and if that can be empty also what can come after the
//! body. That *context* is handed down from call to call. Cut down to the tokens that matter to the lexer, there are few
//! different ones, so they are all numbered here and a parser only looks them up.

use crate::analysis::{Analysed, Per, fixed_point};
use crate::bnf::{Bnf, Sym};
use crate::check;
use crate::ids::{ContextId, IdVec, Interner, ModeId, TokenId, TokenSet};
use crate::lexicon::Lexicon;
use ll1_runtime::__private::PatternRole;
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::limits;
use ll1_syntax::model::{Grammar, LexRule, Pattern};
use ll1_syntax::regex::overlap;
use ll1_syntax::source::Loc;
use std::collections::{BTreeSet, HashMap};

/// What some symbols make of the context after them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Transfer {
    /// The tokens that they take.
    takes: TokenSet,
    /// The tokens that they let through.
    passes: TokenSet,
}

impl Transfer {
    fn apply(&self, after: &TokenSet) -> TokenSet {
        let mut before = after.clone().within(&self.passes);
        before.add_all(&self.takes);
        before
    }
}

/// The transfer of each nonterminal, for the tokens that `matter`.
#[derive(Debug)]
struct Transfers {
    rules: Per<Transfer>,
    matter: TokenSet,
}

impl Transfers {
    fn new(Analysed { bnf, analysis }: &Analysed, matter: TokenSet) -> Self {
        let rules = analysis.vanishes(bnf).map(|passes| Transfer { takes: bnf.no_tokens(), passes: passes.clone() });
        let mut this = Self { rules, matter };
        fixed_point(&analysis.corners, |id| {
            let takes = Vec::from_iter(bnf.nonterminals[id].alts.iter().map(|alt| this.of(bnf, &alt.body).takes));
            takes.iter().filter(|takes| this.rules[id].takes.add_all(takes)).count() > 0
        });
        this
    }

    fn of(&self, bnf: &Bnf, symbols: &[Sym]) -> Transfer {
        let Transfer { mut takes, mut passes } = Transfer { takes: bnf.no_tokens(), passes: self.matter.clone() };
        for &symbol in symbols {
            match symbol {
                _ if passes.is_empty() => break,
                Sym::Token(token) => {
                    if passes.contains(token) {
                        takes.insert(token);
                    }
                    passes = bnf.no_tokens();
                }
                Sym::Call(callee) => {
                    takes.add_all(&self.rules[callee].takes.clone().within(&passes));
                    passes = passes.within(&self.rules[callee].passes);
                }
                Sym::Mark(_) => {}
            }
        }
        Transfer { takes, passes }
    }
}

/// The contexts of a grammar that has contextual tokens.
#[derive(Debug)]
pub struct Contexts {
    transfers: Transfers,
    rows: HashMap<Transfer, usize>,
    /// For each row, the context before its symbols, for each one that can be after them.
    pub before: Vec<HashMap<ContextId, ContextId>>,
    /// The mode of each context. The first is the context after an entry point.
    pub modes: IdVec<ContextId, ModeId>,
    /// The contexts that can be after each nonterminal.
    pub after: Per<BTreeSet<ContextId>>,
    /// The contexts in which a token is lexed: those at the start, and right after another token.
    lexed_in: BTreeSet<ContextId>,
}

impl Contexts {
    /// The row for the rest of a body, or of an entry point's. There is none for one that no parse comes to.
    pub fn row(&self, bnf: &Bnf, rest: &[Sym]) -> Option<usize> {
        self.rows.get(&self.transfers.of(bnf, rest)).copied()
    }

    /// The mode in the part of a guard where these `rests` of bodies are open, outermost first.
    pub fn mode_within(&self, bnf: &Bnf, rests: &[&[Sym]]) -> Option<ModeId> {
        let before = |after, rest: &&[Sym]| self.before[self.row(bnf, rest)?].get(&after).copied();
        rests.iter().try_fold(ContextId(0), before).map(|context| self.modes[context])
    }
}

/// The patterns that compete, place by place.
#[derive(Debug)]
pub struct Modes {
    /// The tokens that can stand in each mode: none in the first, and all in the second. The others have their
    /// contextual tokens, and the ordinary ones that could begin alike.
    pub sets: IdVec<ModeId, TokenSet>,
    /// Where each mode holds, if the lexer needs a parser's help and there is a parser.
    pub contexts: Option<Contexts>,
}

impl Modes {
    pub(crate) fn new(grammar: &Grammar, lexicon: &Lexicon, lowered: &Analysed, loc: Loc) -> Result<Self, Diagnostic> {
        let (bnf, mut sets) = (&lowered.bnf, Interner::new());
        let mut all = bnf.no_tokens();
        grammar.tokens.ids().for_each(|token| all.insert(token));
        sets.intern(bnf.no_tokens());
        sets.intern(all);
        let rivals = rivals(grammar, lexicon);
        if rivals.is_empty() || bnf.entries.is_empty() || !lowered.analysis.is_ll1() {
            return Ok(Self { sets: (*sets).clone(), contexts: None });
        }
        let mode = |context: &TokenSet| {
            let mut tokens = bnf.no_tokens();
            rivals
                .iter()
                .filter(|(token, _)| context.contains(*token))
                .for_each(|(_, rivals)| _ = tokens.add_all(rivals));
            tokens.within(context)
        };
        let (mut contexts, found) = explore(lowered, Transfers::new(lowered, matter(lowered, mode)), loc)?;
        contexts.modes = found.map(|context| sets.intern(mode(context)));
        check::within(loc, sets.len(), limits::MODES, "sets of tokens that compete with contextual ones")?;
        Ok(Self { sets: (*sets).clone(), contexts: Some(contexts) })
    }

    /// The tokens of each mode that some parse asks the lexer for.
    pub(crate) fn in_use(&self) -> Vec<TokenSet> {
        let modes = self.contexts.iter().flat_map(|contexts| contexts.lexed_in.iter().map(|&id| contexts.modes[id]));
        BTreeSet::from_iter(modes).into_iter().map(|mode| self.sets[mode].clone()).collect()
    }

    /// What a pattern is to a mode.
    pub fn part(&self, grammar: &Grammar, mode: ModeId, rule: &LexRule) -> PatternRole {
        let can_stand = rule.token.is_some_and(|token| self.sets[mode].contains(token));
        match (grammar.is_contextual(rule), can_stand) {
            (true, true) => PatternRole::Contextual,
            (false, true) => PatternRole::Competes,
            (false, false) if mode == ModeId(0) => PatternRole::Competes,
            _ => PatternRole::Absent,
        }
    }
}

/// Each token that depends on the parser, with itself and the tokens that could begin as it does.
fn rivals(grammar: &Grammar, lexicon: &Lexicon) -> Vec<(TokenId, TokenSet)> {
    let rules = || {
        grammar.lex_rules.iter().zip(&lexicon.patterns).filter_map(|(rule, pattern)| Some((rule.token?, rule, pattern)))
    };
    let is_indent = |token| grammar.indentation.as_ref().is_some_and(|layout| layout.tokens[1] == token);
    let dependent = rules().filter(|&(token, rule, _)| {
        grammar.is_contextual(rule) || rule.form.pattern == Pattern::End || is_indent(token)
    });
    let with_rivals = dependent.map(|(token, _, own)| {
        let mut rivals = TokenSet::new(grammar.tokens.len());
        rivals.insert(token);
        rules()
            .filter(|(.., other)| overlap(&own.initials, &other.initials))
            .for_each(|(other, ..)| rivals.insert(other));
        (token, rivals)
    });
    with_rivals.collect()
}

/// The tokens that are in the `mode` of some place, as far as FOLLOW tells.
fn matter(Analysed { bnf, analysis }: &Analysed, mode: impl Fn(&TokenSet) -> TokenSet) -> TokenSet {
    let mut matter = bnf.no_tokens();
    for (id, rule) in bnf.nonterminals.entries() {
        for rest in rule.alts.iter().flat_map(|alt| (0..=alt.body.len()).map(|place| &alt.body[place..])) {
            let mut next = analysis.first_of(bnf, rest);
            if analysis.derives_empty(rest) {
                next.add_all(&analysis.follow[id]);
            }
            matter.add_all(&mode(&next));
        }
        matter.add_all(&mode(&analysis.first[id]));
    }
    matter
}

/// Follows the contexts down from the entry points, and gives the tokens of each too.
fn explore(
    lowered: &Analysed,
    transfers: Transfers,
    loc: Loc,
) -> Result<(Contexts, IdVec<ContextId, TokenSet>), Diagnostic> {
    let bnf = &lowered.bnf;
    let after = bnf.nonterminals.map(|_| BTreeSet::new());
    let mut contexts = Contexts {
        transfers,
        rows: HashMap::new(),
        before: Vec::new(),
        modes: IdVec::default(),
        after,
        lexed_in: BTreeSet::new(),
    };
    let mut found = Interner::new();
    let none = found.intern(bnf.no_tokens());
    let starts = bnf.starts();
    let mut pending: Vec<(&[Sym], ContextId)> = starts.iter().map(|body| (&body[..], none)).collect();
    while let Some((body, after)) = pending.pop() {
        for place in 0..=body.len() {
            let (transfer, next_row) = (contexts.transfers.of(bnf, &body[place..]), contexts.rows.len());
            let context = found.intern(transfer.apply(&found[after]));
            let row = *contexts.rows.entry(transfer).or_insert(next_row);
            contexts.before.resize_with(contexts.rows.len(), HashMap::new);
            contexts.before[row].insert(after, context);
            let is_start = place == 0 && body.last() == Some(&Sym::Token(TokenId::END));
            if is_start || matches!(body[..place], [.., Sym::Token(_)]) {
                contexts.lexed_in.insert(context);
            }
            let callee = body[..place].last().and_then(|symbol| symbol.callee());
            if let Some(callee) = callee.filter(|&callee| contexts.after[callee].insert(context)) {
                pending.extend(bnf.nonterminals[callee].alts.iter().map(|alt| (&alt.body[..], context)));
            }
        }
        check::within(
            loc,
            found.len().max(contexts.rows.len()),
            limits::CONTEXTS,
            "contexts for its contextual tokens",
        )?;
    }
    Ok((contexts, (*found).clone()))
}
