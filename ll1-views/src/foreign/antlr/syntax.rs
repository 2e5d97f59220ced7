//! The syntax of an ANTLR 4 file. What has no counterpart here is refused as soon as it is met.

use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::read::Reader;
use std::ops::Range;

pub(super) struct File<'a> {
    pub ignore_case: bool,
    /// The grammars that it imports or takes its tokens from, each with the place of its name.
    pub needs: Vec<(&'a str, Range<usize>)>,
    pub rules: Vec<Rule<'a>>,
}

pub(super) struct Rule<'a> {
    pub name: &'a str,
    pub range: Range<usize>,
    pub is_fragment: bool,
    pub ignore_case: Option<bool>,
    pub alternatives: Vec<Alternative<'a>>,
    pub fate: Fate<'a>,
}

/// What the commands after `->` make of a match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate<'a> {
    Token,
    Skipped,
    /// It is the token of this name.
    Retyped(&'a str),
}

pub(super) struct Alternative<'a> {
    pub elements: Vec<Element<'a>>,
    /// Whether it has `<assoc=right>`.
    pub right: bool,
    pub range: Range<usize>,
}

pub(super) struct Element<'a> {
    pub kind: ElementKind<'a>,
    pub range: Range<usize>,
}

/// Literals and sets are as written, without their quotes and brackets.
pub(super) enum ElementKind<'a> {
    Name(&'a str),
    Literal(&'a str),
    Range(&'a str, &'a str),
    Set(&'a str),
    Any,
    Not(Box<Element<'a>>),
    Group(Vec<Alternative<'a>>),
    /// An element with `?`, `*` or `+`, and whether that is lazy.
    Repeat(Box<Element<'a>>, &'a str, bool),
}

impl Rule<'_> {
    pub fn is_lexical(&self) -> bool {
        self.name.starts_with(char::is_uppercase)
    }
}

impl<'a> Alternative<'a> {
    /// Calls `visit` on every element, at any depth.
    pub fn visit<'s>(&'s self, visit: &mut impl FnMut(&'s Element<'a>)) {
        let mut pending = Vec::from_iter(self.elements.iter().rev());
        while let Some(element) = pending.pop() {
            visit(element);
            match &element.kind {
                ElementKind::Not(inner) | ElementKind::Repeat(inner, ..) => pending.push(inner),
                ElementKind::Group(group) => pending.extend(group.iter().flat_map(|inner| &inner.elements).rev()),
                _ => {}
            }
        }
    }
}

/// A place, a message and a way on.
struct Fault(Range<usize>, String, String);

impl From<ll1::Error> for Fault {
    fn from(error: ll1::Error) -> Self {
        Self(error.span(), error.message().into(), "the file is read as a grammar for ANTLR 4".into())
    }
}

fn refuse<T>(range: Range<usize>, what: &str, help: &str) -> Result<T, Fault> {
    Err(Fault(range, format!("ANTLR's {what} cannot be converted"), help.into()))
}

const CODE: &str = "take it out; an action in Rust can do its work after `ll1 convert`";
const MODES: &str = "take the modes out; after `ll1 convert`, #[contextual] tokens do their work";

/// The name of an option, its value, and the place of that. An import counts as one.
type Setting<'a> = (&'a str, &'a str, Range<usize>);

fn ignores_case(options: &[Setting<'_>]) -> Option<bool> {
    options.iter().find(|option| option.0 == "caseInsensitive").map(|option| option.1 == "true")
}

fn fate<'a>(name: &str, argument: Option<&'a str>, range: Range<usize>) -> Result<Fate<'a>, Fault> {
    match (name, argument) {
        ("channel", Some("DEFAULT_TOKEN_CHANNEL" | "0")) => Ok(Fate::Token),
        ("skip", None) | ("channel", Some(_)) => Ok(Fate::Skipped),
        ("type", Some(token)) => Ok(Fate::Retyped(token)),
        ("mode" | "pushMode" | "popMode" | "more", _) => refuse(range, &format!("lexer modes and `{name}`"), MODES),
        _ => refuse(range, &format!("command `{name}`"), "the commands `skip`, `channel(…)` and `type(…)` can"),
    }
}

fn inside(text: &str) -> &str {
    &text[1..text.len() - 1]
}

ll1::ll1_grammar! {
    grammar g4;
    option rewrite;
    option error = Fault;
    option max_depth = 150;

    skip regex r"[ \t\r\n\x0C\u{A0}\u{FEFF}]+" | line "//" | block "/*" "*/";
    #[expected = "a name"]
    token NAME = regex r"[A-Za-z_\u{C0}-\u{FEFE}][A-Za-z0-9_\u{B7}-\u{FEFE}]*";
    #[expected = "a literal"]
    token LITERAL = regex r"'([^'\\\r\n]|\\.)*'";
    #[expected = "a set"]
    token SET = regex r"\[([^\]\\]|\\(?s:.))*\]";
    token NUMBER = regex "[0-9]+";
    token CODE = block "{" "}" nested;
    token OPTIONS = regex r"options[ \t\r\n]*\{";
    token NAMES = regex r"(tokens|channels)[ \t\r\n]*\{";

    token END = end;

    pub file: File<'input> = ("lexer" | "parser")? "grammar" NAME ";" options:prequel* rules:rule* END => {
        let options = options.concat();
        let needs = options.iter().filter(|option| matches!(option.0, "import" | "tokenVocab"));
        let needs = needs.map(|(_, name, at)| (name.trim_matches('\''), at.clone())).collect();
        File { ignore_case: ignores_case(&options).unwrap_or(false), needs, rules }
    };
    prequel: Vec<Setting<'input>>
        = options
        // A token that no lexer rule makes never comes, whether it is declared or not.
        | NAMES (NAME ","?)* "}" => { Vec::new() }
        | "import" all:imported ++ "," ";" => { all }
        | named_code => { Vec::new() };
    named_code = "@" =>? { refuse(span, "embedded code", CODE) };
    options: Vec<Setting<'input>> = OPTIONS all:(one:option ";")* "}" => { all };
    imported: Setting<'input> = first:NAME real:("=" name:NAME)? => { ("import", real.unwrap_or(first), span) };
    option: Setting<'input> = name:NAME "=" at@value:value => { (name, value, at) };
    value: &str = first:NAME ("." NAME)* => { first } | LITERAL | NUMBER | CODE;
    settings: Vec<(&str, &str)> = "<" all:(name:NAME value:("=" given:value)?) ++ "," ">" => {
        all.into_iter().map(|(name, value)| (name, value.unwrap_or_default())).collect()
    };

    rule: Rule<'input>
        = ("public" | "private" | "protected")* fragment:"fragment"? range@name:NAME options:rule_prequel* ":"
          all:outer ++ "|" ";" => {
            let (alternatives, fates): (Vec<_>, Vec<_>) = all.into_iter().unzip();
            let fates = || fates.iter().flatten().copied();
            let fate = fates().find(|&fate| fate == Fate::Skipped).or(fates().find(|&fate| fate != Fate::Token));
            let (is_fragment, ignore_case) = (fragment.is_some(), ignores_case(&options.concat()));
            Rule { name, range, is_fragment, ignore_case, alternatives, fate: fate.unwrap_or(Fate::Token) }
        }
        | "mode" =>? { refuse(span, "lexer modes", MODES) }
        | ("catch" | "finally") =>? { refuse(span, "embedded code", CODE) };
    rule_prequel: Vec<Setting<'input>>
        = options
        | (SET | "returns" | "locals" | "throws") =>? { refuse(span, "embedded code for arguments and results", CODE) }
        | named_code => { Vec::new() };
    outer: (Alternative<'input>, Vec<Fate<'input>>) = alternative:alternative ("#" NAME)? fates:("->" all:command ++ ",")? => {
        (alternative, fates.unwrap_or_default())
    };
    command: Fate<'input> = name:(NAME | "mode") argument:("(" given:(NAME | NUMBER) ")")? =>? { fate(name, argument, span) };

    alternative: Alternative<'input> = settings:settings? elements:labelled* => {
        let right = settings.is_some_and(|settings| settings.contains(&("assoc", "right")));
        Alternative { elements, right, range: span }
    };
    labelled: Element<'input>
        = NAME ("=" | "+=") element:repeated => { element }
        | repeated
        | at@CODE test:"?"? =>? {
            let place = at.start..at.start + 1;
            let help = "take it out; after `ll1 convert`, soft keywords, contextual tokens or an action can do its work";
            if test.is_some() { refuse(place, "predicates", help) } else { refuse(place, "embedded code", CODE) }
        };
    repeated: Element<'input> = element:atom suffix:(mark:("?" | "*" | "+") lazy:"?"?)? => {
        match suffix {
            Some((mark, lazy)) => Element { kind: ElementKind::Repeat(Box::new(element), mark, lazy.is_some()), range: span },
            None => element,
        }
    };
    atom: Element<'input> = range@kind:kind settings? => { Element { kind, range } };
    kind: ElementKind<'input>
        = name:NAME => { ElementKind::Name(name) }
        | first:LITERAL last:(".." text:LITERAL)? => {
            last.map_or(ElementKind::Literal(inside(first)), |last| ElementKind::Range(inside(first), inside(last)))
        }
        | set:SET => { ElementKind::Set(inside(set)) }
        | "." => { ElementKind::Any }
        | "~" range@kind:kind => { ElementKind::Not(Box::new(Element { kind, range })) }
        | "(" (options? ":")? group:alternative ++ "|" ")" => { ElementKind::Group(group) };
}

/// The file that has these bytes of the text.
pub(super) fn parse<'a>(reader: &Reader<'a>, bytes: Range<usize>) -> Result<File<'a>, Diagnostic> {
    let parsed = g4::prefix_file(&reader.text[..bytes.end], bytes.start);
    parsed.map(|(file, _)| file).map_err(|Fault(range, message, help)| reader.error(range, message).help(help))
}
