//! `ll1 sample`: random inputs. The parser checks each one, since lexing, `#[greedy]` and `none` can refuse a
//! derivation.

mod derive;
mod words;

use crate::commands::table::production;
use crate::interpreter::Interpreter;
use crate::output::screen::{Failure, Format, Outcome, Screen};
use derive::Deriver;
use fastrand::Rng;
use ll1_grammar::{Compiled, TokenId};
use ll1_runtime::{Action, Error, Recovery};
use serde_json::json;
use std::collections::BTreeSet;
use words::{Word, Words};

/// The tokens in one sample.
pub const MOST_TOKENS: u64 = 100_000;
/// How often a sample is drawn again when the parser disagrees.
const TRIES: u64 = 200;

/// The samples that are wanted.
pub struct Request {
    /// How many.
    pub count: usize,
    /// The same seed gives the same samples.
    pub seed: u64,
    /// The most tokens in one, unless the grammar has none so short.
    pub size: u64,
    /// Whether they are a small set that uses every production, of any count.
    pub cover: bool,
    /// Whether they are near misses.
    pub invalid: bool,
    /// Text or JSON.
    pub format: Format,
}

struct Sampler<'a> {
    parser: &'a Interpreter,
    words: Words<'a>,
    deriver: Deriver,
    rng: Rng,
    size: u64,
}

/// Writes samples for a grammar that is LL(1).
pub fn run(compiled: &Compiled, request: &Request, out: &mut dyn Screen) -> Outcome {
    let mut rng = Rng::with_seed(request.seed);
    let parser = Interpreter::new(compiled)?;
    let words = Words::new(compiled, &parser.automaton, &mut rng);
    let deriver = Deriver::new(&compiled.running.bnf, |token| words.can_spell(token));
    if deriver.shortest().is_none_or(|tokens| tokens > MOST_TOKENS) {
        return Err(Failure::Message(format!(
            "the grammar has no input of up to {MOST_TOKENS} tokens that its lexer can give"
        )));
    }
    let mut sampler = Sampler { parser: &parser, words, deriver, rng, size: request.size };
    let samples: Box<dyn Iterator<Item = Option<(String, Option<Error>)>>> = if request.cover {
        Box::new(sampler.cover(compiled, out).into_iter().map(|text| Some((text, None))))
    } else {
        Box::new((0..request.count).map(|_| {
            if request.invalid {
                sampler.invalid()
            } else {
                sampler.valid().map(|words| (sampler.words.join(&words), None))
            }
        }))
    };
    let (as_json, mut escaped) = (request.format == Format::Json, false);
    write!(out, "{}", if as_json { "{\"samples\":[" } else { "" })?;
    for (index, sample) in samples.enumerate() {
        let wanted = if request.invalid { "rejects" } else { "accepts" };
        let (text, error) = sample
            .ok_or_else(|| Failure::Message(format!("found no input that the parser {wanted} in {TRIES} tries")))?;
        if as_json {
            let error =
                error.map(|error| json!({"line": error.line(), "column": error.column(), "message": error.message()}));
            write!(out, "{}{}", if index == 0 { "" } else { "," }, json!({"text": text, "error": error}))?;
        } else {
            escaped |= text.contains(['\n', '\r']);
            let position = error.map_or(String::new(), |error| format!("{}:{}\t", error.line(), error.column()));
            writeln!(out, "{position}{}", text.replace('\n', "\\n").replace('\r', "\\r"))?;
        }
    }
    write!(out, "{}", if as_json { "]}\n" } else { "" })?;
    if escaped {
        out.tell("note: line ends within a sample are written as \\n and \\r; `--format json` keeps them");
    }
    Ok(true)
}

impl Sampler<'_> {
    fn spell(&mut self, tokens: &[TokenId]) -> Vec<Word> {
        tokens.iter().map(|&token| self.words.spell(token, &mut self.rng)).collect()
    }

    fn first_error(&self, text: &str) -> Option<Error> {
        self.parser.entry().recover(text, Recovery::Repair).errors().first().cloned()
    }

    /// The words of a valid input. Later tries are shorter, and so less likely to be refused.
    fn valid(&mut self) -> Option<Vec<Word>> {
        (0..TRIES).find_map(|tried| {
            let size = self.rng.u64(1..=(self.size * (TRIES - tried) / TRIES).max(1));
            let tokens = self.deriver.sentence(size, &mut self.rng);
            Some(self.spell(&tokens)).filter(|words| self.first_error(&self.words.join(words)).is_none())
        })
    }

    /// A valid input with one token deleted, inserted or replaced, and its first error.
    fn invalid(&mut self) -> Option<(String, Option<Error>)> {
        (0..TRIES).find_map(|_| {
            let mut words = self.valid()?;
            let (at, edit) = (self.rng.usize(0..=words.len()), self.rng.u8(0..3));
            let removed = at..(at + usize::from(edit != 0)).min(words.len());
            words.splice(removed, self.words.any(&mut self.rng).filter(|_| edit != 1));
            let text = self.words.join(&words);
            self.first_error(&text).map(|error| (text, Some(error)))
        })
    }

    /// The numbers of the productions by which a valid input is parsed.
    fn productions_used(&self, text: &str) -> Option<BTreeSet<usize>> {
        let trace = self.parser.entry().trace(text, Recovery::Panic, usize::MAX);
        let number = |step: ll1_runtime::Step<'_>| {
            if let Action::Expand(production) = step.action() { Some(production.number()) } else { None }
        };
        trace.parse().errors().is_empty().then(|| trace.steps().filter_map(number).collect())
    }

    /// An input for each production that is not yet used, less those that later ones make needless.
    fn cover(&mut self, compiled: &Compiled, out: &mut dyn Screen) -> Vec<String> {
        let productions = compiled.running.bnf.productions();
        let (mut chosen, mut uses) = (Vec::new(), vec![0; productions.len() + 1]);
        for (head, alt) in productions.into_iter().rev() {
            if uses[alt.number] > 0 {
                continue;
            }
            let found = (0..TRIES).find_map(|tried| {
                let tokens =
                    self.deriver.sentence_through(head, alt.number, self.size / (1 + tried % 8), &mut self.rng)?;
                let words = self.spell(&tokens);
                let text = self.words.join(&words);
                self.productions_used(&text).filter(|used| used.contains(&alt.number)).map(|used| (text, used))
            });
            match found {
                Some((text, used)) => {
                    used.iter().for_each(|&number| uses[number] += 1);
                    chosen.push((text, used));
                }
                None => out.tell(&format!(
                    "warning: found no input that uses {}. {}",
                    alt.number,
                    production(compiled, head, alt)
                )),
            }
        }
        chosen.retain(|(_, used)| {
            let needed = used.iter().any(|&number| uses[number] == 1);
            used.iter().for_each(|&number| uses[number] -= usize::from(!needed));
            needed
        });
        chosen.into_iter().rev().map(|(text, _)| text).collect()
    }
}
