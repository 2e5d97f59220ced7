//! A top-down recogniser for any grammar, LL(1) or not, whose state is one number.
//!
//! A state is the set of stacks that the parser could have. The stacks share their lower parts as a graph, in which
//! left recursion is a cycle. Equal graphs get the same number, so most prefixes with the same future are one state.

use super::guards::Guards;
use super::measures::{Least, least};
use crate::analysis::{Analysed, Per, components};
use crate::bnf::Sym;
use crate::ids::{Id, NonterminalId, TokenId, TokenSet};
use crate::work::Work;
use fnv::{FnvHashMap as HashMap, FnvHashSet as HashSet};
use std::collections::BTreeMap;

/// A set of stacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct State(usize);

impl State {
    /// The empty set: no input can be accepted from here.
    pub const DEAD: Self = Self(0);
}

/// The end of a body, as an index into [`Recogniser::rests`]. The empty one is 0.
type Rest = usize;

/// What lies under the top of a stack.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Below {
    State(State),
    /// What follows a nonterminal that the token at hand begins. That is no state yet.
    Callers(NonterminalId),
}

/// Some symbols, or some stacks, with the tokens that can come first.
struct Node<T> {
    parts: T,
    least: Least,
    first: TokenSet,
}

pub(super) struct Recogniser<'a> {
    grammar: &'a Analysed,
    /// Each rest: its first symbol and the rest after that.
    rests: Vec<Node<Option<(Sym, Rest)>>>,
    rest_ids: HashMap<(Sym, Rest), Rest>,
    /// Each production that derives anything, by its index.
    bodies: Per<Vec<(usize, Rest)>>,
    /// The tokens before which the table lets it be empty.
    vanishes: Per<TokenSet>,
    /// The tokens on which greed or a guard can decide in it.
    taken: Per<TokenSet>,
    guards: Option<Guards<'a>>,
    least: Per<Least>,
    /// Callers rank before what they can begin with, and left recursion ranks as one.
    rank: Per<usize>,
    states: Vec<Node<Vec<(Rest, State)>>>,
    /// The first state of each group that was made together.
    groups: HashMap<Vec<Vec<(Rest, Below)>>, State>,
    moves: HashMap<(State, TokenId), (State, Option<NonterminalId>)>,
    /// Each frame that is handled is a step.
    work: &'a Work,
}

impl<'a> Recogniser<'a> {
    pub fn new(grammar: &'a Analysed, work: &'a Work) -> Self {
        let Analysed { bnf, analysis } = grammar;
        work.add(2 * bnf.size());
        let mut rank = bnf.nonterminals.map(|_| 0);
        for (index, group) in components(&analysis.corners).into_iter().rev().enumerate() {
            group.into_iter().for_each(|id| rank[id] = index);
        }
        let guards = Guards::new(grammar, work);
        let taken = |id| match &guards {
            Some(guards) if guards.choices.decide_in(id) => bnf.all_tokens(),
            _ => analysis.taken_by_greed(bnf, id),
        };
        let taken = bnf.nonterminals.ids().map(taken).collect();
        let mut this = Self {
            grammar,
            rests: vec![Node { parts: None, least: Least::EMPTY, first: bnf.no_tokens() }],
            rest_ids: HashMap::default(),
            bodies: Per::default(),
            vanishes: grammar.analysis.vanishes(bnf),
            least: least(bnf, &taken),
            taken,
            guards,
            rank,
            states: vec![Node { parts: Vec::new(), least: Least::EMPTY, first: bnf.no_tokens() }],
            groups: HashMap::default(),
            moves: HashMap::default(),
            work,
        };
        this.bodies = bnf.nonterminals.map(|rule| {
            rule.alts.iter().enumerate().filter_map(|(index, alt)| Some((index, this.rest(&alt.body)?))).collect()
        });
        this
    }

    /// The rest for `symbols`, unless they derive nothing.
    fn rest(&mut self, symbols: &[Sym]) -> Option<Rest> {
        let Analysed { bnf, analysis } = self.grammar;
        symbols.iter().rev().filter(|symbol| symbol.is_real()).try_fold(0, |after: Rest, &symbol| {
            analysis.min_length(&[symbol])?;
            Some(*self.rest_ids.entry((symbol, after)).or_insert_with(|| {
                let mut first = analysis.first_of(bnf, &[symbol]);
                if analysis.derives_empty(&[symbol]) {
                    first.add_all(&self.rests[after].first);
                }
                let least = Least::of(symbol, &self.least).then(self.rests[after].least);
                self.rests.push(Node { parts: Some((symbol, after)), least, first });
                self.rests.len() - 1
            }))
        })
    }

    /// The state before any token. The end of input stands twice, so that the state after it is alive.
    pub fn start(&mut self, entry: NonterminalId) -> State {
        let rest = self.rest(&[Sym::Call(entry), Sym::Token(TokenId::END), Sym::Token(TokenId::END)]);
        rest.map_or(State::DEAD, |rest| self.intern(vec![vec![(rest, Below::State(State::DEAD))]]))
    }

    /// No fewer tokens lead from `state` to the end of an input.
    pub fn least(&self, state: State) -> Option<Least> {
        (state != State::DEAD).then(|| self.states[state.0].least)
    }

    /// The state after the first of the tokens `ahead`, and a nonterminal in which greed or a guard decided on the way.
    /// It is `None` if a guard needs more tokens.
    pub fn step(&mut self, state: State, ahead: &[TokenId]) -> Option<(State, Option<NonterminalId>)> {
        let token = ahead[0];
        if !self.states[state.0].first.contains(token) {
            return Some((State::DEAD, None));
        }
        if let Some(&known) = self.moves.get(&(state, token)) {
            return Some(known);
        }
        // What the one token settles holds whatever follows it.
        let Some(next) = self.advance(state, &[token]) else {
            return if ahead.len() > 1 { self.advance(state, ahead) } else { None };
        };
        self.moves.insert((state, token), next);
        Some(next)
    }

    /// The bodies of `id` that are taken before the tokens `ahead`, and whether it can be empty there.
    fn ways(&mut self, id: NonterminalId, ahead: &[TokenId]) -> Option<(Vec<Rest>, bool)> {
        let bodies = self.bodies[id].iter();
        let Some(guards) = self.guards.as_mut().filter(|guards| guards.choices.is_guarded(id)) else {
            let chosen = bodies.filter(|body| self.grammar.analysis.predict[id][body.0].contains(ahead[0]));
            return Some((chosen.map(|body| body.1).collect(), self.vanishes[id].contains(ahead[0])));
        };
        let ways = guards.ways(id, ahead)?;
        let chosen = bodies.filter(|body| ways.contains(&body.0)).map(|body| body.1).collect();
        Some((chosen, guards.vanishes(id, ahead, &self.vanishes)?))
    }

    fn advance(&mut self, state: State, ahead: &[TokenId]) -> Option<(State, Option<NonterminalId>)> {
        let (analysis, token) = (&self.grammar.analysis, ahead[0]);
        let (mut pending, mut seen, mut matched) = (vec![(0, Below::State(state))], HashSet::default(), Vec::new());
        let mut callers: BTreeMap<(usize, NonterminalId), Vec<(Rest, Below)>> = BTreeMap::new();
        let mut greedy = None;
        while let Some((rest, below)) = pending.pop() {
            self.work.add(1);
            match (self.rests[rest].parts, below) {
                (None, Below::State(state)) if seen.insert(state) => {
                    pending.extend(self.states[state.0].parts.iter().map(|&(rest, below)| (rest, Below::State(below))));
                }
                (Some((Sym::Token(next), after)), _) if next == token => matched.push((after, below)),
                (Some((Sym::Call(id), after)), _) => {
                    greedy = greedy.or(self.taken[id].contains(token).then_some(id));
                    let (chosen, vanishes) = self.ways(id, ahead)?;
                    if analysis.first[id].contains(token) {
                        let frames = callers.entry((self.rank[id], id)).or_insert_with(|| {
                            pending.extend(chosen.into_iter().map(|body| (body, Below::Callers(id))));
                            Vec::new()
                        });
                        frames.push((after, below));
                    }
                    pending.extend(vanishes.then_some((after, below)));
                }
                // A body that ends here took no token, which its caller has allowed for.
                _ => {}
            }
        }
        let mut made = HashMap::default();
        for group in Vec::from_iter(callers).chunk_by(|a, b| a.0.0 == b.0.0) {
            let members: Vec<NonterminalId> = group.iter().map(|((_, id), _)| *id).collect();
            let first = self.intern(group.iter().map(|(_, frames)| self.settled(frames, &made, &members)).collect());
            made.extend(members.into_iter().zip((first.0..).map(State)));
        }
        let next = if matched.is_empty() { State::DEAD } else { self.intern(vec![self.settled(&matched, &made, &[])]) };
        Some((next, greedy))
    }

    /// `frames` in one spelling: over the states that are `made`, or else over the `members` of their own group by
    /// position. A frame with nothing left is replaced by those under it, so a tail call leaves no trace.
    fn settled(
        &self,
        frames: &[(Rest, Below)],
        made: &HashMap<NonterminalId, State>,
        members: &[NonterminalId],
    ) -> Vec<(Rest, Below)> {
        let mut settled = Vec::new();
        for &(rest, below) in frames {
            let below = match below {
                Below::Callers(id) => made.get(&id).map_or_else(
                    || Below::Callers(NonterminalId::new(members.partition_point(|&member| member < id))),
                    |&state| Below::State(state),
                ),
                state => state,
            };
            match (rest, below) {
                (0, Below::State(state)) => {
                    settled.extend(self.states[state.0].parts.iter().map(|&(rest, below)| (rest, Below::State(below))))
                }
                frame => settled.push(frame),
            }
        }
        settled.sort_unstable();
        settled.dedup();
        settled
    }

    /// The first of a group of states that may lie under each other.
    fn intern(&mut self, group: Vec<Vec<(Rest, Below)>>) -> State {
        let size: usize = group.iter().map(Vec::len).sum();
        self.work.add(size);
        if let Some(&known) = self.groups.get(&group) {
            return known;
        }
        let start = self.states.len();
        let state = |below| match below {
            Below::State(state) => state,
            Below::Callers(member) => State(start + member.index()),
        };
        self.states.extend(group.iter().map(|frames| Node {
            parts: frames.iter().map(|&(rest, below)| (rest, state(below))).collect(),
            least: Least::ENDLESS,
            first: self.grammar.bnf.no_tokens(),
        }));
        while (start..self.states.len()).filter(|&index| self.measure(index)).count() > 0 && group.len() > 1 {
            self.work.add(size);
        }
        self.groups.insert(group, State(start));
        State(start)
    }

    /// Updates the measures of a state from those under it, and says whether that changed them.
    fn measure(&mut self, index: usize) -> bool {
        let (mut least, mut first) = (Least::ENDLESS, std::mem::take(&mut self.states[index].first));
        let mut grew = false;
        for &(rest, State(below)) in &self.states[index].parts {
            least = least.or(self.rests[rest].least.then(self.states[below].least));
            grew |= first.add_all(&self.rests[rest].first);
            grew |= self.rests[rest].least.any == 0 && first.add_all(&self.states[below].first);
        }
        self.states[index].first = first;
        std::mem::replace(&mut self.states[index].least, least) != least || grew
    }
}
