//! The runtime's tables as statics.

use super::number;
use ll1_runtime::__private::{
    Automaton, Block, Contexts, GroupOp, GuardInfo, Guards, Indentation, MarkerInfo, ModeInfo, NONE, NonterminalInfo,
    Op, PatternInfo, Reach, Rest, Shorts, Tables, Test, Text, TokenInfo, Window,
};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

fn index(value: u32) -> TokenStream {
    if value == NONE { quote!(NONE) } else { number(value).into_token_stream() }
}

fn pairs(pairs: &[(u32, u32)]) -> TokenStream {
    let pairs = pairs
        .iter()
        .map(|&(first, second)| [index(first), index(second)])
        .map(|[first, second]| quote!((#first, #second)));
    quote!(Cow::Borrowed(&[#(#pairs),*]))
}

fn texts(texts: &[Text]) -> TokenStream {
    quote!(&[#(Cow::Borrowed(#texts)),*])
}

fn operation(op: Op) -> TokenStream {
    let (name, operand) = match op {
        Op::Token(kind) => (quote!(Token), number(kind)),
        Op::Text(kind) => (quote!(Text), number(kind)),
        Op::Mark(marker) => (quote!(Mark), number(marker)),
        Op::Return => return quote!(Op::Return),
        Op::Call(callee, deeper, rest) => {
            let (callee, rest) = (
                number(callee),
                match rest {
                    Rest::Nothing => quote!(Nothing),
                    Rest::Marks => quote!(Marks),
                    Rest::Symbols => quote!(Symbols),
                },
            );
            return quote!(Op::Call(#callee, #deeper, Rest::#rest));
        }
    };
    quote!(Op::#name(#operand))
}

pub(super) fn statics(tables: &Tables) -> TokenStream {
    let Tables { program, tokens, nonterminals, bodies, markers, first, follow, .. } = tables;
    let Tables { rules, wordings, heads, contexts, indentation, quotes, .. } = tables;
    let code = program.code.iter().copied().map(operation);
    let (rows, cells, bodies, max_depth) =
        (pairs(&program.rows), pairs(&program.cells), pairs(bodies), number(program.max_depth));
    let tokens =
        tokens.iter().map(|TokenInfo { name, words, literal }| quote!(TokenInfo::new(#name, #words, #literal)));
    let nonterminals = nonterminals.iter().map(|NonterminalInfo { name, rule, shortest, nullable, is_one_node }| {
        let (rule, shortest) = (index(*rule), index(*shortest));
        quote!(NonterminalInfo::new(#name, #rule, #shortest, #nullable, #is_one_node))
    });
    let markers = markers.iter().map(
        |&MarkerInfo { production, window: Window { inputs, over }, fallible, collapses, renames }| {
            if renames != NONE {
                let (token, over) = (number(renames), number(over));
                return quote!(MarkerInfo::soft(#token, #over));
            }
            let numbers = [production, inputs, over].map(index);
            quote!(MarkerInfo::new(#(#numbers,)* #fallible, #collapses))
        },
    );
    let (first, follow, heads) =
        (Literal::byte_string(first), Literal::byte_string(follow), heads.iter().copied().map(number));
    let (rules, wordings, contexts) = (texts(rules), texts(wordings), self::contexts(contexts));
    let guards = guards(&tables.guards);
    let (closers, middles) = (pairs(&tables.pairs), pairs(&tables.middles));
    let indentation = indentation.as_ref().map_or(quote!(None), self::indentation);
    let comments = tables.comments.as_ref().map(automaton).map_or(quote!(None), |comments| quote!(Some(#comments)));
    quote! {
        static TABLES: runtime::Tables = {
            use runtime::{MarkerInfo, NONE, NonterminalInfo, Op, Program, Rest, Tables, Text, TokenInfo};
            const WORDINGS: &[Text] = #wordings;
            const TOKENS: &[TokenInfo] = &[#(#tokens),*];
            const NONTERMINALS: &[NonterminalInfo] = &[#(#nonterminals),*];
            const MARKERS: &[MarkerInfo] = &[#(#markers),*];
            const RULES: &[Text] = #rules;
            Tables {
                program: Program {
                    code: Cow::Borrowed(&[#(#code),*]),
                    rows: #rows,
                    cells: #cells,
                    max_depth: #max_depth,
                },
                tokens: Cow::Borrowed(TOKENS),
                nonterminals: Cow::Borrowed(NONTERMINALS),
                bodies: #bodies,
                markers: Cow::Borrowed(MARKERS),
                first: Cow::Borrowed(#first),
                follow: Cow::Borrowed(#follow),
                rules: Cow::Borrowed(RULES),
                heads: Cow::Borrowed(&[#(#heads),*]),
                wordings: Cow::Borrowed(WORDINGS),
                pairs: #closers,
                middles: #middles,
                guards: #guards,
                contexts: #contexts,
                indentation: #indentation,
                quotes: Cow::Borrowed(#quotes),
                comments: #comments,
                find_static: Some(|| &TABLES),
            }
        };
    }
}

fn guards(Guards { all, tests, can_end }: &Guards) -> TokenStream {
    if all.is_empty() {
        return quote!(runtime::Guards::NONE);
    }
    let all = all.iter().map(|&GuardInfo { nonterminal, address, is_negated }| {
        let [nonterminal, address] = [nonterminal, address].map(number);
        quote!(runtime::GuardInfo { nonterminal: #nonterminal, address: #address, is_negated: #is_negated })
    });
    let tests = tests.iter().map(|&Test { guard, then, otherwise }| {
        let [guard, then, otherwise] = [guard, then, otherwise].map(index);
        quote!(runtime::Test { guard: #guard, then: #then, otherwise: #otherwise })
    });
    let can_end = Literal::byte_string(can_end);
    quote! {
        runtime::Guards {
            all: Cow::Borrowed(&[#(#all),*]),
            tests: Cow::Borrowed(&[#(#tests),*]),
            can_end: Cow::Borrowed(#can_end),
        }
    }
}

fn shorts(shorts: &Shorts) -> TokenStream {
    let bytes = Literal::byte_string(&shorts.0);
    quote!(runtime::Shorts::new(#bytes))
}

fn contexts(Contexts { sites, count, rows, modes, ends }: &Contexts) -> TokenStream {
    if *count == 0 {
        return quote!(runtime::Contexts::NONE);
    }
    let ([sites, rows, modes, ends], count) = ([sites, rows, modes, ends].map(shorts), number(*count));
    quote!(runtime::Contexts { sites: #sites, count: #count, rows: #rows, modes: #modes, ends: #ends })
}

fn indentation(Indentation { newline, indent, dedent, nesting, free_text, may_indent }: &Indentation) -> TokenStream {
    let nesting = nesting.iter();
    let free_text = free_text.iter();
    let may_indent = may_indent.iter();
    quote! {
        Some(runtime::Indentation {
            newline: #newline,
            indent: #indent,
            dedent: #dedent,
            nesting: Cow::Borrowed(&[#(#nesting),*]),
            free_text: Cow::Borrowed(&[#(#free_text),*]),
            may_indent: Cow::Borrowed(&[#(#may_indent),*]),
        })
    }
}

pub(super) fn block(Block { nested, close, escape, ignore_case, group }: &Block) -> TokenStream {
    let steps = group.iter().map(|step| match *step {
        GroupOp::Byte(low, high, next) => quote!(Byte(#low, #high, #next)),
        GroupOp::Either(first, second) => quote!(Either(#first, #second)),
        GroupOp::Start(next) => quote!(Start(#next)),
        GroupOp::End(next) => quote!(End(#next)),
        GroupOp::Match => quote!(Match),
    });
    quote!(runtime::Block::new(#nested, #close, #escape, #ignore_case, &[#(runtime::GroupOp::#steps),*]))
}

/// An automaton as a constant expression.
pub(super) fn automaton(
    Automaton { classes, width, next, matches, lists, patterns, modes }: &Automaton,
) -> TokenStream {
    let patterns = patterns.iter().map(|PatternInfo { token, not_before, reach }| {
        let token = token.map(number).map_or(quote!(None), |token| quote!(Some(#token)));
        let ranges = not_before.iter().map(|(low, high)| quote!((#low, #high)));
        let reach = match reach {
            Reach::Match => quote!(Match),
            Reach::Line => quote!(Line),
            Reach::Block(delimiters) => {
                let delimiters = block(delimiters);
                quote!(Block(#delimiters))
            }
        };
        quote!(PatternInfo { token: #token, not_before: Cow::Borrowed(&[#(#ranges),*]), reach: Reach::#reach })
    });
    let modes = modes.iter().map(|ModeInfo { parts, live, end }| {
        let (parts, live, end) = (Literal::byte_string(parts), Literal::byte_string(live), number(*end));
        quote!(ModeInfo { parts: Cow::Borrowed(#parts), live: Cow::Borrowed(#live), end: #end })
    });
    let (classes, width, lists) = (Literal::byte_string(classes), number(*width), lists.iter().map(shorts));
    let (next, matches) = (shorts(next), shorts(matches));
    quote! {
        {
            use runtime::{Automaton, ModeInfo, PatternInfo, Reach, Shorts};
            const LISTS: &[Shorts] = &[#(#lists),*];
            const PATTERNS: &[PatternInfo] = &[#(#patterns),*];
            const MODES: &[ModeInfo] = &[#(#modes),*];
            Automaton {
                classes: Cow::Borrowed(#classes),
                width: #width,
                next: #next,
                matches: #matches,
                lists: Cow::Borrowed(LISTS),
                patterns: Cow::Borrowed(PATTERNS),
                modes: Cow::Borrowed(MODES),
            }
        }
    }
}
