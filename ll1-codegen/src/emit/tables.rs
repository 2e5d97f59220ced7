//! The runtime's tables as statics.

use super::number;
use ll1_runtime::__private::{MarkerInfo, NONE, NonterminalInfo, Op, Rest, Tables, Text, TokenInfo};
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
    let Tables { rules, heads, comment_openers, quotes, .. } = tables;
    let code = program.code.iter().copied().map(operation);
    let (rows, cells, bodies, max_depth) =
        (pairs(&program.rows), pairs(&program.cells), pairs(bodies), number(program.max_depth));
    let tokens =
        tokens.iter().map(|TokenInfo { name, words, literal }| quote!(TokenInfo::new(#name, #words, #literal)));
    let nonterminals = nonterminals.iter().map(|NonterminalInfo { name, words, rule, shortest, nullable }| {
        let (rule, shortest) = (index(*rule), index(*shortest));
        quote!(NonterminalInfo::new(#name, #words, #rule, #shortest, #nullable))
    });
    let markers = markers.iter().map(|&MarkerInfo { production, inputs, over, fallible }| {
        let numbers = [production, inputs, over].map(index);
        quote!(MarkerInfo::new(#(#numbers,)* #fallible))
    });
    let (first, follow, heads) =
        (Literal::byte_string(first), Literal::byte_string(follow), heads.iter().copied().map(number));
    let (rules, comment_openers) = (texts(rules), texts(comment_openers));
    quote! {
        static TABLES: runtime::Tables = {
            use runtime::{MarkerInfo, NONE, NonterminalInfo, Op, Program, Rest, Tables, Text, TokenInfo};
            const TOKENS: &[TokenInfo] = &[#(#tokens),*];
            const NONTERMINALS: &[NonterminalInfo] = &[#(#nonterminals),*];
            const MARKERS: &[MarkerInfo] = &[#(#markers),*];
            const RULES: &[Text] = #rules;
            const COMMENT_OPENERS: &[Text] = #comment_openers;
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
                comment_openers: Cow::Borrowed(COMMENT_OPENERS),
                quotes: Cow::Borrowed(#quotes),
            }
        };
    }
}
