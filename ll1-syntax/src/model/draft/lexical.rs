//! The tokens and fragments that a specification gives as rules. The user's own declarations take their place.

use super::{Declaration, Declares, Draft};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::patterns::{Extent, Form, Pattern};
use crate::source::Loc;

/// A rule that is read as a token, a fragment or both.
#[derive(Clone, Debug)]
pub struct Lexical {
    /// The name by which a user can declare it.
    pub name: String,
    /// The place of the rule's name, and so of the declarations that are made of it.
    pub loc: Loc,
    /// Whether the rules that are left use it.
    pub is_token: bool,
    /// Its name in the regexes of other rules of characters, if any uses it.
    pub fragment: Option<String>,
    /// Why it has no declaration, if it has none.
    pub lack: Option<String>,
}

fn regex(form: &Form) -> Option<String> {
    match &form.pattern {
        _ if form.extent != Extent::Match => None,
        Pattern::Literal(text) => Some(regex_syntax::escape(text)),
        Pattern::Regex(regex) => Some(regex.clone()),
        Pattern::End | Pattern::None => None,
    }
}

impl Draft {
    /// Lets each declaration that has the name of such a rule stand for it, in whichever ways that is used.
    pub(super) fn supply_lexical(&mut self) {
        for wanted in std::mem::take(&mut self.lexical) {
            let is_given = |it: &Declaration| {
                it.name.as_ref().is_some_and(|(name, loc)| *name == wanted.name && *loc != wanted.loc)
            };
            let Some(index) = self.declarations.iter().position(is_given) else {
                self.lexical.push(wanted);
                continue;
            };
            let given = self.declarations[index].clone();
            let regexes =
                given.forms.iter().map(regex).collect::<Option<Vec<_>>>().filter(|_| wanted.fragment.is_some());
            let fragment = regexes.map(|regexes| Declaration {
                declares: Declares::Fragment,
                name: Some((wanted.fragment.clone().unwrap_or_default(), given.forms[0].loc)),
                forms: vec![Form::new(Pattern::Regex(regexes.join("|")), given.forms[0].loc)],
                ..given.clone()
            });
            let token = wanted.is_token.then_some(Declaration { declares: Declares::Token, ..given });
            self.declarations.splice(index..=index, fragment.into_iter().chain(token));
            self.declarations.retain(|it| it.forms[0].loc != wanted.loc);
        }
    }

    /// An error for each such rule that still has no declaration.
    pub fn lacking_tokens(&self) -> impl Iterator<Item = Diagnostic> {
        self.lexical.iter().rev().filter_map(|Lexical { name, loc, lack, .. }| {
            let message = format!("`{name}` {}, so it needs a token of that name", lack.as_ref()?);
            let help = format!(
                "write `token {name} = regex \"[a-z]+\";` with your own regex, in a file for `--tokens FILE` or beside the macro's `from`"
            );
            Some(Diagnostic::new(Code::Undefined, *loc, message).help(help))
        })
    }
}
