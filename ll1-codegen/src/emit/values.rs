//! The Rust type of each value, and the expression by which each marker makes one. Both back ends use these.

use super::ast::Ast;
use super::generics::Generics;
use super::names::Names;
use super::rule_types::{span_type, text_type};
use super::signatures::{Argument, Signature, action_name, alias, check_name};
use ll1_grammar::bnf::{Bnf, Build, Marker, Shape};
use ll1_grammar::{IdVec, MarkerId, ProductionId, ShapeId, VariantId};
use ll1_syntax::model::{Constructor, Grammar, Pick, Production};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

/// The type of a value.
#[derive(Clone)]
pub(super) struct Type {
    /// As the user would write it.
    pub written: TokenStream,
    /// As the parser's module names it. An open list is there only the index of its first element.
    pub path: TokenStream,
}

impl Type {
    fn plain(tokens: TokenStream) -> Self {
        Self { written: tokens.clone(), path: tokens }
    }

    fn tuple(parts: &[Self]) -> Self {
        let (written, paths) = (parts.iter().map(|part| &part.written), parts.iter().map(|part| &part.path));
        if let [only] = parts {
            only.clone()
        } else {
            Self { written: quote!((#(#written),*)), path: quote!((#(#paths),*)) }
        }
    }

    fn within(&self, container: &TokenStream) -> Self {
        let Self { written, path } = self;
        Self { written: quote!(#container<#written>), path: quote!(#container<#path>) }
    }
}

/// What a marker does with the values of its inputs.
pub(super) enum Work {
    /// Its value is `()`, or that of this input. The others are dropped.
    Keep(Option<usize>),
    /// It runs this statement, and its value is its first input.
    Push(TokenStream),
    /// Its value is that of this expression.
    Make(TokenStream),
}

/// What the generator knows about the values of a grammar.
pub(super) struct Values<'a> {
    pub grammar: &'a Grammar,
    pub ast: &'a Ast<'a>,
    pub bnf: &'a Bnf,
    pub names: &'a Names,
    pub generics: &'a Generics,
    pub types: IdVec<ShapeId, Type>,
    /// The stack for each shape. Types that are spelt alike share one, and `()` has none.
    pub stacks: IdVec<ShapeId, Option<usize>>,
    /// For an open list, the stack that holds its elements.
    pub lists: IdVec<ShapeId, Option<usize>>,
    /// What the action of each production takes.
    pub signatures: IdVec<ProductionId, Signature>,
    /// The markers that the grammar uses.
    pub markers: BTreeSet<MarkerId>,
    /// Whether any action or generated type needs a span.
    pub spans: bool,
}

impl<'a> Values<'a> {
    pub fn new(ast: &'a Ast<'a>, bnf: &'a Bnf, names: &'a Names, generics: &'a Generics) -> Self {
        let grammar = ast.grammar;
        let mut types: IdVec<ShapeId, Type> = IdVec::default();
        for shape in bnf.shapes.iter() {
            let ty = match shape {
                Shape::Token(token) if !bnf.texts.contains(*token) => Type::tuple(&[]),
                Shape::Token(_) | Shape::Text => Type::plain(text_type()),
                Shape::Span => Type::plain(span_type()),
                Shape::Rule(rule) => {
                    let (alias, arguments) = (alias(names, *rule), &generics.imported.arguments);
                    Type { written: ast.types.of_rule(*rule), path: quote!(actions::#alias<#arguments>) }
                }
                Shape::Choice(ty) => Type::plain(ast.types.generated(*ty)),
                Shape::Option(inner) => types[*inner].within(&quote!(::core::option::Option)),
                Shape::List(inner) => types[*inner].within(&quote!(super::__ll1::__private::Vec)),
                Shape::OpenList(inner) => {
                    Type { path: quote!(usize), ..types[*inner].within(&quote!(super::__ll1::__private::Vec)) }
                }
                Shape::Tuple(parts) => Type::tuple(&parts.iter().map(|&part| types[part].clone()).collect::<Vec<_>>()),
            };
            types.add(ty);
        }
        let is_open = |shape| matches!(bnf.shapes[shape], Shape::OpenList(_));
        let numbered = |key: &dyn Fn(ShapeId, String) -> Option<String>| {
            let mut numbers = HashMap::new();
            let number = |(shape, ty): (ShapeId, &Type)| {
                let next = numbers.len();
                Some(*numbers.entry(key(shape, ty.written.to_string())?).or_insert(next))
            };
            types.entries().map(number).collect()
        };
        let stacks = numbered(&|shape, spelling| {
            if is_open(shape) { Some(String::new()) } else { (spelling != "()").then_some(spelling) }
        });
        let lists = numbered(&|shape, spelling| is_open(shape).then_some(spelling));
        let symbols = bnf.nonterminals.iter().flat_map(|rule| &rule.alts).flat_map(|alt| &alt.body);
        let markers: BTreeSet<MarkerId> = symbols.filter_map(|symbol| symbol.marker()).collect();
        let signatures = grammar.productions.map(|production| Signature::new(grammar, production));
        let reads_span = |production: ProductionId| {
            signatures[production].parameters.iter().any(|(_, source)| matches!(source, Argument::Span(_)))
        };
        let reads_spans = markers.iter().any(|&marker| match &bnf.markers[marker].build {
            Build::Production(production) => reads_span(*production),
            Build::Pick(picks) => picks.iter().any(|pick| matches!(pick, Pick::Span(_))),
            _ => false,
        });
        let spans = reads_spans || grammar.options.ast.is_some();
        Self { grammar, ast, bnf, names, generics, types, stacks, lists, signatures, markers, spans }
    }

    /// The field that holds values of this shape.
    pub fn stack(&self, shape: ShapeId) -> Option<Ident> {
        self.stacks[shape].map(|index| format_ident!("stack{index}"))
    }

    /// The field that holds the texts of tokens, if any are read.
    pub fn text_stack(&self) -> Option<Ident> {
        let mut tokens = self.bnf.shapes.entries().filter(|(_, shape)| matches!(shape, Shape::Token(_)));
        tokens.find_map(|(shape, _)| self.stack(shape))
    }

    /// The field that holds the elements of an open list of this shape.
    pub fn list(&self, shape: ShapeId) -> Option<Ident> {
        self.lists[shape].map(|index| format_ident!("list{index}"))
    }

    /// The inputs that are lists which end at this marker, innermost first, with the fields of their elements.
    pub fn closed(&self, marker: &Marker) -> Vec<(usize, Ident)> {
        let inputs = marker.inputs.iter().enumerate().skip(usize::from(self.lists[marker.output].is_some()));
        inputs.rev().filter_map(|(index, &shape)| Some((index, self.list(shape)?))).collect()
    }

    /// The parts of its inputs that a marker passes on without an action.
    fn picks(&self, marker: &Marker) -> Option<Vec<Pick>> {
        match &marker.build {
            Build::Pick(picks) => Some(picks.clone()),
            Build::Rename(_) => Some(self.stacks[marker.output].iter().map(|_| Pick::Value(0)).collect()),
            Build::Production(id) => {
                let Production { head, body, action } = &self.grammar.productions[*id];
                match (action, &body.constructor) {
                    (None, None) => Some(self.grammar.rules[*head].ty.iter().map(|_| Pick::Value(0)).collect()),
                    (None, Some(Constructor { picks, variant: None })) => Some(picks.clone()),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// The variant of a generated type that a marker makes, and the parts of its inputs that are the fields.
    fn variant<'m>(&'m self, marker: &'m Marker) -> Option<(VariantId, &'m [Pick])> {
        if let Build::Variant(variant, picks) = &marker.build {
            return Some((*variant, picks));
        }
        let constructor = self.grammar.productions[marker.production()?].body.constructor.as_ref()?;
        Some((constructor.variant?, &constructor.picks))
    }

    /// Whether a marker makes a new value, and does more than pass on or wrap those that it is given.
    pub fn creates(&self, marker: &Marker) -> bool {
        let has_fields = self.variant(marker).is_some_and(|(variant, _)| !self.grammar.ast.variants[variant].wraps);
        has_fields || marker.action(self.grammar).is_some()
    }

    /// The type of what a marker passes on, if that is spelt otherwise than its output, so that rustc has to compare
    /// them.
    pub fn mismatch(&self, id: MarkerId) -> Option<Type> {
        let marker = &self.bnf.markers[id];
        let part = |pick: Pick| {
            if let Pick::Value(index) = pick {
                self.types[marker.inputs[index]].clone()
            } else {
                Type::plain(span_type())
            }
        };
        let given = Type::tuple(&self.picks(marker)?.into_iter().map(part).collect::<Vec<_>>());
        (given.written.to_string() != self.types[marker.output].written.to_string()).then_some(given)
    }

    /// The work of a marker, given the values of its inputs, the generated `Stacks` in use, and the span of a run of inputs.
    pub fn work(
        &self,
        id: MarkerId,
        inputs: &[TokenStream],
        sink: &TokenStream,
        span: &mut dyn FnMut(Range<usize>) -> TokenStream,
    ) -> Work {
        let (marker, turbofish) = (&self.bnf.markers[id], &self.generics.imported.turbofish);
        let mut part = |pick: &Pick| match *pick {
            Pick::Value(index) => inputs[index].clone(),
            Pick::Span(index) => span(index..index + 1),
        };
        if let Some((variant, picks)) = self.variant(marker) {
            let parts: Vec<TokenStream> = picks.iter().map(part).collect();
            return Work::Make(self.ast.construct(variant, &parts, &span(0..inputs.len()), sink));
        }
        if let Some(picks) = self.picks(marker) {
            let parts: Vec<TokenStream> = picks.iter().map(&mut part).collect();
            let value = if let [only] = &parts[..] { only.clone() } else { quote!((#(#parts),*)) };
            return match picks[..] {
                _ if self.mismatch(id).is_some() => {
                    let check = check_name(id);
                    Work::Make(quote!(actions::#check #turbofish(#value)))
                }
                [] => Work::Keep(None),
                [Pick::Value(index)] => Work::Keep(Some(index)),
                _ => Work::Make(value),
            };
        }
        let list = self.list(marker.output);
        Work::Make(match marker.build {
            Build::Production(production) => {
                let arguments = self.signatures[production].parameters.iter().map(|(_, source)| match source {
                    Argument::Value(index) => inputs[*index].clone(),
                    Argument::Span(items) => span(items.clone()),
                    Argument::State => quote!(#sink.state),
                });
                let (name, arguments): (_, Vec<_>) =
                    (action_name(self.grammar, self.names, production), arguments.collect());
                let fallible = marker.action(self.grammar).is_some_and(|action| action.fallible);
                if fallible {
                    quote!({ let result = actions::#name #turbofish(#(#arguments),*); #sink.attempts.check(result)? })
                } else {
                    quote!(actions::#name #turbofish(#(#arguments),*))
                }
            }
            Build::Some => quote!(Some(#(#inputs)*)),
            Build::None => {
                // Nothing may read it, and then nothing else would tell its type.
                let ty = &self.types[marker.output].path;
                quote!(<#ty>::None)
            }
            Build::NewList => quote!(#sink.#list.len()),
            Build::Push | Build::Pick(_) | Build::Variant(..) | Build::Rename(_) => {
                let element = &inputs[1];
                return Work::Push(quote!(runtime::push(&mut #sink.#list, #element);));
            }
        })
    }
}
