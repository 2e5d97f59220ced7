//! The server for the language of one grammar. It needs no annotations, and uses only the public API of trees.

mod colours;
mod completion;
mod structure;

use super::disk::Watched;
use super::editor::{Document, Editor};
use super::grammars::diagnostic;
use super::places::{self, Places};
use super::request::{Params, Refusal};
use super::service::{Answer, Call, Diagnostics, Service, Task};
use crate::args::GrammarArgs;
use crate::load;
use ll1_codegen::__private::Loader;
use ll1_grammar::Host;
use ll1_runtime::{Error, Parse, Recovery};
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::source::Sources;
use ll1_views::{Failure, Interpreter, Loaded};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::mem;
use std::ops::Range;
use std::path::{self, Path};
use std::sync::Arc;

/// The server for the language of one grammar.
pub struct Language {
    args: GrammarArgs,
    watched: Watched,
    /// The parser of the last grammar that had no error.
    parser: Option<Interpreter>,
    /// What is wrong with the grammar now, for its files.
    grammar_errors: Diagnostics,
    /// Whether the grammar has been read, and whether it was broken then.
    is_broken: Option<bool>,
    /// The tree of each document, for the text that it was made of.
    parses: HashMap<String, (Arc<Document>, Parse<'static>)>,
    /// What the user has yet to be told, and whether the editor has colours of an older grammar.
    news: Option<Value>,
    has_old_colours: bool,
}

impl Language {
    /// The grammar is read once the session has begun, so that the editor can be told of its errors.
    pub fn new(args: GrammarArgs) -> Self {
        let mut watched = Watched::default();
        args.tokens.iter().chain([&args.grammar]).for_each(|path| watched.add(path));
        Self {
            args,
            watched,
            parser: None,
            grammar_errors: Diagnostics::new(),
            is_broken: None,
            parses: HashMap::new(),
            news: None,
            has_old_colours: false,
        }
    }

    /// Reads the grammar, and gives its parser or its first error.
    fn load(&mut self) -> Result<Interpreter, String> {
        let message = |failure| if let Failure::Message(message) = failure { message } else { String::new() };
        let mut loader = Loader::default();
        let draft = load::read(&self.args, &mut loader);
        loader.paths.iter().for_each(|path| self.watched.add(path));
        self.grammar_errors.clear();
        match Loaded::new(String::new(), draft.map_err(message)?, Host::CommandLine, loader.sources, loader.diagnostics)
        {
            Ok(loaded) if loaded.compiled.grammar.rules.is_empty() => Err("it has no rules".into()),
            Ok(loaded) if loaded.is_ll1() => Interpreter::new(&loaded.compiled).map_err(message),
            Ok(loaded) => Err(self.keep_errors(&loaded.diagnostics, &loaded.sources)),
            Err(malformed) => Err(self.keep_errors(&malformed.diagnostics, &malformed.sources)),
        }
    }

    /// Keeps the errors of the grammar for its files, and words the first.
    fn keep_errors(&mut self, diagnostics: &[Diagnostic], sources: &Sources) -> String {
        let mut first = None;
        for error in diagnostics.iter().filter(|said| said.is_error()) {
            let loc = error.places[0];
            let file = loc.file.map(|file| sources.get(file));
            let place = file.map(|file| format!("{}:{}: ", file.name, file.position(loc.start).0));
            first.get_or_insert(format!("{}{}", place.unwrap_or_default(), error.message));
            let Some(file) = file else { continue };
            let range = Places { lines: &file.lines, has_mark: false }.range(loc.start..loc.end);
            self.grammar_errors.entry(self.uri_of(file.name.as_ref())).or_default().push(diagnostic(error, range));
        }
        first.unwrap_or_default()
    }

    /// The URI of a file of the grammar, given what messages call it.
    fn uri_of(&self, name: &Path) -> String {
        let is_argument = name == self.args.grammar || self.args.tokens.as_deref() == Some(name);
        let path = if is_argument { name.into() } else { load::root(&self.args.grammar).join(name) };
        places::uri(&path::absolute(&path).unwrap_or(path))
    }

    /// The tree of a document, if there is a parser.
    fn parse(&mut self, document: &Arc<Document>) -> Option<&Parse<'static>> {
        if !self.parses.get(&document.uri).is_some_and(|(parsed, _)| Arc::ptr_eq(parsed, document)) {
            let parse = self.parser.as_ref()?.entry().recover(&document.text, Recovery::Repair).into_owned();
            self.parses.insert(document.uri.clone(), (document.clone(), parse));
        }
        self.parses.get(&document.uri).map(|(_, parse)| parse)
    }

    fn reply(&mut self, editor: &Editor, method: &str, params: &Params) -> Answer {
        let answer: fn(&Asked<'_>) -> Answer = match method {
            "textDocument/semanticTokens/full" => colours::all,
            "textDocument/foldingRange" => structure::folds,
            "textDocument/selectionRange" => structure::selections,
            "textDocument/completion" => completion::items,
            _ => return Err(Refusal::no_method(method)),
        };
        let document = editor.document(&params.uri()?).filter(|document| self.parse(document).is_some());
        let Some((document, parser)) = document.zip(self.parser.as_ref()) else { return Ok(Value::Null.to_string()) };
        answer(&Asked { editor, params, parser, parse: &self.parses[&document.uri].1, places: document.places() })
    }
}

/// A request about a document.
struct Asked<'a> {
    editor: &'a Editor,
    params: &'a Params,
    parser: &'a Interpreter,
    parse: &'a Parse<'static>,
    places: Places<'a>,
}

impl Service for Language {
    fn capabilities(&self) -> Value {
        json!({
            "semanticTokensProvider": {"legend": {"tokenTypes": colours::LEGEND, "tokenModifiers": []}, "full": true},
            "foldingRangeProvider": true,
            "selectionRangeProvider": true,
            "completionProvider": {},
        })
    }

    fn refresh(&mut self) -> bool {
        const ERROR: u8 = 1;
        const INFO: u8 = 3;
        if !self.watched.has_changed() && self.is_broken.is_some() {
            return false;
        }
        let loaded = self.load();
        let was_broken = self.is_broken.replace(loaded.is_err());
        let name = self.args.grammar.display();
        match loaded {
            Ok(parser) => {
                let mended = json!({"type": INFO, "message": format!("the grammar {name} works again")});
                self.news = (was_broken == Some(true)).then_some(mended);
                self.has_old_colours = was_broken.is_some();
                self.parser = Some(parser);
                self.parses.clear();
            }
            Err(why) => {
                let kept = if self.parser.is_some() { ", so its last good version is used" } else { "" };
                self.news =
                    Some(json!({"type": ERROR, "message": format!("the grammar {name} is broken{kept}: {why}")}));
            }
        }
        true
    }

    fn answer(&mut self, editor: &Editor, method: &str, params: Params) -> Task<Answer> {
        Task::Done(self.reply(editor, method, &params))
    }

    fn check(&mut self, editor: &Editor) -> Task<Diagnostics> {
        self.parses.retain(|uri, _| editor.document(uri).is_some());
        let mut all = self.grammar_errors.clone();
        for document in editor.documents() {
            let errors = self.parse(document).map_or(&[][..], Parse::errors);
            all.insert(
                document.uri.clone(),
                errors.iter().map(|error| syntax_error(editor, document, error)).collect(),
            );
        }
        Task::Done(all)
    }

    fn take_calls(&mut self, editor: &Editor) -> Vec<Call> {
        let news = self.news.take().map(|news| Call::Notification("window/showMessage", news));
        let recolours = mem::take(&mut self.has_old_colours) && editor.can("/workspace/semanticTokens/refreshSupport");
        news.into_iter()
            .chain(recolours.then_some(Call::Request("workspace/semanticTokens/refresh", Value::Null)))
            .collect()
    }
}

fn syntax_error(editor: &Editor, document: &Document, error: &Error) -> Value {
    let range = |span: Range<usize>| document.places().range(span);
    let help = error.help().map(|help| format!("\nhelp: {help}")).unwrap_or_default();
    let message = format!("{}{help}", error.message());
    let related = [(error.opener(), "this is not closed"), (error.cause(), "the mistake is most likely here")];
    let related = related
        .into_iter()
        .filter_map(|(span, text)| Some((json!({"uri": document.uri, "range": range(span?)}), text)));
    editor.with_related(
        json!({"range": range(error.span()), "severity": 1, "source": "ll1", "message": message}),
        related,
    )
}
