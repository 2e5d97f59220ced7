//! Gives a rule, token or fragment another name.

use super::{Edit, Reading, Reread};
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::model::{Mention, Named};

impl Reading {
    /// The edits, or why they would change more than a name.
    pub fn rename(&self, mention: &Mention, name: &str, reread: Reread<'_>) -> Result<Vec<Edit>, String> {
        if !self.same(mention).any(|other| other.defines) {
            return Err(format!("`{}` is not defined here, so a new name would change the language", mention.name));
        }
        // What could not be read may hold the name too.
        if self.compiled.is_none() {
            return Err("the grammar has errors; mend those first, so that no use of the name is missed".into());
        }
        if name != mention.name && self.mentions.iter().any(|other| other.name == name) {
            return Err(format!("the name `{name}` is taken"));
        }
        let edits = Vec::from_iter(self.same(mention).map(|other| Edit { loc: other.loc, text: name.into() }));
        let after = reread(&edits);
        let renamed = self
            .shape()
            .map(|(kind, old)| (kind, if (kind, old) == (mention.kind, &mention.name) { name } else { old }));
        if after.compiled.is_some() && after.shape().eq(renamed) && after.parts() == self.parts() {
            return Ok(edits);
        }
        let why = after.diagnostics.iter().find(|said| after.compiled.is_none() && Diagnostic::is_error(said));
        Err(format!(
            "`{name}` cannot be its name: {}",
            why.map_or("the grammar would be read in another way", |error| &error.message)
        ))
    }

    fn shape(&self) -> impl Iterator<Item = (Named, &str)> {
        self.mentions.iter().map(|mention| (mention.kind, &*mention.name))
    }

    /// How many tokens there are, and how many parts each production has.
    fn parts(&self) -> Option<(usize, Vec<usize>)> {
        let grammar = &self.compiled.as_ref()?.grammar;
        Some((grammar.tokens.len(), grammar.productions.iter().map(|production| production.body.items.len()).collect()))
    }
}
