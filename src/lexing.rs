//! How generated scanners call logos.

use ll1_runtime::__private::{BlockComment, END, FARTHEST_FALLBACK, INVALID, Lexeme, Packed, line_comment};
use logos::{Lexer, Logos};

/// The token that logos finds at or after byte `from`.
///
/// logos does not say how far it has read, so it first gets only [`FARTHEST_FALLBACK`] bytes, and says if it needs
/// more.
#[inline(never)]
pub fn lex<'input, T>(input: &'input str, mut from: usize, kind: impl Fn(T) -> u32) -> Packed
where
    T: Logos<'input, Source = str, Extras = ()>,
{
    let next = |mut lexer: Lexer<'input, T>, from: usize| {
        lexer.bump(from);
        let kind = lexer.next().map_or(END, |token| token.map_or(INVALID, &kind));
        Lexeme { kind, start: lexer.span().start, end: lexer.span().end }
    };
    loop {
        let window = (from + FARTHEST_FALLBACK..input.len()).find_map(|end| input.get(..end));
        // Whatever reaches the end of the window may have been cut short there.
        let early = window
            .and_then(|window| Some(next(Lexer::new_partial(window), from)).filter(|early| early.end < window.len()));
        let lexeme = match early {
            Some(early) if early.kind != END => return early.into(),
            Some(early) if early.start > from => early,
            _ => match next(Lexer::new(input), from) {
                Lexeme { kind: END, .. } => return Lexeme::empty(END, input.len()).into(),
                lexeme => lexeme,
            },
        };
        if lexeme.start == from || window.is_none() {
            let fell_far = early.is_some() && lexeme.end - lexeme.start < FARTHEST_FALLBACK / 2;
            return if fell_far { Lexeme { kind: INVALID, end: input.len(), ..lexeme } } else { lexeme }.into();
        }
        from = lexeme.start;
    }
}

/// Skips the rest of a line comment.
#[inline]
pub fn skip_line<'input, T: Logos<'input, Source = str>>(lexer: &mut Lexer<'input, T>) {
    lexer.bump(line_comment(lexer.remainder()));
}

/// Skips the rest of a block comment. One that never ends is an error that takes the rest of the input.
#[inline]
pub fn skip_block<'input, T>(lexer: &mut Lexer<'input, T>, comment: BlockComment<'_>) -> Result<(), T::Error>
where
    T: Logos<'input, Source = str>,
{
    let length = comment.length(lexer.remainder());
    lexer.bump(length.unwrap_or(lexer.remainder().len()));
    length.map(drop).ok_or_else(T::Error::default)
}
