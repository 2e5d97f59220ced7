//! What an editor asks about a grammar that may be half typed: its names, what they mean, and changes to it.

mod fixes;
mod hover;
mod rename;

use crate::subject::{Loaded, Malformed};
use ll1_grammar::Compiled;
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::model::{Draft, Mention, Named, Pattern};
use ll1_syntax::source::{Loc, Sources};

/// Text to put in a place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// The place.
    pub loc: Loc,
    /// The text.
    pub text: String,
}

/// `text` after `edits`, which are all within it and do not overlap.
pub fn apply<'a>(text: &str, edits: impl Iterator<Item = &'a Edit>) -> String {
    let (mut edits, mut result, mut done) = (Vec::from_iter(edits), String::new(), 0);
    edits.sort_by_key(|edit| edit.loc);
    for Edit { loc, text: new } in edits {
        result.extend([text.get(done..loc.start).unwrap_or_default(), new]);
        done = loc.end;
    }
    result + text.get(done..).unwrap_or_default()
}

/// Reads the grammar again as these edits would leave it. No edit is offered before that has shown it to work.
pub type Reread<'a> = &'a dyn Fn(&[Edit]) -> Reading;

/// All that could be made out of a grammar.
pub struct Reading {
    draft: Draft,
    compiled: Option<Compiled>,
    /// Its files.
    pub sources: Sources,
    /// What is wrong with it.
    pub diagnostics: Vec<Diagnostic>,
    /// Its names in the order written, each at a place that holds nothing else.
    pub mentions: Vec<Mention>,
}

impl Reading {
    /// Finds the names in a grammar.
    pub fn new(read: Result<Loaded, Box<Malformed>>) -> Self {
        let (draft, compiled, sources, diagnostics) = match read.map_err(|malformed| *malformed) {
            Ok(Loaded { draft, compiled, sources, diagnostics, .. }) => (draft, Some(compiled), sources, diagnostics),
            Err(Malformed { draft, sources, diagnostics }) => (draft, None, sources, diagnostics),
        };
        let exact = |mention: Mention| Mention { loc: narrowed(&sources, mention.loc, &mention.name), ..mention };
        let mut mentions = Vec::from_iter(draft.mentions().into_iter().map(exact).chain(fragments(&draft, &sources)));
        mentions.sort_by_key(|mention| mention.loc);
        Self { draft, compiled, sources, diagnostics, mentions }
    }

    /// The name at a place, or else the one that ends there.
    pub fn at(&self, place: Loc) -> Option<&Mention> {
        self.mentions.iter().rfind(|mention| mention.loc.file == place.file && mention.loc.to(place) == mention.loc)
    }

    /// All places of the same name.
    pub fn same<'a>(&'a self, mention: &'a Mention) -> impl Iterator<Item = &'a Mention> {
        self.mentions.iter().filter(|other| other.is_like(mention))
    }

    /// Each definition, with its place from the name to the end of its last alternative.
    pub fn outline(&self) -> Vec<(&Mention, Loc)> {
        let templates =
            self.draft.templates.iter().flat_map(|template| &template.alternatives).map(|(body, _)| body.loc);
        let forms = self
            .draft
            .declarations
            .iter()
            .filter(|declared| declared.name.is_some())
            .flat_map(|declared| &declared.forms);
        let parts = self.draft.productions.iter().map(|production| production.body.loc);
        let mut outline = Vec::from_iter(self.mentions.iter().filter(|name| name.defines).map(|name| (name, name.loc)));
        for part in parts.chain(templates).chain(forms.map(|form| form.loc)) {
            if let Some(index) = outline.partition_point(|(name, _)| name.loc <= part).checked_sub(1) {
                outline[index].1 = outline[index].1.to(part);
            }
        }
        outline
    }

    /// Whether the grammar is in the grammar language, as far as can be told.
    pub fn is_language(&self) -> bool {
        !self.draft.textbook
    }
}

/// The place of `name` within `loc`, which may also hold brackets or arguments.
fn narrowed(sources: &Sources, loc: Loc, name: &str) -> Loc {
    sources.text(loc).find(name).map_or(loc, |at| Loc {
        start: loc.start + at,
        end: loc.start + at + name.len(),
        ..loc
    })
}

/// The uses of fragments.
fn fragments<'a>(draft: &'a Draft, sources: &'a Sources) -> impl Iterator<Item = Mention> + 'a {
    let forms = draft.declarations.iter().flat_map(|declaration| &declaration.forms);
    forms.filter(|form| matches!(form.pattern, Pattern::Regex(_))).flat_map(|form| {
        let text = sources.text(form.loc);
        text.match_indices("(?&").filter_map(move |(at, opener)| {
            let rest = &text[at + opener.len()..];
            let name = &rest[..rest.find(|c: char| !c.is_alphanumeric() && c != '_').filter(|&end| end > 0)?];
            let start = form.loc.start + at + opener.len();
            let loc = Loc { start, end: start + name.len(), ..form.loc };
            Some(Mention { name: name.into(), kind: Named::Fragment, loc, defines: false })
        })
    })
}
