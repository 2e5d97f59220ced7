//! The fast path of trees: the generated functions build the tree, and only an error starts the cold path.

use crate::api::tree::{Builder, Parse};
use crate::cold::{Entry, Recovery};
use crate::hot::driver::Stop;
use crate::hot::lexer::Lexer;
use crate::hot::parser::Parser;
use alloc::vec::Vec;

impl<'input, L: Lexer> Parser<'input, L, Builder<'input>> {
    /// Builds the tree with `descend`, and starts again with recovery if the input has an error.
    #[inline]
    pub fn tree(
        entry: Entry<'static, '_>,
        lexer: L,
        input: &'input str,
        recovery: Recovery,
        descend: impl FnOnce(&mut Self) -> Result<(), Stop>,
    ) -> Parse<'input> {
        let mut valid_tokens = 0;
        if Builder::holds(input) {
            let builder = Builder::new(entry.tables, input);
            let mut parser = Self::new(entry.tables, lexer, entry.address, input, builder);
            if descend(&mut parser).is_ok() && parser.at_end() {
                return parser.sink.finish(Vec::new());
            }
            valid_tokens = parser.sink.leaves();
        }
        entry.recover_after(input, recovery, valid_tokens)
    }
}
