//! The grammar and the input that a view is about.

use crate::screen::{Failure, Screen};
use ll1_grammar::diagnostic::Diagnostic;
use ll1_grammar::model::{Draft, Header};
use ll1_grammar::source::Sources;
use ll1_grammar::{Compiled, Host, compile};
use ll1_runtime::Error;

/// A well-formed grammar, LL(1) or not.
pub struct Loaded {
    /// What messages call it.
    pub name: String,
    /// Its `grammar` line.
    pub header: Option<Header>,
    /// All that is known about it.
    pub compiled: Compiled,
    /// Its files.
    pub sources: Sources,
    /// Its conflicts, warnings and notes.
    pub diagnostics: Vec<Diagnostic>,
}

impl Loaded {
    /// Compiles `draft`, which was read from `sources` with these `diagnostics`.
    pub fn new(
        name: String,
        draft: Draft,
        host: Host,
        sources: Sources,
        mut diagnostics: Vec<Diagnostic>,
        out: &mut dyn Screen,
    ) -> Result<Self, Failure> {
        let Some(compiled) = compile(&draft, host, &mut diagnostics) else {
            diagnostics.iter().for_each(|diagnostic| out.tell(&diagnostic.render(&sources)));
            return Err(Failure::Malformed);
        };
        Ok(Self { name, header: draft.header, compiled, sources, diagnostics })
    }

    pub(crate) fn is_ll1(&self) -> bool {
        !self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Such as `is not LL(1): 2 conflicting cells`.
    pub(crate) fn verdict(&self) -> String {
        let after = if self.compiled.grammar.options.rewrite { " after rewriting" } else { "" };
        match self.compiled.conflicts.iter().map(|conflict| conflict.cells.len()).sum() {
            _ if self.is_ll1() => format!("is LL(1){after}"),
            0 => format!("is not LL(1){after}"),
            1 => format!("is not LL(1){after}: 1 conflicting cell"),
            cells => format!("is not LL(1){after}: {cells} conflicting cells"),
        }
    }

    /// Tells some of the diagnostics.
    pub fn tell(&self, which: impl Fn(&Diagnostic) -> bool, out: &mut dyn Screen) {
        for diagnostic in self.diagnostics.iter().filter(|diagnostic| which(diagnostic)) {
            out.tell(&diagnostic.render(&self.sources));
        }
    }

    /// Tells the notes and warnings, for a view that works whether or not the grammar is LL(1).
    pub fn warned(self, out: &mut dyn Screen) -> Self {
        self.tell(|diagnostic| !diagnostic.is_error(), out);
        if !self.is_ll1() {
            out.tell("note: the grammar is not LL(1); `ll1 check` says why");
        }
        self
    }

    /// Tells all diagnostics, for a view that needs an LL(1) grammar.
    pub fn checked(self, out: &mut dyn Screen) -> Result<Self, Failure> {
        self.tell(|_| true, out);
        if self.is_ll1() { Ok(self) } else { Err(Failure::NotLl1) }
    }
}

/// A text to lex or parse.
pub struct Input {
    /// What messages call it.
    pub name: String,
    /// The text.
    pub text: String,
}

impl Input {
    /// Tells `errors`, and says whether there are none.
    pub(crate) fn report(&self, errors: &[Error], out: &mut dyn Screen) -> bool {
        errors.iter().for_each(|error| out.tell(&error.render(&self.name, &self.text)));
        errors.is_empty()
    }
}
