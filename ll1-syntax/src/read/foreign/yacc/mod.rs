//! yacc and Bison files, as Bison's manual has them: the rules and the start symbol, without code and precedence.

mod declarations;
mod loose;
mod words;

use crate::diagnostic::{Code, Diagnostic};
use crate::ids::RuleId;
use crate::limits;
use crate::model::{Declaration, Declares, Draft, Expr, Form, Item, Looks, Name, Pattern, Production, Rule, Sequence};
use crate::read::textbook::{doubt_start, is_epsilon_word};
use crate::read::{Reader, lines};
use crate::source::Loc;
use declarations::{Declared, type_length};
use std::collections::{HashMap, HashSet};
use words::{Word, WordKind, unquote, words};

type Result<T> = std::result::Result<T, Diagnostic>;

/// Whether `text` has rules after a line `%%`.
pub(in crate::read) fn detect(text: &str) -> bool {
    let is_divider =
        |line: &str| line.strip_prefix("%%").is_some_and(|rest| rest.is_empty() || rest.trim_start().starts_with('/'));
    let is_closed = text.contains("%}");
    let mut is_code = false;
    let mut dividers = lines(text).filter_map(|(at, line)| {
        is_code = (is_code || line.starts_with("%{")) && !line.contains("%}") && is_closed;
        (is_divider(line) && !is_code).then_some(at)
    });
    let Some(start) = dividers.next() else { return false };
    text[start..dividers.next().unwrap_or(text.len())].contains([':', '>', '→', '='])
}

pub(in crate::read) fn read(reader: &mut Reader<'_>) -> Result<Draft> {
    let all = words(reader)?;
    let divider = all.iter().position(|word| word.text == "%%");
    let divider = divider.ok_or_else(|| reader.error(0..0, "expected a line `%%` outside code and comments"))?;
    let mut declared = Declared::default();
    for directive in all[..divider].chunk_by(|_, next| next.kind != WordKind::Directive) {
        declared.add(directive);
    }
    let symbols = without_annotations(&all[divider + 1..], &mut declared);

    reader.note(all[divider].range.clone(), "this is read as a yacc file, without its code and precedence");
    let is_overruled = reader.hints.notation.is_some() || reader.hints.epsilon.is_some();
    match alternatives(&symbols, &declared).filter(|_| !is_overruled) {
        Some(alternatives) => Builder::new(reader, &declared, &symbols).build(&alternatives),
        None => loose::read(reader, &symbols, &declared),
    }
}

/// The words of the rules, without code, `%prec X`, the `[name]` of a symbol and the `<type>` of an action. The
/// declarations among them go to `declared`.
fn without_annotations<'a>(all: &[Word<'a>], declared: &mut Declared<'a>) -> Vec<Word<'a>> {
    let heads: HashSet<&str> = all.windows(2).filter(|pair| pair[1].text == ":").map(|pair| pair[0].text).collect();
    let mut kept = Vec::new();
    let mut at = 0;
    while let Some(word) = all.get(at) {
        let rest = &all[at..];
        let is_code = |index: usize| rest.get(index).is_some_and(|word| word.kind == WordKind::Code);
        let dropped = match rest {
            _ if is_code(0) => 1,
            _ if ["%prec", "%dprec", "%expect", "%expect-rr"].contains(&word.text) => 2,
            _ if word.text == "%merge" => 1 + type_length(&rest[1..]).unwrap_or(0),
            _ if word.kind == WordKind::Directive && word.text.len() > 1 && word.text != "%empty" => {
                let is_last = |word: &Word<'_>| word.text == ";" || word.kind == WordKind::Directive;
                let end = 1 + rest[1..].iter().position(is_last).unwrap_or(rest.len() - 1);
                declared.add(&rest[..end]);
                end
            }
            // Some write `a [b]` for an optional part, as in EBNF.
            [Word { text: "[", .. }, name, Word { text: "]", .. }, ..] if name.kind == WordKind::Name && at > 0 => {
                let is_glued = all[at - 1].range.end == word.range.start;
                let is_symbol = heads.contains(name.text) || declared.tokens.contains(name.text);
                let follows_name = all[at - 1].kind != WordKind::Mark && all[0].kind == WordKind::Name;
                let is_yacc = all.get(1).is_some_and(|second| [":", "["].contains(&second.text));
                if is_glued || (is_yacc && follows_name && !is_symbol) { 3 } else { 0 }
            }
            _ => type_length(rest).filter(|&length| is_code(length)).unwrap_or(0),
        };
        kept.extend((dropped == 0).then(|| word.clone()));
        at += dropped.max(1);
    }
    kept
}

struct Alternative<'w, 'a> {
    head: &'w Word<'a>,
    /// The `:` or `|` before it.
    opener: &'w Word<'a>,
    /// Its symbols, and any `%empty`.
    words: Vec<&'w Word<'a>>,
}

/// The alternatives of all rules, if those are written as yacc has them.
fn alternatives<'w, 'a>(symbols: &'w [Word<'a>], declared: &Declared<'_>) -> Option<Vec<Alternative<'w, 'a>>> {
    let mut all: Vec<Alternative<'_, '_>> = Vec::new();
    let mut is_ended = true;
    let mut words = symbols.iter().peekable();
    while let Some(word) = words.next() {
        if let Some(opener) = words.next_if(|next| next.text == ":" && word.kind == WordKind::Name) {
            all.push(Alternative { head: word, opener, words: Vec::new() });
        } else if word.text == "|" {
            all.push(Alternative { head: all.last()?.head, opener: word, words: Vec::new() });
        } else if word.text != ";" {
            let is_symbol = matches!(word.kind, WordKind::Name | WordKind::Quoted) || word.text == "%empty";
            all.last_mut().filter(|_| is_symbol && !is_ended)?.words.push(word);
        }
        is_ended = word.text == ";";
    }
    // yacc would refuse a word for the empty string, which is neither a token nor a rule.
    let heads: HashSet<&str> = all.iter().map(|alternative| alternative.head.text).collect();
    let is_unknown = |name| !heads.contains(name) && !declared.tokens.contains(name);
    let spells_empty = |alternative: &Alternative<'_, 'a>| match alternative.words[..] {
        [only] => {
            only.text.len() == 2 && only.kind == WordKind::Quoted || is_unknown(only.text) && is_epsilon_word(only.text)
        }
        _ => false,
    };
    (!all.is_empty() && !all.iter().any(spells_empty)).then_some(all)
}

struct Builder<'b, 'r, 'a> {
    reader: &'b mut Reader<'r>,
    declared: &'b Declared<'a>,
    /// The words that the rules use.
    used: HashSet<&'a str>,
    rules: HashMap<&'a str, RuleId>,
    /// The names in `draft.declarations`.
    special: HashSet<String>,
    /// How each terminal was first written.
    spellings: HashMap<String, &'a str>,
    draft: Draft,
}

impl<'b, 'r, 'a> Builder<'b, 'r, 'a> {
    fn new(reader: &'b mut Reader<'r>, declared: &'b Declared<'a>, symbols: &[Word<'a>]) -> Self {
        Self {
            reader,
            declared,
            used: symbols.iter().map(|word| word.text).collect(),
            rules: HashMap::new(),
            special: HashSet::new(),
            spellings: HashMap::new(),
            draft: Draft { textbook: true, ..Draft::default() },
        }
    }

    fn loc(&self, word: &Word<'_>) -> Loc {
        self.reader.loc(word.range.clone())
    }

    fn build(mut self, alternatives: &[Alternative<'_, 'a>]) -> Result<Draft> {
        for Alternative { head, .. } in alternatives.iter().filter(|alternative| alternative.opener.text == ":") {
            let loc = self.loc(head);
            if head.text.len() > limits::NAME_BYTES {
                let message = format!("this name is too long: the limit is {} bytes", limits::NAME_BYTES);
                return Err(Diagnostic::new(Code::Limit, loc, message));
            }
            self.rules.entry(head.text).or_insert_with(|| self.draft.rules.add(Rule::new(head.text.into(), loc)));
            self.draft.heads.push((head.text.into(), loc));
        }
        for start in &self.declared.starts {
            let missing =
                || self.reader.error(start.range.clone(), format!("the start symbol `{}` has no rule", start.text));
            let rule = *self.rules.get(start.text).ok_or_else(missing)?;
            self.draft.rules[rule].public = true;
        }
        self.draft.directives.extend(self.declared.starts.first().map(|start| (start.text.into(), self.loc(start))));
        self.draft.default_entry();

        let called: HashSet<&str> = alternatives.iter().flat_map(|one| &one.words).map(|word| word.text).collect();
        for alternative in alternatives {
            let head = self.rules[alternative.head.text];
            let mut words = Vec::from_iter(alternative.words.iter().filter(|word| word.text != "%empty"));
            // Every entry point here ends with the input.
            if self.draft.rules[head].public && !called.contains(alternative.head.text) {
                words.pop_if(|last| self.is_end(last.text));
            }
            let items =
                words.into_iter().map(|word| Item::new(Expr::Symbol(self.name(word)), self.loc(word))).collect();
            let extent = alternative.words.iter().map(|word| self.loc(word)).reduce(Loc::to);
            let body = Sequence::new(items, extent.unwrap_or(self.loc(alternative.opener)));
            self.draft.productions.push(Production { head, body, action: None });
        }
        if self.reader.hints.start.is_none() && self.draft.directives.is_empty() {
            doubt_start(self.reader, &self.draft, &alternatives[0].head.range);
        }
        Ok(self.draft)
    }

    fn is_end(&self, text: &str) -> bool {
        let token = self.declared.aliases.get(text).unwrap_or(&text);
        *token == "YYEOF" || self.declared.ends.contains(token)
    }

    fn name(&mut self, word: &Word<'a>) -> Name {
        if let Some(&rule) = self.rules.get(word.text) {
            return Name::Rule(rule);
        }
        let loc = self.loc(word);
        // A token is called by its name, unless the rules only ever use its string.
        let alias = self.declared.aliases.get(word.text).copied();
        let written = alias.filter(|name| self.used.contains(name) || self.is_end(name)).unwrap_or(word.text);
        let is_quoted = written.starts_with(['\'', '"']);
        let text = if is_quoted { unquote(written) } else { written.into() };

        let first = *self.spellings.entry(text.clone()).or_insert(written);
        if first.chars().next() != written.chars().next() {
            let message =
                format!("yacc tells {written} from {first}, but here a terminal without a token rule is its text");
            self.reader.note_at(loc, message);
        }
        if self.is_end(written) {
            self.special(text, Pattern::End, loc)
        } else if text.contains(char::is_control) {
            self.special(text.escape_default().to_string(), Pattern::Literal(text), loc)
        } else if is_quoted && self.used.contains(&*text) {
            Name::Literal(text)
        } else if is_quoted || self.declared.tokens.contains(written) || written == "error" {
            Name::Terminal(text, Looks::Terminal)
        } else {
            Name::Terminal(text, Looks::Either)
        }
    }

    /// A terminal that does not match its own name.
    fn special(&mut self, name: String, pattern: Pattern, loc: Loc) -> Name {
        if self.special.insert(name.clone()) {
            self.draft.declarations.push(token(&name, pattern, loc));
        }
        Name::Terminal(name, Looks::Terminal)
    }
}

fn token(name: &str, pattern: Pattern, loc: Loc) -> Declaration {
    Declaration::new(Declares::Token, name, vec![Form::new(pattern, loc)])
}
