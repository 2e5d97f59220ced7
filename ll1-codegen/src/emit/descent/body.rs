//! The statements of one function. It runs the productions on a stack of variables, as the driver would on values.

use super::locals::{Locals, Slot, Variable, tuple};
use super::{Functions, Mode};
use crate::emit::number;
use crate::emit::values::Work;
use ll1_grammar::bnf::{Build, Role, Shape, Sym};
use ll1_grammar::{MarkerId, NonterminalId, TokenId};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::Lifetime;

/// Statements, and whether they always end in a jump back to the start of a loop.
#[derive(Default)]
pub(super) struct Block {
    pub code: TokenStream,
    jumps: bool,
}

/// A production as an arm of a `match`.
struct Arm {
    pattern: TokenStream,
    block: Block,
    /// What it leaves on the stack.
    slots: Vec<Slot>,
    /// The parts of the value of the `match`.
    gives: Vec<TokenStream>,
}

/// A nonterminal being written out, to which a call in tail position can jump back.
struct Loop {
    id: NonterminalId,
    /// The label, which counts as read once there is a jump.
    label: Variable,
    carried: Vec<Slot>,
}

pub(super) struct Body<'a, 'l> {
    functions: &'a Functions<'a>,
    locals: &'a mut Locals<'l>,
    function: NonterminalId,
    loops: Vec<Loop>,
    /// The code for the context after the nonterminal being written out.
    after: TokenStream,
}

impl<'a, 'l> Body<'a, 'l> {
    pub fn new(functions: &'a Functions<'a>, locals: &'a mut Locals<'l>, function: NonterminalId) -> Self {
        let after = functions.lexing.map(|lexing| lexing.own(function)).unwrap_or_default();
        Self { functions, locals, function, loops: Vec::new(), after }
    }

    fn label(&mut self, label: Variable) -> Lifetime {
        Lifetime::new(&format!("'{}", self.locals.name(label)), Span::call_site())
    }

    /// A variable for the boundary before the lookahead. It is declared only if something reads it.
    fn boundary(&mut self, code: &mut TokenStream) -> Variable {
        let variable = self.locals.fresh("at");
        if self.locals.is_read(variable) {
            code.extend(self.locals.bind([variable], &self.locals.now()));
        }
        variable
    }

    /// Writes out `id`: a `match` on the lookahead, within a loop if it jumps back. `known` is the lookahead if a
    /// choice has tested it. With `last`, the function has nothing left to do afterwards.
    pub fn choose(&mut self, id: NonterminalId, stack: &mut Vec<Slot>, known: Option<TokenId>, last: bool) -> Block {
        let Functions { lowered, layout, effects, names, .. } = self.functions;
        if let Role::Refuse(tokens) = &lowered.bnf.nonterminals[id].role {
            let kinds = self.functions.kinds(tokens);
            return Block { code: quote!(if let #kinds = p.peek() { return Err(Stop); }), jumps: false };
        }
        let guarded = self.functions.choices.decide_in(id).then(|| self.functions.guarded_choice(id));
        if lowered.bnf.nonterminals[id].part().is_some() {
            return Block { code: quote!(let _: u8 = #guarded;), jumps: false };
        }
        let (mut carried, mut code) = (stack.split_off(stack.len() - effects[id].takes.len()), TokenStream::new());
        let may_loop = layout.loops[id] || (id == self.function && layout.recursive[id]);
        // Slots can share a boundary, so those that a jump may change each get a variable of their own.
        if may_loop && self.locals.has_starts() {
            carried.iter_mut().skip(1).for_each(|slot| self.restart(slot, &TokenStream::new(), &mut code));
        }
        let start = carried.first().map(|slot| slot.start).unwrap_or_else(|| self.boundary(&mut code));
        let label = self.locals.fresh(&names[id]);
        self.loops.push(Loop { id, label, carried: carried.clone() });
        let mut arms = self.arms(id, &carried, known.filter(|_| !may_loop), last);
        self.loops.pop();

        let jumps = arms.iter().all(|arm| arm.block.jumps);
        let looping = self.locals.is_read(label).then(|| self.label(label));
        if let ([only], None) = (&arms[..], &looping) {
            stack.extend(&only.slots);
            return Block { code: code.into_iter().chain(only.block.code.clone()).collect(), jumps };
        }
        let (slots, results) = self.merge(&mut arms, label, start, &names[id]);
        stack.extend(slots);
        let blocks = arms.into_iter().map(|Arm { pattern, block: Block { code, jumps }, gives, .. }| {
            let leave = looping.as_ref().filter(|_| !jumps).map(|label| quote!(break #label));
            let result = (!gives.is_empty()).then(|| tuple(gives));
            (pattern, quote!(#code #leave #result))
        });
        let (patterns, blocks): (Vec<_>, Vec<_>) = blocks.unzip();
        let can_fail = guarded.is_some() || lowered.default_alt(id).is_none();
        let otherwise = can_fail.then(|| quote!(_ => return Err(Stop),));
        let selector = guarded.map_or(quote!(p.peek()), |index| quote!((#index)));
        let choice = match &blocks[..] {
            [only] => only.clone(),
            _ => quote!(match #selector { #(#patterns => { #blocks })* #otherwise }),
        };
        let value = looping.map_or(choice.clone(), |label| quote!(#label: loop { #choice }));
        code.extend(self.locals.bind(results, &value));
        Block { code, jumps }
    }

    /// One arm for each production of `id`, the default last.
    fn arms(&mut self, id: NonterminalId, carried: &[Slot], known: Option<TokenId>, last: bool) -> Vec<Arm> {
        let lowered = self.functions.lowered;
        let (alts, default) = (&lowered.bnf.nonterminals[id].alts, lowered.default_alt(id));
        let arm = |alt: usize| {
            let tokens: Vec<TokenId> = lowered.analysis.predict[id][alt].iter().collect();
            let (pattern, known) = match tokens[..] {
                _ if self.functions.choices.decide_in(id) => (number(alt).into_token_stream(), None),
                _ if Some(alt) == default => (quote!(_), known.filter(|_| alts.len() == 1)),
                [only] => (self.functions.kinds(&tokens), Some(only)),
                _ => (self.functions.kinds(&tokens), None),
            };
            let mut slots = carried.to_vec();
            let block = self.sequence(id, &alts[alt].body, &mut slots, known, last);
            Arm { pattern, block, slots, gives: Vec::new() }
        };
        (0..alts.len()).filter(|&alt| Some(alt) != default).chain(default).map(arm).collect()
    }

    /// The slots after a choice, and the new variables among them, for which each arm now gives a value. A variable
    /// from before `first_inner` that is the same on every way out needs no new one.
    fn merge(
        &mut self,
        arms: &mut [Arm],
        first_inner: Variable,
        start: Variable,
        stem: &str,
    ) -> (Vec<Slot>, Vec<Variable>) {
        let mut exits: Vec<&mut Arm> = arms.iter_mut().filter(|arm| !arm.block.jumps).collect();
        let (mut slots, mut results) = (exits.first().map_or(Vec::new(), |arm| arm.slots.clone()), Vec::new());
        for (index, slot) in slots.iter_mut().enumerate() {
            let differs = |value| value >= first_inner || exits.iter().any(|arm| arm.slots[index].value != Some(value));
            let (new_value, new_start) = (slot.value.is_some_and(differs), index > 0 && self.locals.has_starts());
            if new_value {
                slot.value = self.locals.value(slot.shape, stem);
            }
            slot.start = if index == 0 { start } else { self.locals.fresh("at") };
            let passed =
                |slot: &Slot| slot.value.filter(|_| new_value).into_iter().chain(new_start.then_some(slot.start));
            results.extend(passed(slot));
            for arm in &mut exits {
                arm.gives
                    .extend(passed(&arm.slots[index]).map(|variable| self.locals.name(variable).into_token_stream()));
            }
        }
        (slots, results)
    }

    /// Gives `slot` a new variable for its boundary: the old one with `change` after it.
    fn restart(&mut self, slot: &mut Slot, change: &TokenStream, code: &mut TokenStream) {
        let old = std::mem::replace(&mut slot.start, self.locals.fresh("at"));
        let old = self.locals.name(old);
        code.extend(self.locals.bind([slot.start], &quote!(#old #change)));
    }

    fn sequence(
        &mut self,
        head: NonterminalId,
        body: &[Sym],
        stack: &mut Vec<Slot>,
        mut known: Option<TokenId>,
        last: bool,
    ) -> Block {
        let mut block = Block::default();
        for (place, &symbol) in body.iter().enumerate() {
            let rest = &body[place + 1..];
            match symbol {
                Sym::Token(token) => {
                    block.code.extend(self.functions.lexing.map(|lexing| lexing.set_mode(head, rest, &self.after)));
                    self.token(token, known.take() == Some(token), stack, &mut block.code);
                }
                Sym::Mark(marker) => self.marker(marker, stack, &mut block.code),
                Sym::Call(callee) => {
                    let last = last && rest.iter().all(|&symbol| self.is_idle(symbol));
                    let inner = self.call(head, callee, rest, stack, known.take(), last);
                    block.code.extend(inner.code);
                    if inner.jumps {
                        return Block { jumps: true, ..block };
                    }
                    if place == 0
                        && let Some(tokens) = self.functions.link(head, body, self.locals.mode)
                    {
                        let kinds = self.functions.kinds(&tokens);
                        let rest = self.sequence(head, rest, stack, None, false).code;
                        block.code.extend(quote!(if let #kinds = p.peek() { p.apart(move |p| { #rest Ok(()) })?; }));
                        return block;
                    }
                }
            }
        }
        block
    }

    /// Whether skipping `symbol` at the end of this function changes nothing, so that tail recursion can be a loop.
    fn is_idle(&self, symbol: Sym) -> bool {
        let (values, effect) = (self.functions.values, &self.functions.effects[self.function]);
        let gives_nothing =
            effect.takes.is_empty() && matches!(effect.leaves[..], [shape] if values.stacks[shape].is_none());
        let is_silent = symbol.marker().is_some_and(|id| values.bnf.markers[id].action(values.grammar).is_none());
        self.locals.mode == Mode::Values && gives_nothing && is_silent
    }

    fn token(&mut self, token: TokenId, tested: bool, stack: &mut Vec<Slot>, code: &mut TokenStream) {
        let values = self.functions.values;
        let (kind, shape) = (&values.names.kinds[token], values.bnf.shapes.id(&Shape::Token(token)));
        code.extend((!tested).then(|| quote!(p.expect(t::#kind)?;)));
        let slot = Slot { shape, start: self.boundary(code), value: self.locals.value(shape, "text") };
        code.extend(match slot.value {
            Some(text) if self.locals.is_read(text) => self.locals.bind([text], &quote!(p.take())),
            _ if self.locals.mode == Mode::Tree => quote!(p.leaf();),
            _ => quote!(p.bump();),
        });
        stack.push(slot);
    }

    fn call(
        &mut self,
        head: NonterminalId,
        callee: NonterminalId,
        rest: &[Sym],
        stack: &mut Vec<Slot>,
        known: Option<TokenId>,
        last: bool,
    ) -> Block {
        let Functions { layout, effects, names, .. } = self.functions;
        let (base, mut code) = (stack.len() - effects[callee].takes.len(), TokenStream::new());
        if let Some(target) = self.loops.iter().position(|open| open.id == callee && (layout.inline[callee] || last)) {
            let (from, to) =
                (self.locals.variables(&stack[base..], 1), self.locals.variables(&self.loops[target].carried, 1));
            let moves = from.into_iter().zip(to).map(|(from, to)| (from.0, to.0)).filter(|(from, to)| from != to);
            let (values, places): (Vec<_>, Vec<_>) = moves
                .map(|(from, to)| (self.locals.name(from), self.locals.place(to)))
                .map(|(from, to)| (quote!(#from), quote!(#to)))
                .unzip();
            let assign = (!places.is_empty())
                .then(|| (tuple(places), tuple(values)))
                .map(|(places, values)| quote!(#places = #values;));
            let label = self.label(self.loops[target].label);
            return Block { code: quote!(#assign continue #label;), jumps: true };
        }
        let after = self.functions.lexing.map(|lexing| lexing.before(head, rest, &self.after)).unwrap_or_default();
        if layout.inline[callee] {
            let outer = std::mem::replace(&mut self.after, after);
            let block = self.choose(callee, stack, known, last);
            self.after = outer;
            return block;
        }
        let after = self.functions.passes_contexts().then(|| quote!(, #after));
        let taken = stack.split_off(base);
        let start = taken.first().map(|slot| slot.start).unwrap_or_else(|| self.boundary(&mut code));
        let arguments: Vec<_> =
            self.locals.variables(&taken, 0).into_iter().map(|(variable, _)| self.locals.name(variable)).collect();
        stack.extend(effects[callee].leaves.iter().map(|&shape| self.locals.slot(shape, &names[callee])));
        if let Some(first) = stack.get_mut(base) {
            first.start = start;
        }
        let (name, deeper) =
            (self.functions.name(callee, self.locals.mode), layout.is_deeper(head, callee, rest).then(|| quote!(+ 1)));
        let results = self.locals.variables(&stack[base..], 1).into_iter().map(|(variable, _)| variable);
        code.extend(self.locals.bind(results, &quote!(#name(p, depth #deeper #after #(, #arguments)*)?)));
        Block { code, jumps: false }
    }

    fn marker(&mut self, id: MarkerId, stack: &mut Vec<Slot>, code: &mut TokenStream) {
        let marker = &self.functions.values.bnf.markers[id];
        let mut slots = stack.split_off(marker.window().inputs_in(stack.len()).start);
        let start = slots.first().map(|slot| slot.start).unwrap_or_else(|| self.boundary(code));
        let value = if self.locals.mode == Mode::Values { self.value(id, &mut slots, code) } else { None };
        let over = &mut slots[marker.inputs.len()..];
        if let (Mode::Tree, Build::Production(production)) = (self.locals.mode, &marker.build) {
            let grammar = self.functions.values.grammar;
            let collapses = grammar.collapses(*production);
            let always_collapses = collapses && grammar.productions[*production].body.only_rule().is_some();
            let (production, from) = (number(production.0), self.locals.name(start));
            code.extend(match over.first().map(|slot| self.locals.name(slot.start)) {
                Some(to) => quote!(let added = p.sink.late_node(#production, #from, #to, #collapses);),
                None if always_collapses => quote!(),
                None if collapses => quote!(p.sink.collapsing_node(#production, #from);),
                None => quote!(p.sink.node(#production, #from);),
            });
            over.iter_mut().for_each(|slot| self.restart(slot, &quote!(.shifted(added)), code));
        }
        if let (Mode::Tree, &Build::Rename(token)) = (self.locals.mode, &marker.build) {
            let (from, kind) = (self.locals.name(start), self.functions.kinds(&[token]));
            code.extend(quote!(p.sink.rename(#from, #kind);));
        }
        stack.push(Slot { shape: marker.output, value, start });
        stack.extend(&*over);
    }

    /// Makes the value of a marker from `slots`, its inputs and those above them.
    fn value(&mut self, id: MarkerId, slots: &mut [Slot], code: &mut TokenStream) -> Option<Variable> {
        let (values, locals) = (self.functions.values, &mut *self.locals);
        let marker = &values.bnf.markers[id];
        for (index, list) in values.closed(marker) {
            let start = locals.read(&slots[index..=index], 1);
            slots[index].value = Some(locals.fresh("list"));
            code.extend(locals.bind(slots[index].value, &quote!(runtime::close(&mut p.sink.#list, #start))));
        }
        let inputs: Vec<TokenStream> =
            slots[..marker.inputs.len()].iter().map(|slot| locals.read(&[*slot], 1)).collect();
        let mut boundary = |index: usize| {
            slots.get(index).map(|slot| locals.name(slot.start)).map_or(quote!(p.gap()), |name| quote!(#name))
        };
        let mut span = |items: std::ops::Range<usize>| {
            let (start, end) = (boundary(items.start), boundary(items.end));
            quote!(#start.to(#end))
        };
        match values.work(id, &inputs, &quote!(p.sink), &mut span) {
            Work::Keep(kept) => slots[kept?].value,
            Work::Push(push) => {
                code.extend(push);
                slots[0].value
            }
            Work::Make(expression) => {
                let value = locals.value(marker.output, if marker.build == Build::NewList { "start" } else { "value" });
                code.extend(locals.bind(value, &expression));
                value
            }
        }
    }
}
