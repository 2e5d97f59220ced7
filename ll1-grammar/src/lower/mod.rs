//! Lowers groups, repetitions and precedence to plain BNF with markers.

mod operators;
mod precedence;

use crate::bnf::{Alt, Bnf, Build, Marker, Nonterminal, Role, Shape, Sym};
use crate::ids::{IdVec, Interner, NonterminalId, ProductionId, RuleId, ShapeId, TokenId, TokenSet};
use crate::print::Printer;
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::model::{Expr, Grammar, Guard, Item, Pick, Sequence, Symbol};
use ll1_syntax::source::Loc;
use operators::Levels;
use std::collections::{BTreeSet, HashMap};

/// Symbols that leave one value of this shape.
type Lowered = (Vec<Sym>, ShapeId);

struct Lowerer<'a> {
    grammar: &'a Grammar,
    bnf: Bnf,
    /// The rule being lowered.
    owner: RuleId,
    /// How many helpers have asked for each name.
    wanted: HashMap<String, usize>,
    /// The helper for a token with some soft keywords.
    soft: HashMap<(TokenId, Vec<TokenId>), NonterminalId>,
    /// The elements of the lists and options whose values are read, by their text.
    read: HashMap<String, Item>,
    /// If given, then in all other rules a list that nobody reads is built if a like one is read, so that rewriting can
    /// factor the two.
    plain: Option<&'a BTreeSet<RuleId>>,
}

/// Lowers `grammar`. Under rewriting, lists of like elements get the same markers, except in the `plain` rules.
pub(crate) fn lower(grammar: &Grammar, plain: &BTreeSet<RuleId>, diagnostics: &mut Vec<Diagnostic>) -> Bnf {
    let first = Lowerer::run(grammar, HashMap::new(), None, diagnostics);
    if grammar.options.rewrite && !first.read.is_empty() {
        Lowerer::run(grammar, first.read, Some(plain), &mut Vec::new()).bnf
    } else {
        first.bnf
    }
}

impl<'a> Lowerer<'a> {
    fn run(
        grammar: &'a Grammar,
        read: HashMap<String, Item>,
        plain: Option<&'a BTreeSet<RuleId>>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let bnf = Bnf {
            nonterminals: IdVec::default(),
            entries: grammar.entries().map(nonterminal_of).collect(),
            markers: Interner::new(),
            shapes: Interner::new(),
            token_count: grammar.tokens.len(),
            texts: TokenSet::new(grammar.tokens.len()),
            origins: HashMap::new(),
            repetitions: Vec::new(),
            impasses: IdVec::default(),
            is_cut_short: false,
            names: grammar
                .rules
                .iter()
                .map(|rule| &rule.name)
                .chain(grammar.tokens.iter().map(|token| &token.name))
                .cloned()
                .collect(),
        };
        let mut this =
            Self { grammar, bnf, owner: RuleId(0), wanted: HashMap::new(), soft: HashMap::new(), read, plain };
        for (id, rule) in grammar.rules.entries() {
            this.owner = id;
            let yields = Some(this.bnf.shapes.intern(Shape::Rule(id)));
            this.add(rule.name.clone(), Role::Rule, yields, rule.loc);
        }
        this.rules(diagnostics);
        this
    }

    fn rules(&mut self, diagnostics: &mut Vec<Diagnostic>) {
        let grammar = self.grammar;
        let alternatives = grammar.alternatives();
        let mut ordered = HashMap::new();
        // The rules whose alternatives are lowered as operations of another.
        let mut unfolded = BTreeSet::new();
        for id in grammar.rules.ids().filter(|&id| !grammar.rules[id].precedence.is_empty()) {
            let levels = Levels::new(grammar, &alternatives, id, diagnostics);
            let own = levels.alternatives(diagnostics);
            let through = own.iter().flat_map(|alternative| &alternative.through);
            unfolded.extend(through.filter_map(|&outer| grammar.productions[outer].body.only_rule()));
            ordered.insert(id, (levels, own));
        }

        // An unfolded rule is a nonterminal too only if something else needs it.
        let mut pending = Vec::from_iter(grammar.rules.ids().filter(|id| !unfolded.contains(id)));
        while !pending.is_empty() {
            for id in pending {
                self.owner = id;
                match ordered.get(&id) {
                    Some((levels, own)) => self.precedence(levels, own),
                    None => self.plain_rule(&alternatives[id], ordered.is_empty()),
                }
            }
            let calls =
                self.bnf.nonterminals.iter().flat_map(Nonterminal::calls).chain(self.bnf.entries.iter().copied());
            pending = calls.map(|callee| RuleId(callee.0)).filter(|rule| unfolded.remove(rule)).collect();
        }
        self.bnf.arrange(&self.bnf.nonterminals.ids().map(|id| !unfolded.contains(&RuleId(id.0))).collect());
    }

    fn plain_rule(&mut self, productions: &[ProductionId], keeps_numbers: bool) {
        for &production in productions {
            let (parts, marker) = self.production(production);
            let mut alt =
                Alt::new([parts.concat(), vec![marker]].concat(), self.grammar.productions[production].body.loc);
            if keeps_numbers {
                alt.number = production.0 as usize + 1;
            }
            self.bnf.nonterminals[nonterminal_of(self.owner)].alts.push(alt);
        }
    }

    fn add(&mut self, name: String, role: Role, yields: Option<ShapeId>, loc: Loc) -> NonterminalId {
        let (owner, greedy) = (self.owner, self.grammar.rules[self.owner].attributes.greedy);
        self.bnf.nonterminals.add(Nonterminal { name, owner, role, yields, alts: Vec::new(), loc, greedy })
    }

    /// A nonterminal named after the rule being lowered, such as `block_opt2`.
    fn helper(&mut self, suffix: &str, role: Role, yields: Option<ShapeId>, loc: Loc) -> NonterminalId {
        let stem = format!("{}_{suffix}", self.grammar.rules[self.owner].name.trim_end_matches('\''));
        let name = self.unused_name(stem, "");
        self.add(name, role, yields, loc)
    }

    /// `stem`, or else that with a `gap` and a number after it.
    fn unused_name(&mut self, stem: String, gap: &str) -> String {
        let count = self.wanted.entry(stem.clone()).or_default();
        loop {
            *count += 1;
            let name = if *count == 1 { stem.clone() } else { format!("{stem}{gap}{count}") };
            if self.bnf.names.insert(name.clone()) {
                break name;
            }
        }
    }

    fn define(&mut self, id: NonterminalId, bodies: impl IntoIterator<Item = Vec<Sym>>) {
        let nonterminal = &mut self.bnf.nonterminals[id];
        nonterminal.alts = bodies.into_iter().map(|body| Alt::new(body, nonterminal.loc)).collect();
    }

    /// A marker. If nobody reads its value, it only drops its inputs.
    fn marker(&mut self, build: Build, inputs: Vec<ShapeId>, output: ShapeId, loc: Loc) -> Sym {
        let unread = output == self.unit() && !matches!(build, Build::Pick(_));
        let marker = self.bnf.markers.intern(Marker {
            build: if unread { Build::Pick(Vec::new()) } else { build },
            inputs,
            output,
            over: Vec::new(),
        });
        self.bnf.origins.entry(marker).or_insert(loc);
        Sym::Mark(marker)
    }

    fn unit(&mut self) -> ShapeId {
        self.bnf.shapes.intern(Shape::Tuple(Vec::new()))
    }

    /// The shape of a value that is read.
    fn value(&mut self, shape: ShapeId) -> ShapeId {
        match self.bnf.shapes[shape] {
            Shape::Token(_) => self.bnf.shapes.intern(Shape::Text),
            Shape::OpenList(element) => self.bnf.shapes.intern(Shape::List(element)),
            _ => shape,
        }
    }

    /// The symbols of each item of a production, and its marker. Its guards go with the first item.
    fn production(&mut self, id: ProductionId) -> (Vec<Vec<Sym>>, Sym) {
        let production = &self.grammar.productions[id];
        let is_read = |index: usize, item: &Item| match (&production.action, &production.body.constructor) {
            (Some(_), _) => item.value.is_some(),
            (None, Some(constructor)) => constructor.picks.contains(&Pick::Value(index)),
            (None, None) => self.grammar.rules[production.head].ty.is_some(),
        };
        let items = production.body.items.iter().enumerate();
        let items: Vec<_> = items.map(|(index, item)| (item, is_read(index, item))).collect();
        let guards = self.guards(&production.body);
        let (mut parts, inputs): (Vec<_>, _) =
            items.into_iter().map(|(item, is_read)| self.item(item, is_read)).unzip();
        match parts.first_mut() {
            Some(first) => _ = first.splice(..0, guards),
            None => parts.push(guards),
        }
        let output = self.bnf.shapes.intern(Shape::Rule(production.head));
        (parts, self.marker(Build::Production(id), inputs, output, production.body.loc))
    }

    fn guards(&mut self, sequence: &Sequence) -> Vec<Sym> {
        sequence.guards.iter().map(|guard| Sym::Call(self.guard(guard))).collect()
    }

    /// An empty nonterminal that has the guard's text as its name, and a helper for its part.
    fn guard(&mut self, guard @ &Guard { is_negated, loc, .. }: &Guard) -> NonterminalId {
        let part = self.helper("ahead", Role::Part, None, loc);
        let (symbols, shape) = self.item(&guard.part, false);
        self.bnf.nonterminals[part].yields = Some(shape);
        self.define(part, [symbols]);

        let name = self.unused_name(Printer::language(self.grammar).guard(guard), " #");
        let id = self.add(name, Role::Guard { part, is_negated }, None, loc);
        self.define(id, [Vec::new()]);
        id
    }

    fn item(&mut self, item: &Item, is_read: bool) -> Lowered {
        match &item.expr {
            &Expr::Symbol(Symbol::Token(token)) => {
                let shape = self.bnf.shapes.intern(Shape::Token(token));
                if is_read {
                    self.bnf.texts.insert(token);
                    self.grammar.tokens[token].soft.iter().for_each(|&keyword| self.bnf.texts.insert(keyword));
                }
                (vec![self.token(token, item, shape)], shape)
            }
            &Expr::Symbol(Symbol::Rule(rule)) => {
                (vec![Sym::Call(nonterminal_of(rule))], self.bnf.shapes.intern(Shape::Rule(rule)))
            }
            Expr::Group(alternatives) => self.group(alternatives, is_read, item.loc),
            Expr::Optional(element) => {
                let id = self.helper("opt", Role::Optional, None, item.loc);
                let ((symbols, inner), shape) = self.element(element, is_read, Shape::Option);
                let (some, none) = (
                    self.marker(Build::Some, vec![inner], shape, item.loc),
                    self.marker(Build::None, Vec::new(), shape, item.loc),
                );
                self.bnf.nonterminals[id].yields = Some(shape);
                self.define(id, [[symbols, vec![some]].concat(), vec![none]]);
                (vec![Sym::Call(id)], shape)
            }
            Expr::Repeat { element, separator, at_least_one } => {
                self.repeat(element, separator.as_deref(), *at_least_one, is_read, item.loc)
            }
        }
    }

    /// The token, or a helper for it and those of its soft keywords that `item` does not except.
    fn token(&mut self, token: TokenId, item: &Item, shape: ShapeId) -> Sym {
        let is_allowed = |keyword: &TokenId| item.except.iter().all(|except| except.0 != Symbol::Token(*keyword));
        let keywords: Vec<TokenId> = self.grammar.tokens[token].soft.iter().copied().filter(is_allowed).collect();
        if keywords.is_empty() {
            return Sym::Token(token);
        }
        let key = (token, keywords);
        if let Some(&helper) = self.soft.get(&key) {
            return Sym::Call(helper);
        }
        let name = self.unused_name(format!("{}_soft", self.grammar.tokens[token].name), "");
        let helper = self.add(name, Role::Soft, Some(shape), item.loc);
        let renamed = |&keyword: &TokenId| {
            let input = self.bnf.shapes.intern(Shape::Token(keyword));
            vec![Sym::Token(keyword), self.marker(Build::Rename(token), vec![input], shape, item.loc)]
        };
        let bodies: Vec<_> = [vec![Sym::Token(token)]].into_iter().chain(key.1.iter().map(renamed)).collect();
        self.define(helper, bodies);
        self.soft.insert(key, helper);
        Sym::Call(helper)
    }

    /// The element of a list or option, and the shape of the whole.
    fn element(&mut self, element: &Item, mut is_read: bool, whole: fn(ShapeId) -> Shape) -> (Lowered, ShapeId) {
        let text = || Printer::language(self.grammar).item(element);
        let mut twin = None;
        if is_read {
            self.read.entry(text()).or_insert_with(|| element.clone());
        } else if self.plain.is_some_and(|plain| !plain.contains(&self.owner)) {
            twin = self.read.get(&text()).cloned();
            is_read = twin.is_some();
        }
        // Only what is read has constructors, and without them it could not be built alike.
        let has_constructors = |item: &Item| item.sequences().iter().any(|sequence| sequence.constructor.is_some());
        let part = self.item(twin.filter(has_constructors).as_ref().unwrap_or(element), is_read);
        let shape = if is_read { whole(self.value(part.1)) } else { Shape::Tuple(Vec::new()) };
        (part, self.bnf.shapes.intern(shape))
    }

    /// `x*` is `rep = x rep | ε`. The others have `list = x rep` and `rep = separator list | ε`, so that `x` is there
    /// once.
    fn repeat(
        &mut self,
        element: &Item,
        separator: Option<&Item>,
        at_least_one: bool,
        is_read: bool,
        loc: Loc,
    ) -> Lowered {
        let maybe = (separator.is_some() && !at_least_one).then(|| self.helper("opt", Role::Optional, None, loc));
        let list = (separator.is_some() || at_least_one).then(|| self.helper("list", Role::Repeat, None, loc));
        let again = self.helper("rep", Role::Repeat, None, loc);
        let ((mut round, inner), shape) = self.element(element, is_read, Shape::OpenList);
        round.push(self.marker(Build::Push, vec![shape, inner], shape, loc));
        let mut between = Vec::new();
        if let Some((symbols, dropped)) = separator.map(|separator| self.item(separator, false)) {
            let keep_list = if shape == self.unit() { Vec::new() } else { vec![Pick::Value(0)] };
            between = [symbols, vec![self.marker(Build::Pick(keep_list), vec![shape, dropped], shape, loc)]].concat();
        }
        self.bnf.repetitions.push((loc, [&round[..], &between].concat()));
        round.push(Sym::Call(again));
        if let Some(list) = list {
            self.define(list, [round]);
            round = [between, vec![Sym::Call(list)]].concat();
        }
        self.define(again, [round, Vec::new()]);
        if let Some((maybe, list)) = maybe.zip(list) {
            self.define(maybe, [vec![Sym::Call(list)], Vec::new()]);
        }
        (vec![self.marker(Build::NewList, Vec::new(), shape, loc), Sym::Call(maybe.or(list).unwrap_or(again))], shape)
    }

    fn group(&mut self, alternatives: &[Sequence], is_read: bool, loc: Loc) -> Lowered {
        let id = (alternatives.len() > 1).then(|| self.helper("group", Role::Group, None, loc));
        let (mut alts, mut output) = (Vec::new(), None);
        for sequence in alternatives {
            let picks = if is_read { sequence.picks() } else { Vec::new() };
            let guards = self.guards(sequence);
            let lower = |(index, item)| self.item(item, picks.contains(&Pick::Value(index)));
            let (parts, inputs): (Vec<_>, Vec<_>) = sequence.items.iter().enumerate().map(lower).unzip();
            let variant = sequence.constructor.as_ref().filter(|_| is_read).and_then(|constructor| constructor.variant);
            // The first alternative sets the type. Where another differs, rustc says so.
            let shape = *output.get_or_insert_with(|| {
                if let Some(variant) = variant {
                    return self.bnf.shapes.intern(Shape::Choice(self.grammar.ast.variants[variant].ty));
                }
                let pick = |pick: &Pick| {
                    if let Pick::Value(index) = pick {
                        self.value(inputs[*index])
                    } else {
                        self.bnf.shapes.intern(Shape::Span)
                    }
                };
                let shapes: Vec<ShapeId> = picks.iter().map(pick).collect();
                if let [only] = shapes[..] { only } else { self.bnf.shapes.intern(Shape::Tuple(shapes)) }
            });
            let build = match variant {
                Some(variant) => Build::Variant(variant, picks),
                None => Build::Pick(picks),
            };
            let marker = self.marker(build, inputs, shape, sequence.loc);
            alts.push(Alt::new([guards, parts.concat(), vec![marker]].concat(), sequence.loc));
        }
        let shape = output.unwrap_or_else(|| self.unit());
        let Some(id) = id else { return (alts.into_iter().flat_map(|alt| alt.body).collect(), shape) };
        (self.bnf.nonterminals[id].alts, self.bnf.nonterminals[id].yields) = (alts, Some(shape));
        (vec![Sym::Call(id)], shape)
    }
}

/// Until the nonterminals are arranged, the written rules come first.
fn nonterminal_of(rule: RuleId) -> NonterminalId {
    NonterminalId(rule.0)
}

#[cfg(test)]
mod tests {
    use crate::testing::Sample;

    #[test]
    fn options_and_lists_become_helpers() {
        let sample = Sample::new(r#"pub s = "a"? "b" ++ ",";"#);
        let expected = "s -> s_opt s_list #1\ns_opt -> a | ε\ns_list -> b s_rep\ns_rep -> , s_list | ε";
        assert_eq!(sample.show(&sample.lowered.bnf), expected);
    }
}
