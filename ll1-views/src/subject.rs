//! The grammar and the input that a view is about.

use crate::foreign;
use crate::output::screen::{Failure, Screen};
use ll1_grammar::{Compiled, Host, compile};
use ll1_runtime::Error;
use ll1_syntax::diagnostic::{Code, Diagnostic};
use ll1_syntax::model::{Draft, Notation};
use ll1_syntax::read::{Hints, read_file};
use ll1_syntax::source::Sources;

/// What the user says about a grammar, beside its text.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Whether to rewrite it.
    pub rewrite: bool,
    /// Whether every rule is greedy.
    pub greedy: bool,
    /// The rule to start at.
    pub start: Option<String>,
    /// Its word for the empty string.
    pub epsilon: Option<String>,
    /// Its notation.
    pub notation: Option<Notation>,
    /// Its rules that are to be tokens.
    pub lexical: Vec<String>,
    /// Which of the grammars in its file it is, from 1.
    pub pick: Option<usize>,
}

impl Settings {
    /// How to read the grammar. These hints let every format be read.
    pub fn hints(&self) -> Hints {
        let start = self.start.as_ref().map(|start| start.trim_matches(['<', '>']).into());
        Hints {
            notation: self.notation,
            epsilon: self.epsilon.clone(),
            start,
            lexical: self.lexical.iter().map(|name| name.trim_matches(['<', '>']).into()).collect(),
            pick: self.pick,
            foreign: Some(foreign::read),
            ..Hints::default()
        }
    }

    /// Makes them hold in `draft`, or gives the start symbol if that has no rule.
    pub fn apply(&self, draft: &mut Draft) -> Result<(), String> {
        draft.options.rewrite |= self.rewrite;
        draft.options.greedy |= self.greedy;
        if let Some(start) = self.hints().start {
            draft.rules.iter_mut().for_each(|rule| rule.public = rule.name == start);
            draft.rules.iter().find(|rule| rule.public).ok_or(start)?;
        }
        draft.default_entry();
        Ok(())
    }
}

/// A well-formed grammar, LL(1) or not.
pub struct Loaded {
    /// What messages call it.
    pub name: String,
    /// It as it was read.
    pub draft: Draft,
    /// All that is known about it.
    pub compiled: Compiled,
    /// Its files.
    pub sources: Sources,
    /// Its conflicts, warnings and notes.
    pub diagnostics: Vec<Diagnostic>,
}

/// A grammar with errors other than conflicts.
pub struct Malformed {
    /// What could be made out of it.
    pub draft: Draft,
    /// Its files.
    pub sources: Sources,
    /// Its errors and notes.
    pub diagnostics: Vec<Diagnostic>,
}

impl Malformed {
    /// Tells the errors.
    pub fn tell(&self, out: &mut dyn Screen) -> Failure {
        self.diagnostics.iter().for_each(|diagnostic| out.tell(&diagnostic.render(&self.sources)));
        Failure::Malformed
    }
}

impl Loaded {
    /// Compiles `draft`, which was read from `sources` with these `diagnostics`.
    pub fn new(
        name: String,
        draft: Draft,
        host: Host,
        sources: Sources,
        mut diagnostics: Vec<Diagnostic>,
    ) -> Result<Self, Box<Malformed>> {
        match compile(&draft, host, &mut diagnostics) {
            Some(compiled) => Ok(Self { name, draft, compiled, sources, diagnostics }),
            None => Err(Box::new(Malformed { draft, sources, diagnostics })),
        }
    }

    /// Reads and compiles a grammar where there are no other files. It must have rules.
    pub fn alone(name: &str, bytes: &[u8], settings: &Settings, host: Host) -> Result<Self, Box<Malformed>> {
        Self::with_tokens(name, bytes, None, settings, host)
    }

    /// The same, perhaps with token rules beside it. Messages call those `tokens`.
    pub fn with_tokens(
        name: &str,
        bytes: &[u8],
        tokens: Option<&[u8]>,
        settings: &Settings,
        host: Host,
    ) -> Result<Self, Box<Malformed>> {
        let (mut sources, mut diagnostics) = (Sources::default(), Vec::new());
        let mut read = |name, bytes, hints| {
            let draft = read_file(name, bytes, &hints, &mut sources, &mut diagnostics);
            let from = draft.header.as_ref().and_then(|header| Some(header.from.as_ref()?.1));
            for loc in draft
                .includes
                .iter()
                .map(|include| include.loc)
                .chain(from)
                .chain(draft.companions.iter().map(|it| it.1))
            {
                diagnostics
                    .push(Diagnostic::new(Code::File, loc, "no other file can be read here").help("paste its text"));
            }
            draft
        };
        let mut draft = read(name, bytes, settings.hints());
        if let Some(tokens) = tokens {
            draft.add_tokens(read("tokens", tokens, Hints { tokens: true, ..Hints::default() }));
        }
        let fault = match settings.apply(&mut draft) {
            Err(start) => Some(format!("there is no rule called `{start}` to start at")),
            Ok(()) => {
                draft.rules.is_empty().then(|| "expected a rule such as `S -> a S | b`, found only tokens".into())
            }
        };
        if let Some(message) = fault.filter(|_| !diagnostics.iter().any(Diagnostic::is_error)) {
            diagnostics.push(Diagnostic::new(Code::NoEntry, draft.loc, message));
        }
        Self::new(name.into(), draft, host, sources, diagnostics)
    }

    /// Whether a parser can be made.
    pub fn is_ll1(&self) -> bool {
        !self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Such as `is not LL(1): 2 conflicting cells`.
    pub fn verdict(&self) -> String {
        let after = if self.compiled.grammar.options.rewrite { " after rewriting" } else { "" };
        let cells = match self.compiled.conflicts.len() {
            _ if self.is_ll1() => {
                return match self.compiled.guards() {
                    0 => format!("is LL(1){after}"),
                    1 => format!("is LL(1){after}, with 1 guard"),
                    guards => format!("is LL(1){after}, with {guards} guards"),
                };
            }
            0 => return format!("is not LL(1){after}"),
            1 => "1 conflicting cell".into(),
            count => format!("{count} conflicting cells"),
        };
        match self.diagnostics.iter().filter(|diagnostic| diagnostic.code.is_conflict()).count() {
            ..=1 => format!("is not LL(1){after}: {cells}"),
            decisions => format!("is not LL(1){after}: {cells} in {decisions} decisions"),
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
