//! Finds and checks the keywords that may stand as another token.

use super::Lexicon;
use crate::ids::TokenId;
use ll1_syntax::diagnostic::{Code, Diagnostic};
use ll1_syntax::model::{Expr, Extent, Grammar, Item, Symbol};

impl Lexicon {
    pub(super) fn soften(&self, grammar: &mut Grammar, diagnostics: &mut Vec<Diagnostic>) {
        for id in grammar.tokens.ids() {
            let (token, name) = (&grammar.tokens[id], &grammar.tokens[id].name);
            let Some(listed) = &token.attributes.soft else { continue };
            let is_own = |&pattern: &usize| {
                grammar.lex_rules[pattern].token == Some(id) && grammar.lex_rules[pattern].form.extent == Extent::Match
            };
            let is_matched = |&keyword: &TokenId| {
                let text = grammar.tokens[keyword].literal.as_ref().filter(|_| keyword != id);
                text.is_some_and(|text| {
                    grammar.options.external || self.dfa.matches[self.dfa.after(text)].iter().any(is_own)
                })
            };
            if token.literal.is_some() {
                let error = Diagnostic::new(
                    Code::TokenForm,
                    token.loc,
                    format!("`{name}` is a keyword, so no other can stand as it"),
                );
                diagnostics.push(error.help("put `#[soft]` on the token for names, with this keyword in its list"));
                continue;
            }
            for (_, (text, loc)) in token.soft.iter().zip(listed).filter(|(keyword, _)| !is_matched(keyword)) {
                let error = Diagnostic::new(Code::TokenForm, *loc, format!("`{name}` does not match {text:?}"));
                diagnostics.push(
                    error.help(
                        "a soft keyword is a text that the token would match if it were no keyword; drop it here",
                    ),
                );
            }
            let is_soft =
                |keyword: &TokenId| if listed.is_empty() { is_matched(keyword) } else { token.soft.contains(keyword) };
            grammar.tokens[id].soft = grammar.tokens.ids().filter(is_soft).collect();
        }
        for production in grammar.productions.iter() {
            production.body.visit(&mut |item| diagnostics.extend(wrong_exception(grammar, item)));
        }
    }
}

fn wrong_exception(grammar: &Grammar, item: &Item) -> Option<Diagnostic> {
    item.except.first()?;
    let Expr::Symbol(Symbol::Token(id)) = item.expr else {
        let error = Diagnostic::new(
            Code::TokenForm,
            item.loc,
            "`-` takes soft keywords away from a token, and this is no token",
        );
        return Some(error.help("write it after the token itself, as in `NAME - \"on\"`"));
    };
    let token = &grammar.tokens[id];
    let is_soft = |symbol: Symbol| matches!(symbol, Symbol::Token(keyword) if token.soft.contains(&keyword));
    let &(_, loc) = item.except.iter().find(|(symbol, _)| !is_soft(*symbol))?;
    let error = Diagnostic::new(Code::TokenForm, loc, format!("this is no soft keyword of `{}`", token.name));
    Some(error.help(format!(
        "drop it, since no other keyword stands as `{}`; or list it in that token's `#[soft]`",
        token.name
    )))
}
