//! Checks the tokens that come from elsewhere than patterns: from indentation, or from the user's own lexer.

use super::Lexicon;
use super::dfa::{DEAD, START};
use ll1_syntax::diagnostic::{Code, Diagnostic};
use ll1_syntax::model::{Extent, Grammar, LexRule, Pattern};
use std::collections::{BTreeSet, HashSet};

/// Under `option lexer = external;` nothing may ask for a lexer of ours, and without it every token needs one.
pub(super) fn check_external(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let is_layout = |rule: &LexRule| {
        grammar.indentation.iter().flat_map(|layout| layout.tokens).any(|token| rule.token == Some(token))
    };
    for rule @ LexRule { form, token } in grammar.lex_rules.iter().filter(|rule| !is_layout(rule)) {
        let name = token.map(|token| &grammar.tokens[token].name);
        let is_bare_soft =
            token.is_some_and(|token| grammar.tokens[token].attributes.soft.as_ref().is_some_and(Vec::is_empty));
        let is_text = token.is_some_and(|token| grammar.tokens[token].literal.is_some()) && form.not_before.is_none();
        let (message, help) = match name {
            Some(name) if !grammar.options.external && form.pattern == Pattern::None => (
                format!("the token `{name}` has no pattern"),
                format!(
                    "write `token {name} = regex \"…\";`, or add `option lexer = external;` to bring your own lexer"
                ),
            ),
            _ if !grammar.options.external => continue,
            None => ("your own lexer does the skipping".into(), "drop this".into()),
            Some(_) if grammar.is_contextual(rule) => {
                ("your own lexer cannot ask the parser".into(), "drop `#[contextual]`".into())
            }
            Some(name) if is_bare_soft => {
                (format!("only your own lexer knows what `{name}` matches"), "list the keywords in `#[soft(…)]`".into())
            }
            Some(_) if is_text || form.pattern == Pattern::None => continue,
            Some(name) => ("your own lexer would not use this pattern".into(), format!("write `token {name};`")),
        };
        diagnostics.push(Diagnostic::new(Code::TokenForm, form.loc, message).help(help));
    }
    if let Some(layout) = grammar.indentation.as_ref().filter(|_| grammar.options.external) {
        let error = Diagnostic::new(
            Code::TokenForm,
            layout.loc,
            "your own lexer has to give the tokens for indentation itself",
        );
        diagnostics.push(error.help("declare each as `token NAME;`; their spans can be empty"));
    }
}

impl Lexicon {
    /// No other pattern may take a line break that stands among blanks, and no bracket may both open and close.
    pub(super) fn check_indentation(&self, grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
        let Some(layout) = &grammar.indentation else { return };
        let (mut pending, mut seen, mut swallowing) = (vec![(START, false)], HashSet::new(), BTreeSet::new());
        while let Some((state, has_break)) = pending.pop() {
            swallowing.extend(self.dfa.matches[state].iter().copied().filter(|_| has_break));
            let next = b" \t\x0C\r\n".map(|byte| (self.dfa.step(state, byte), has_break || b"\r\n".contains(&byte)));
            pending.extend(next.into_iter().filter(|&next| next.0 != DEAD && seen.insert(next)));
        }
        for rule in swallowing.into_iter().map(|pattern| &grammar.lex_rules[pattern]) {
            let newline = &grammar.tokens[layout.tokens[0]].name;
            let (what, help) = match rule.token {
                Some(token) if token == layout.tokens[0] || grammar.is_contextual(rule) || rule.form.extent != Extent::Match => continue,
                Some(_) => ("token", format!("use `{newline}` in the rules")),
                None => ("skip", "drop it, since `indentation` skips blanks; or leave the line breaks out, as in `skip regex r\"[^\\S\\r\\n]+\";`".into()),
            };
            let message = format!("this {what} would swallow a line break, which `indentation` needs for `{newline}`");
            diagnostics.push(Diagnostic::new(Code::TokenForm, rule.form.loc, message).help(help));
        }
        let is_opener = |token| layout.brackets.iter().any(|[open, _]| open.0 == token);
        for [_, (_, loc)] in layout.brackets.iter().filter(|[_, close]| is_opener(close.0)) {
            let error =
                Diagnostic::new(Code::TokenForm, *loc, "this token cannot both open and close a pair of brackets");
            diagnostics
                .push(error.help("list each opener and then its closer, as in `except \"(\" \")\" \"[\" \"]\"`"));
        }
    }
}
