//! The scanner's shortcuts: the common tokens as nested `match`es and loops, which fall back on logos.
//!
//! The code of logos that cannot overflow the stack takes an indirect jump per state. This takes none.

use super::names::Names;
use ll1_grammar::lexicon::Lexicon;
use ll1_grammar::lexicon::shortcuts::{BEYOND_ASCII, Next, Shortcuts};
use ll1_grammar::model::{Grammar, Outcome, Pattern, Skip};
use ll1_runtime::__private::bucket;
use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use std::cmp::Reverse;
use syn::Lifetime;

/// The states written out for one first character, and for all of them. A state is written once per path to it.
const MOST_EACH: usize = 60;
const MOST_IN_ALL: usize = 300;

struct Writer<'a> {
    grammar: &'a Grammar,
    names: &'a Names,
    shortcuts: Shortcuts,
    /// The states being written, and whether a jump goes back to each.
    open: Vec<(usize, bool)>,
    written: usize,
    limit: usize,
}

/// The arms of a `match` on the first byte of a token, for the bytes that are not `settled` by a table.
///
/// They move `at`, and give the token's kind, `continue 'token` after skipped text, or `break 'token` to ask logos.
pub(super) fn arms(grammar: &Grammar, lexicon: &Lexicon, names: &Names, settled: impl Fn(u8) -> bool) -> TokenStream {
    let Some(shortcuts) = lexicon.shortcuts(grammar) else { return TokenStream::new() };
    let mut first = shortcuts.states[0].next.clone();
    (0..=127).filter(|&byte| settled(byte)).for_each(|byte| first[usize::from(byte)] = Next::Unknown);
    let mut writer = Writer { grammar, names, shortcuts, open: Vec::new(), written: 0, limit: 0 };
    let mut ways = ways(&first[..BEYOND_ASCII]);
    // Names and numbers, which can start with many bytes, get their share first.
    ways.sort_by_key(|(_, ranges)| Reverse(ranges.iter().map(|(low, high)| high - low).sum::<u8>()));
    let arm = |(next, ranges): (Next, Vec<(u8, u8)>)| {
        writer.limit = MOST_IN_ALL.min(writer.written + MOST_EACH);
        let (pattern, code) = (pattern(&ranges), writer.step(next));
        matches!(next, Next::State(_)).then(|| quote!(#pattern => #code,))
    };
    ways.into_iter().filter_map(arm).collect()
}

/// Each place that `columns` lead to, with the ranges of bytes that lead there.
fn ways(columns: &[Next]) -> Vec<(Next, Vec<(u8, u8)>)> {
    let (mut ways, mut low): (Vec<(Next, Vec<_>)>, _) = (Vec::new(), 0);
    for run in columns.chunk_by(PartialEq::eq) {
        let range = (low as u8, (low + run.len() - 1) as u8);
        match ways.iter_mut().find(|way| way.0 == run[0]) {
            Some(way) => way.1.push(range),
            None => ways.push((run[0], vec![range])),
        }
        low += run.len();
    }
    ways
}

fn pattern(ranges: &[(u8, u8)]) -> TokenStream {
    let range = |&(low, high): &(u8, u8)| match [low, high].map(Literal::byte_character) {
        [only, _] if low == high => quote!(#only),
        [low, high] => quote!(#low..=#high),
    };
    let ranges = ranges.iter().map(range);
    quote!(Some(#(#ranges)|*))
}

impl Writer<'_> {
    /// Takes one byte and goes on at `next`.
    fn step(&mut self, next: Next) -> TokenStream {
        let Next::State(state) = next else { return quote!(break 'token) };
        let label = Lifetime::new(&format!("'state{state}"), Span::call_site());
        if let Some(open) = self.open.iter_mut().find(|open| open.0 == state) {
            open.1 = true;
            return quote!({ at += 1; continue #label });
        }
        if self.written >= self.limit {
            return quote!(break 'token);
        }
        self.written += 1;
        self.open.push((state, false));
        let (run, choice) = self.state(state);
        if self.open.pop().is_some_and(|open| open.1) {
            quote!({ at += 1; #label: loop { #run break #choice; } })
        } else {
            quote!({ at += 1; #run #choice })
        }
    }

    /// The run of bytes that stay in a state, and the choice after it.
    fn state(&mut self, state: usize) -> (TokenStream, TokenStream) {
        let (columns, own) = (self.shortcuts.states[state].next.clone(), Next::State(state));
        let (mut run, mut arms, beyond) = (TokenStream::new(), TokenStream::new(), columns[BEYOND_ASCII]);
        for (next, ranges) in ways(&columns[..BEYOND_ASCII]).into_iter().filter(|way| way.0 != Next::End) {
            if next == own {
                let ranges = ranges
                    .iter()
                    .map(|&(low, high)| [low, high].map(Literal::byte_character))
                    .map(|[low, high]| quote!((#low, #high)));
                let beyond = beyond == own;
                run = quote!(at = runtime::run(bytes, at, [#(#ranges),*], #beyond););
            } else {
                let (pattern, code) = (pattern(&ranges), self.step(next));
                arms.extend(quote!(#pattern => #code,));
            }
        }
        if beyond != Next::End && (beyond != own || run.is_empty()) {
            arms.extend(quote!(Some(0x80..) => break 'token,));
        }
        let end = self.accept(self.shortcuts.states[state].accepts);
        (run, if arms.is_empty() { end } else { quote!(match bytes.get(at) { #arms _ => #end, }) })
    }

    fn accept(&self, pattern: Option<usize>) -> TokenStream {
        let rules = &self.grammar.lex_rules;
        let kind = |pattern: usize| {
            if let Outcome::Token(token) = rules[pattern].outcome { Some(&self.names.kinds[token]) } else { None }
        };
        let keyword = |&keyword: &usize| match &rules[keyword].pattern {
            Pattern::Literal(text) => kind(keyword).map(|kind| (text.as_bytes(), kind)),
            Pattern::Regex(_) => None,
        };
        match pattern.map(|pattern| (&rules[pattern].outcome, kind(pattern), self.shortcuts.keywords.get(&pattern))) {
            Some((_, Some(kind), Some(keywords))) => {
                let (texts, kinds): (Vec<&[u8]>, Vec<_>) = keywords.iter().filter_map(keyword).unzip();
                let mut buckets = [0_u8; 32];
                texts.iter().map(|text| bucket(text)).for_each(|bucket| buckets[bucket / 8] |= 1 << (bucket % 8));
                let (buckets, texts) = (Literal::byte_string(&buckets), texts.into_iter().map(Literal::byte_string));
                quote!({
                    let (word, bucket) = (&bytes[start..at], runtime::bucket(&bytes[start..at]));
                    match (#buckets[bucket / 8] >> (bucket % 8) & 1 == 1).then_some(word) {
                        #(Some(#texts) => t::#kinds,)*
                        _ => t::#kind,
                    }
                })
            }
            Some((_, Some(kind), None)) => quote!(t::#kind),
            Some((Outcome::Skip(Skip::Text), ..)) => quote!({
                start = at;
                continue 'token;
            }),
            Some((Outcome::Skip(Skip::Line), ..)) => quote!({
                start = at + runtime::line_comment(&input[at..]);
                continue 'token;
            }),
            _ => quote!(break 'token),
        }
    }
}
