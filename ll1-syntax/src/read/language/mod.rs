//! The grammar language of the macro and of `.ll1` files, parsed with syn.

mod attributes;
mod items;
mod rules;
mod scan;
mod tokens;
mod types;

use super::{Reader, is_word, lines};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::model::{Draft, Expr, Mention, Named};
use crate::source::Loc;
use ll1_runtime::__private::quote;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::buffer::Cursor;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseBuffer, ParseStream, Parser as _};

type Result<T> = std::result::Result<T, Diagnostic>;

/// Reads the input of the macro. A [`Loc`] without a file indexes the spans that come with the draft.
pub fn read_macro(input: TokenStream, diagnostics: &mut Vec<Diagnostic>) -> (Draft, Vec<Span>) {
    parse(flatten(input), &|index| Loc { file: None, start: index, end: index + 1 }, diagnostics)
}

pub(super) fn read_file(reader: &mut Reader<'_>) -> Result<Draft> {
    let (tokens, ranges) = scan::scan(reader)?;
    let (locate, end) = (reader.locate, reader.text.trim_end().len());
    Ok(parse(tokens, &|index| locate(ranges.get(index).cloned().unwrap_or(end..end)), reader.diagnostics).0)
}

/// Whether an item of `text` starts in a way that no other notation has.
pub(super) fn detect(text: &str) -> bool {
    let code = lines(text).map(|(_, line)| line).filter(|line| !line.starts_with("//"));
    code.flat_map(|line| line.split_inclusive(';')).map(str::trim_start).any(|line| {
        let (keyword, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let rest = rest.trim_start();
        let (name, after) = rest.split_at(rest.find(|c: char| !is_word(c)).unwrap_or(rest.len()));
        let starts = |text: &str, starts: &[&str]| starts.iter().any(|start| text.trim_start().starts_with(start));
        match keyword {
            _ if starts(
                line,
                &[
                    "pub(",
                    "#[greedy",
                    "#[collapse",
                    "#[precedence",
                    "#[expected",
                    "#[allow",
                    "#[soft",
                    "#[contextual",
                    "#[fallback",
                ],
            ) =>
            {
                true
            }
            "include" => rest.starts_with('"') && rest.trim_end().ends_with("\";"),
            _ if name.is_empty() => false,
            "pub" => name == "grammar" || starts(after, &["=", ":"]),
            "grammar" => starts(after, &[";", "from \""]) || after.starts_with('<') && after.trim_end().ends_with(';'),
            "option" => items::OPTIONS.contains(&name) && starts(after, &[";", "="]),
            "skip" => ["regex", "line", "block"].contains(&name) && starts(after, &["\"", "r\"", "r#", "regex "]),
            "indentation" => {
                after.trim_end().ends_with(';')
                    && !after.contains(['=', ':', '>'])
                    && after.split_whitespace().count() > 1
            }
            "token" => after
                .trim_start()
                .strip_prefix('=')
                .is_some_and(|pattern| starts(pattern, &["regex", "\"", "r\"", "block \"", "block r", "end;"])),
            _ => false,
        }
    })
}

/// A word that could be a textbook's terminal, if `draft` has nothing that only the grammar language has: a name that
/// it does not define, or an arrow before a name.
pub(super) fn bare_terminal(draft: &Draft) -> Option<Diagnostic> {
    let mut is_ours = !draft.templates.is_empty() || !draft.declarations.is_empty();
    for production in &draft.productions {
        is_ours |= production.action.is_some();
        production.body.visit(&mut |item| {
            is_ours |= item.value.is_some() || matches!(item.expr, Expr::Repeat { separator: Some(_), .. });
        });
    }
    if is_ours {
        return None;
    }
    if let Some(Mention { name, loc, .. }) = draft.mentions().into_iter().find(|mention| mention.kind == Named::Token) {
        return Some(Diagnostic::new(Code::Undefined, loc, format!("`{name}` is not defined")));
    }
    let mut sequences = draft.productions.iter().flat_map(|production| production.body.sequences());
    let (name, loc) = sequences.find_map(|sequence| sequence.label.as_ref())?;
    Some(Diagnostic::new(Code::Ast, *loc, format!("`=> {name}` needs `option ast;`")))
}

/// Removes the invisible groups that `macro_rules!` puts around its arguments. Actions keep theirs.
fn flatten(tokens: TokenStream) -> TokenStream {
    let flat = |tree| match tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => flatten(group.stream()),
        TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
            let mut flat = Group::new(group.delimiter(), flatten(group.stream()));
            flat.set_span(group.span());
            TokenTree::Group(flat).into()
        }
        other => other.into(),
    };
    tokens.into_iter().map(flat).collect()
}

fn parse(tokens: TokenStream, locate: &dyn Fn(usize) -> Loc, diagnostics: &mut Vec<Diagnostic>) -> (Draft, Vec<Span>) {
    let (mut draft, mut spans) = (Draft { loc: locate(0), ..Draft::default() }, Vec::new());
    // Every error is kept in `diagnostics`, so syn's own complaint about tokens left after one adds nothing.
    let _ = (|input: ParseStream<'_>| {
        let mut cursors = Vec::new();
        number(input.cursor(), &mut cursors, &mut spans);
        let parser = Parser { cursors, locate };
        let enough = diagnostics.len() + limits::MESSAGES;
        while !input.is_empty() && diagnostics.len() < enough {
            if let Err(error) = parser.item(input, &mut draft) {
                diagnostics.push(error);
                while input
                    .parse::<TokenTree>()
                    .is_ok_and(|tree| !matches!(tree, TokenTree::Punct(end) if end.as_char() == ';'))
                {}
            }
        }
        Ok(())
    })
    .parse2(tokens);
    (draft, spans)
}

/// Lists the tokens in order. Brackets count as two, and a block in braces as one.
fn number<'a>(mut cursor: Cursor<'a>, cursors: &mut Vec<Cursor<'a>>, spans: &mut Vec<Span>) -> Cursor<'a> {
    while let Some((tree, next)) = cursor.token_tree() {
        cursors.push(cursor);
        spans.push(tree.span());
        if let Some((inside, delimiter, span, _)) = cursor.any_group()
            && delimiter != Delimiter::Brace
        {
            let close = number(inside, cursors, spans);
            cursors.push(close);
            spans.push(span.close());
        }
        cursor = next;
    }
    cursor
}

/// Knows the place of each token, which syn's spans do not tell for a file that a macro reads.
struct Parser<'a> {
    cursors: Vec<Cursor<'a>>,
    locate: &'a dyn Fn(usize) -> Loc,
}

impl<'a> Parser<'a> {
    fn index(&self, input: ParseStream<'a>) -> usize {
        self.cursors.partition_point(|&cursor| cursor < input.cursor())
    }

    /// The place of the next token.
    fn here(&self, input: ParseStream<'a>) -> Loc {
        (self.locate)(self.index(input))
    }

    /// The place from `start` to the last token parsed.
    fn since(&self, start: Loc, input: ParseStream<'a>) -> Loc {
        start.to((self.locate)(self.index(input).saturating_sub(1)))
    }

    fn expected(&self, input: ParseStream<'a>, what: &str) -> Diagnostic {
        let (found, loc) = match input.cursor().token_tree() {
            Some((TokenTree::Group(group), _)) => {
                (quote(group.to_string().get(..1).unwrap_or_default()), self.here(input))
            }
            Some((tree, _)) => (quote(&tree.to_string()), self.here(input)),
            None => ("nothing".into(), (self.locate)(self.index(input).saturating_sub(1))),
        };
        Diagnostic::new(Code::Syntax, loc, format!("expected {what}, found {found}"))
    }

    /// Parses a `T`, and consumes nothing if there is none.
    fn parse<T: Parse>(&self, input: ParseStream<'a>, what: &str) -> Result<T> {
        eat(input).ok_or_else(|| self.expected(input, what))
    }

    /// An identifier or keyword.
    fn name(&self, input: ParseStream<'a>, what: &str) -> Result<(Ident, Loc)> {
        let loc = self.here(input);
        Ident::parse_any(input).map(|ident| (ident, loc)).map_err(|_| self.expected(input, what))
    }

    /// One of the `choices`, by its word.
    fn choice<T: Copy>(&self, input: ParseStream<'a>, choices: &[(&str, T)]) -> Result<T> {
        let found = choices.iter().find(|(word, _)| eat_word(input, word));
        let words = || crate::diagnostic::join(choices.iter().map(|(word, _)| format!("`{word}`")), "or");
        found.map(|choice| choice.1).ok_or_else(|| self.expected(input, &words()))
    }

    fn string(&self, input: ParseStream<'a>, what: &str) -> Result<(String, Loc)> {
        let loc = self.here(input);
        eat_string(input).map(|text| (text, loc)).ok_or_else(|| self.expected(input, what))
    }

    fn end(&self, input: ParseStream<'a>, what: &str) -> Result<()> {
        if input.is_empty() { Ok(()) } else { Err(self.expected(input, what)) }
    }
}

fn eat<T: Parse>(input: ParseStream<'_>) -> Option<T> {
    input.fork().parse::<T>().ok().and_then(|_| input.parse().ok())
}

fn eat_word(input: ParseStream<'_>, word: &str) -> bool {
    input.cursor().ident().is_some_and(|(ident, _)| ident == word) && Ident::parse_any(input).is_ok()
}

fn eat_string(input: ParseStream<'_>) -> Option<String> {
    let plain = input.cursor().literal().is_some_and(|(literal, _)| literal.to_string().ends_with(['"', '\'', '#']));
    plain.then(|| {
        eat::<syn::LitStr>(input)
            .map(|text| text.value())
            .or_else(|| eat::<syn::LitChar>(input).map(|c| c.value().into()))
    })?
}

fn parenthesized<'a>(input: ParseStream<'a>) -> syn::Result<ParseBuffer<'a>> {
    let inside;
    syn::parenthesized!(inside in input);
    Ok(inside)
}

fn bracketed<'a>(input: ParseStream<'a>) -> syn::Result<ParseBuffer<'a>> {
    let inside;
    syn::bracketed!(inside in input);
    Ok(inside)
}

/// The tokens from `start` up to the next one of `input`.
fn tokens_since(mut start: Cursor<'_>, input: ParseStream<'_>) -> TokenStream {
    let trees = std::iter::from_fn(|| {
        let (tree, next) = start.token_tree().filter(|_| start < input.cursor())?;
        start = next;
        Some(tree)
    });
    trees.collect()
}
