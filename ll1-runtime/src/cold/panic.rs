//! Panic mode, as the textbooks have it.

use super::{Finished, Session};
use crate::api::error::Error;
use crate::encoded::Op;
use crate::hot::lexeme::{BAD_INDENT, END};

impl<'a: 'l, 'l> Session<'a, 'l, '_> {
    /// Pops and skips until a token matches again. The whole run is the one `error`.
    pub(super) fn panic(&mut self, error: Error) -> Result<(), Finished> {
        let mut error = Some(error);
        while !self.feed()? {
            let (top, lookahead) = (self.top(), self.peek());
            let pops = match top {
                _ if lookahead.is_invalid() || lookahead.kind == BAD_INDENT => false,
                Op::Call(nonterminal, ..) => {
                    lookahead.kind == END || self.tables.in_follow(nonterminal, lookahead.kind)
                }
                token => token != Op::Token(END),
            };
            let first = error.take().map(|error| self.report(error)).transpose()?.is_some();
            match (pops, first) {
                (true, _) => self.pop(lookahead),
                (false, true) => self.skip(),
                (false, false) => self.skip_and_report()?,
            }
        }
        Ok(())
    }
}
