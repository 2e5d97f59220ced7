//! The scanner's shortcuts: the common tokens as nested `match`es and loops, which fall back on the full lexer.
//!
//! The code of logos that cannot overflow the stack takes an indirect jump per state. This takes none.

use super::names::Names;
use super::{number, tables};
use ll1_grammar::Compiled;
use ll1_grammar::encode::reach;
use ll1_grammar::encode::shortcuts::{AT_END, BEYOND_ASCII, Next, Scanner, Shortcuts};
use ll1_runtime::__private::{ANY_MODE, Reach, bucket};
use ll1_syntax::model::Extent;
use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote};
use std::cmp::Reverse;
use syn::Lifetime;

/// The states written out for one first character, and for all of them. A state is written once per path to it.
const MOST_EACH: usize = 60;
const MOST_IN_ALL: usize = 300;
/// Those that a first character gets in any case, so that long forms of number leave room for `true`.
const LEAST_EACH: usize = 5;
/// The states after which no further mode gets shortcuts.
const MOST_IN_MODES: usize = 600;

struct Writer<'a> {
    compiled: &'a Compiled,
    names: &'a Names,
    shortcuts: Shortcuts,
    /// The states being written, and whether a jump goes back to each.
    open: Vec<(usize, bool)>,
    written: usize,
    limit: usize,
}

/// The arms of a `match` on the mode and the first byte of a token. Each mode has its own for the bytes that begin its
/// contextual tokens. All share those of the ordinary mode, for the bytes that are not `settled` by a table.
///
/// They move `at`, and give the token's kind, `continue 'token` after skipped text, or `break 'token` to ask the full
/// lexer.
pub(super) fn arms(
    compiled: &Compiled,
    names: &Names,
    modes: &[Scanner<'_>],
    settled: impl Fn(u8) -> bool,
) -> TokenStream {
    let (mut arms, mut written) = (TokenStream::new(), 0);
    for (index, scanner) in modes.iter().enumerate().skip(1) {
        let is_own = |byte: u8| scanner.is_contextual(byte.into());
        // No parser is in the mode in which every token can stand.
        let shortcuts =
            (index != ANY_MODE as usize && written < MOST_IN_MODES).then(|| scanner.shortcuts(is_own)).flatten();
        let own = Vec::from_iter((0..=127).map(|byte| if is_own(byte) { Next::Unknown } else { Next::State(0) }));
        let mode = number(index).into_token_stream();
        if let Some(shortcuts) = shortcuts {
            written += Writer::arms(compiled, names, shortcuts, &mode, &mut arms);
        }
        let rest = ways(&own).into_iter().filter(|way| way.0 == Next::Unknown).map(|way| pattern(&way.1));
        arms.extend(quote!(#((#mode, #rest) => break 'token,)*));
    }
    if let Some(shortcuts) = modes[0].shortcuts(|byte| !settled(byte)) {
        Writer::arms(compiled, names, shortcuts, &quote!(_), &mut arms);
    }
    arms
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

impl<'a> Writer<'a> {
    /// Adds the arms for one mode, and returns how many states they have.
    fn arms(
        compiled: &'a Compiled,
        names: &'a Names,
        shortcuts: Shortcuts,
        mode: &TokenStream,
        arms: &mut TokenStream,
    ) -> usize {
        let mut ways = ways(&shortcuts.states[0][..BEYOND_ASCII]);
        // Names and numbers, which can start with many bytes, get their share first.
        ways.sort_by_key(|(_, ranges)| Reverse(ranges.iter().map(|(low, high)| high - low).sum::<u8>()));
        let mut writer = Self { compiled, names, shortcuts, open: Vec::new(), written: 0, limit: 0 };
        for (next, ranges) in ways.into_iter().filter(|way| way.0 != Next::Unknown) {
            writer.limit = MOST_IN_ALL.clamp(writer.written + LEAST_EACH, writer.written + MOST_EACH);
            let (pattern, code) = (pattern(&ranges), writer.step(next));
            arms.extend(quote!((#mode, #pattern) => #code,));
        }
        writer.written
    }

    /// Goes on at `next`, which for a state takes one byte.
    fn step(&mut self, next: Next) -> TokenStream {
        let state = match next {
            Next::State(state) => state,
            Next::Accept(pattern) => return self.accept(pattern),
            Next::Unknown => return quote!(break 'token),
        };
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
        let (columns, own) = (self.shortcuts.states[state].clone(), Next::State(state));
        let otherwise = columns[AT_END];
        let (mut run, mut arms, beyond) = (TokenStream::new(), TokenStream::new(), columns[BEYOND_ASCII]);
        for (next, ranges) in ways(&columns[..BEYOND_ASCII]).into_iter().filter(|way| way.0 != otherwise) {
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
        if beyond != otherwise && (beyond != own || run.is_empty()) {
            let code = self.step(if let Next::State(_) = beyond { Next::Unknown } else { beyond });
            arms.extend(quote!(Some(0x80..) => #code,));
        }
        let end = self.step(otherwise);
        (run, if arms.is_empty() { end } else { quote!(match bytes.get(at) { #arms _ => #end, }) })
    }

    fn accept(&self, pattern: usize) -> TokenStream {
        let rules = &self.compiled.grammar.lex_rules;
        let kind = |pattern: usize| rules[pattern].token.map(|token| &self.names.kinds[token]);
        let end = match reach(self.compiled, pattern) {
            Reach::Match => quote!(at),
            Reach::Line => quote!(at + runtime::line_comment(&input[at..])),
            Reach::Block(block) => {
                let block = tables::block(&block);
                let length = quote!(runtime::Block::length(&const { #block }, &input[start..at], &input[at..]));
                quote!(match #length { Some(length) => at + length, None => break 'token })
            }
        };
        match (kind(pattern), self.shortcuts.keywords.get(&pattern)) {
            (None, _) => quote!({ start = #end; continue 'token; }),
            (Some(kind), _) if rules[pattern].form.extent != Extent::Match => quote!({ at = #end; t::#kind }),
            (Some(kind), None) => quote!(t::#kind),
            (Some(name), Some(keywords)) => {
                let keyword = |&keyword: &usize| Some((rules[keyword].form.literal()?.as_bytes(), kind(keyword)?));
                let (texts, kinds): (Vec<&[u8]>, Vec<_>) = keywords.iter().filter_map(keyword).unzip();
                let mut buckets = [0_u8; 32];
                texts.iter().map(|text| bucket(text)).for_each(|bucket| buckets[bucket / 8] |= 1 << (bucket % 8));
                let (buckets, texts) = (Literal::byte_string(&buckets), texts.into_iter().map(Literal::byte_string));
                quote!({
                    let (word, bucket) = (&bytes[start..at], runtime::bucket(&bytes[start..at]));
                    match (#buckets[bucket / 8] >> (bucket % 8) & 1 == 1).then_some(word) {
                        #(Some(#texts) => t::#kinds,)*
                        _ => t::#name,
                    }
                })
            }
        }
    }
}
