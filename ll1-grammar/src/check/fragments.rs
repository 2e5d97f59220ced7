//! Fills fragments into the regexes that use them as `(?&NAME)`.

use super::similar::closest;
use ll1_syntax::diagnostic::{Code, Diagnostic};
use ll1_syntax::limits;
use ll1_syntax::model::{Declaration, Declares, Form, Pattern};
use ll1_syntax::source::Loc;
use std::collections::{BTreeMap, HashMap};

pub(super) struct Fragments<'a> {
    written: BTreeMap<&'a str, (&'a str, Loc)>,
    /// Each with the others filled in, or nothing while that is under way.
    filled: HashMap<&'a str, Option<String>>,
}

/// What stands in for a regex after an error, so that no other follows from it.
const STAND_IN: &str = "x";

impl<'a> Fragments<'a> {
    /// Checks each fragment by itself, so that an error in it is shown there.
    pub fn new(declarations: &'a [Declaration], diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut this = Self { written: BTreeMap::new(), filled: HashMap::new() };
        for Declaration { name, forms, .. } in declarations.iter().filter(|found| found.declares == Declares::Fragment)
        {
            if let (Some((name, loc)), Pattern::Regex(regex)) = (name, &forms[0].pattern)
                && this.written.insert(name, (regex, forms[0].loc)).is_some()
            {
                diagnostics.push(Diagnostic::new(
                    Code::Duplicate,
                    *loc,
                    format!("the fragment `{name}` is defined twice"),
                ));
            }
        }
        for (name, (_, loc)) in this.written.clone() {
            this.fragment(name, loc, 0, diagnostics);
        }
        this
    }

    pub fn fill(&mut self, form: &Form, diagnostics: &mut Vec<Diagnostic>) -> Form {
        let mut form = form.clone();
        let pattern = if let Pattern::Regex(regex) = &mut form.pattern { Some((regex, form.loc)) } else { None };
        for (regex, loc) in pattern.into_iter().chain(form.not_before.as_mut().map(|(class, loc)| (class, *loc))) {
            *regex = self.regex(regex, loc, 0, diagnostics);
        }
        form
    }

    fn regex(&mut self, regex: &str, loc: Loc, depth: usize, diagnostics: &mut Vec<Diagnostic>) -> String {
        let (mut filled, mut rest) = (String::new(), regex);
        while let Some((before, name, after)) = next_use(rest) {
            filled += &format!("{before}(?:{})", self.fragment(name, loc, depth, diagnostics));
            rest = after;
            if filled.len() > limits::REGEX_BYTES {
                let message =
                    format!("with its fragments this regex is too long: the limit is {} bytes", limits::REGEX_BYTES);
                diagnostics.push(Diagnostic::new(Code::Limit, loc, message));
                return STAND_IN.into();
            }
        }
        filled + rest
    }

    fn fragment(&mut self, name: &str, used_at: Loc, depth: usize, diagnostics: &mut Vec<Diagnostic>) -> String {
        let error = match (self.written.get_key_value(name), self.filled.get(name)) {
            (_, Some(Some(filled))) => return filled.clone(),
            (_, Some(None)) => Diagnostic::new(Code::TokenForm, used_at, format!("the fragment `{name}` uses itself"))
                .help("a regex cannot nest: use a repetition, a `nested` block, or a rule"),
            (Some(_), None) if depth == limits::NESTING => {
                Diagnostic::new(Code::Limit, used_at, format!("fragments nest deeper than {}", limits::NESTING))
            }
            (Some((&name, &(regex, loc))), None) => {
                self.filled.insert(name, None);
                let mut filled = self.regex(regex, loc, depth + 1, diagnostics);
                if let Err(error) = ll1_syntax::regex::parse(&filled, false, loc) {
                    diagnostics.push(error);
                    filled = STAND_IN.into();
                }
                self.filled.insert(name, Some(filled.clone()));
                return filled;
            }
            (None, None) => {
                let meant = (diagnostics.len() < limits::MESSAGES).then(|| closest(name, self.written.keys().copied()));
                let help = meant.flatten().map_or(format!("define it: `fragment {name} = \"…\";`"), |meant| {
                    format!("did you mean `{meant}`?")
                });
                Diagnostic::new(Code::Undefined, used_at, format!("there is no fragment called `{name}`")).help(help)
            }
        };
        diagnostics.extend((diagnostics.len() < limits::MESSAGES).then_some(error));
        STAND_IN.into()
    }
}

/// The text before the first `(?&NAME)` that is neither escaped nor in a class, the name, and the text after it.
fn next_use(regex: &str) -> Option<(&str, &str, &str)> {
    let (mut chars, mut classes) = (regex.char_indices().peekable(), 0_usize);
    while let Some((at, c)) = chars.next() {
        match c {
            '\\' => _ = chars.next(),
            '[' => {
                classes += 1;
                // A `]` that comes first is a member.
                chars.next_if(|next| next.1 == '^');
                chars.next_if(|next| next.1 == ']');
            }
            ']' => classes = classes.saturating_sub(1),
            '(' if classes == 0 && regex[at..].starts_with("(?&") => {
                let (name, after) = regex[at + 3..].split_once(')')?;
                return Some((&regex[..at], name, after));
            }
            _ => {}
        }
    }
    None
}
