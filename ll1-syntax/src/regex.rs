//! Parses the regexes of a grammar, and refuses what would not do in a lexer what it does elsewhere.

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::Loc;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};

/// What `regex` matches, which may be the empty string.
pub fn parse(regex: &str, ignore_case: bool, loc: Loc) -> Result<Hir, Diagnostic> {
    let error = |message: &str| Diagnostic::new(Code::BadPattern, loc, message);
    if regex.len() > limits::REGEX_BYTES {
        let message = format!("this pattern is too long: the limit is {} bytes", limits::REGEX_BYTES);
        return Err(Diagnostic::new(Code::Limit, loc, message));
    }
    let hir =
        regex_syntax::ParserBuilder::new().case_insensitive(ignore_case).build().parse(regex).map_err(|cause| {
            let (reason, column) = match &cause {
                regex_syntax::Error::Parse(cause) => (cause.kind().to_string(), cause.span().start.column),
                regex_syntax::Error::Translate(cause) => (cause.kind().to_string(), cause.span().start.column),
                other => (other.to_string(), 1),
            };
            let error = error(&format!("invalid regex: {reason}, at character {column}"));
            if reason.contains("look-around") { error.help(NOT_BEFORE) } else { error }
        })?;
    if has(&hir, &is_lazy) {
        let message = "a lazy repetition does not stop early in a lexer, which takes the longest match";
        Err(error(message).help(format!("write a block, which runs to the first closer: `{}`", as_block(&hir))))
    } else if let Some(look) = hir.properties().look_set().iter().next() {
        let help = match look {
            Look::Start | Look::StartLF | Look::StartCRLF => format!(
                "drop `^`, since a token starts where the last one ended; one that may stand only in some places can be \
                 #[contextual];\n{NOT_BEFORE}"
            ),
            Look::End | Look::EndLF | Look::EndCRLF => {
                "for the end of a line write `not_before r\"[^\\r\\n]\"` after the regex; the end of input is `token EOF = end;`".into()
            }
            _ => NOT_BEFORE.into(),
        };
        Err(error("a token cannot use `^`, `$` or `\\b`").help(help))
    } else if has(&hir, &|hir| hir.properties().minimum_len().is_none()) {
        Err(error("this regex has a class with no character in it"))
    } else {
        Ok(hir)
    }
}

const NOT_BEFORE: &str = r#"to say what may not follow, write `not_before r"\w"` after the regex"#;

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(run) if !run.greedy)
}

/// The block for a regex like `open.*?close`, or else one for a comment of C.
fn as_block(hir: &Hir) -> String {
    let text = |hir: &Hir| match hir.kind() {
        HirKind::Literal(text) => Some(String::from_utf8_lossy(&text.0).into_owned()),
        _ => None,
    };
    let ends = match hir.kind().subs() {
        [open, _, close] => text(open).zip(text(close)),
        _ => None,
    };
    let (open, close) = ends.unwrap_or_else(|| ("/*".into(), "*/".into()));
    format!("block {open:?} {close:?}")
}

/// Whether a part of `hir` passes `test`.
pub fn has(hir: &Hir, test: &dyn Fn(&Hir) -> bool) -> bool {
    test(hir) || hir.kind().subs().iter().any(|sub| has(sub, test))
}

/// Whether `c` is in the class.
pub fn contains(class: &ClassUnicode, c: char) -> bool {
    class.ranges().iter().take_while(|range| range.start() <= c).any(|range| c <= range.end())
}

/// The characters that a match can begin with.
pub fn initials(hir: &Hir) -> ClassUnicode {
    let subs = hir.kind().subs();
    let reached = match hir.kind() {
        HirKind::Literal(text) => {
            return ClassUnicode::new(
                String::from_utf8_lossy(&text.0).chars().next().map(|c| ClassUnicodeRange::new(c, c)),
            );
        }
        HirKind::Class(Class::Unicode(class)) => return class.clone(),
        HirKind::Class(Class::Bytes(class)) => return class.to_unicode_class().unwrap_or_else(ClassUnicode::empty),
        HirKind::Concat(_) => {
            subs.iter().position(|sub| sub.properties().minimum_len() != Some(0)).map_or(subs.len(), |last| last + 1)
        }
        _ => subs.len(),
    };
    subs[..reached].iter().fold(ClassUnicode::empty(), |mut all, sub| {
        all.union(&initials(sub));
        all
    })
}

/// Whether two classes have a character in common.
pub fn overlap(a: &ClassUnicode, b: &ClassUnicode) -> bool {
    let mut common = a.clone();
    common.intersect(b);
    !common.ranges().is_empty()
}

/// Whether every match is one character.
pub fn is_single(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(text) => String::from_utf8_lossy(&text.0).chars().count() == 1,
        HirKind::Class(_) => true,
        HirKind::Alternation(_) | HirKind::Capture(_) => hir.kind().subs().iter().all(is_single),
        _ => false,
    }
}
