//! The fast path of trees: the generated functions build the tree, and only an error starts the cold path.

use crate::api::tree::{Builder, Forest, Parse};
use crate::cold::{Built, Entry, Functions, Recovery};
use crate::hot::driver::{Call, Stop};
use crate::hot::lexeme::Lexeme;
use crate::hot::lexer::Lexer;
use crate::hot::lookahead::Spot;
use crate::hot::parser::Parser;
use alloc::vec::Vec;

type TreeParser<'input, L> = Parser<'input, L, Builder<'input>>;

/// Parses a written rule or declines to, given its nonterminal, the depth and the context after it.
type AnyNode<'input, L> = fn(&mut TreeParser<'input, L>, u32, u32, u32) -> Option<Result<(), Stop>>;

impl<'input, L: Lexer> TreeParser<'input, L> {
    /// Builds the tree with `descend`. After an error, recovery keeps what that has built, and goes on with `any_node`.
    #[inline]
    pub fn tree(
        entry: Entry<'static, '_>,
        lexer: L,
        input: &'input str,
        recovery: Recovery,
        descend: impl FnOnce(&mut Self) -> Result<(), Stop>,
        any_node: AnyNode<'input, L>,
    ) -> Parse<'input> {
        if !Builder::holds(input) {
            return entry.recover(input, recovery);
        }
        let mut parser = Self::new(entry.tables, lexer, entry.address, input, Builder::new(entry.tables, input));
        if descend(&mut parser).is_ok() && parser.at_end() {
            return parser.sink.finish(Vec::new());
        }
        entry.recover_with(input, recovery, &mut Generated { parser, any_node })
    }
}

struct Generated<'input, L> {
    parser: TreeParser<'input, L>,
    any_node: AnyNode<'input, L>,
}

impl<'input, L: Lexer> Functions<'input> for Generated<'input, L> {
    fn parse(&mut self, call: Call, from: Spot) -> Option<Result<Spot, Stop>> {
        let parser = &mut self.parser;
        parser.cursor.move_to(from);
        let result = (self.any_node)(parser, call.nonterminal, call.depth, call.after)?;
        Some(result.map(|()| Spot { lexeme: parser.cursor.ahead, after: parser.cursor.place() }))
    }

    fn leaf(&mut self, lexeme: Lexeme) {
        self.parser.sink.leaf(lexeme);
    }

    fn take(&mut self) -> Built<'input> {
        let parser = &mut self.parser;
        parser.machine.stack.clear();
        Built {
            forest: Forest::take(&mut parser.sink),
            miss: core::mem::take(&mut parser.cursor.miss),
            is_accepted: false,
        }
    }
}
