//! How generated scanners call logos.

use ll1_runtime::__private::{Block, END, INVALID, Lexeme, Packed, UNCLOSED_COMMENT, line_comment, spells};
use logos::{Lexer, Logos};

/// The token that logos finds at or after byte `from`. `openers` are those of the block comments.
#[inline(never)]
pub fn lex<'input, T>(input: &'input str, from: usize, openers: &[&str], kind: impl Fn(T) -> u32) -> Packed
where
    T: Logos<'input, Source = str, Extras = ()>,
{
    let mut lexer = Lexer::<T>::new(input);
    lexer.bump(from);
    let (token, span) = (lexer.next(), lexer.span());
    let opener = || openers.iter().filter_map(|open| spells(input, span.start, open, true)).max();
    match token {
        None => Lexeme::empty(END, input.len()),
        Some(Ok(token)) => Lexeme { kind: kind(token), start: span.start, end: span.end },
        Some(Err(_)) => match opener().filter(|_| span.end == input.len()) {
            Some(length) => Lexeme { kind: UNCLOSED_COMMENT, start: span.start, end: span.start + length },
            None => Lexeme { kind: INVALID, start: span.start, end: span.end },
        },
    }
    .into()
}

/// Takes the rest of the line.
#[inline]
pub fn take_line<'input, T: Logos<'input, Source = str>>(lexer: &mut Lexer<'input, T>) {
    lexer.bump(line_comment(lexer.remainder()));
}

/// Takes the rest of a block. One that never ends is an error that takes the rest of the input.
#[inline]
pub fn take_block<'input, T>(lexer: &mut Lexer<'input, T>, block: &Block) -> Result<(), T::Error>
where
    T: Logos<'input, Source = str>,
{
    let length = block.length(lexer.slice(), lexer.remainder());
    lexer.bump(length.unwrap_or(lexer.remainder().len()));
    length.map(drop).ok_or_else(T::Error::default)
}
