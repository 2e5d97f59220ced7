//! A lossless JSON tree with lelwel.

use generated::{Cst, Node, NodeRef, Parser, ParserCallbacks, Rule, Span, Token};
use logos::Logos;

#[allow(dead_code, clippy::all)]
mod generated {
    crate::json::json_tokens!({ #[regex(r"[ \t\r\n]+")] Whitespace, EOF, Error });
    include!(concat!(env!("OUT_DIR"), "/generated.rs"));
}

impl<'a> ParserCallbacks<'a> for Parser<'a> {
    type Diagnostic = String;
    type Context = ();

    fn create_tokens(_: &mut (), source: &'a str, _: &mut Vec<String>) -> (Vec<Token>, Vec<Span>) {
        Token::lexer(source).spanned().map(|(token, span)| (token.unwrap_or(Token::Error), span)).unzip()
    }

    fn create_diagnostic(&self, _: Span, message: String) -> String {
        message
    }
}

pub fn parse(input: &str) -> (Cst<'_>, Vec<String>) {
    let mut errors = Vec::new();
    (Parser::new(input, &mut errors).parse(&mut errors), errors)
}

/// The number of values and of tokens.
pub fn shape((tree, errors): (Cst<'_>, Vec<String>)) -> (usize, usize) {
    assert_eq!(errors, [""; 0]);
    let (mut values, mut tokens, mut pending) = (0, 0, vec![NodeRef::ROOT]);
    while let Some(node) = pending.pop() {
        match tree.get(node) {
            Node::Rule(rule, _) => values += usize::from(rule == Rule::Value),
            Node::Token(token, _) => tokens += usize::from(token != Token::Whitespace),
        }
        pending.extend(tree.children(node));
    }
    (values, tokens)
}
