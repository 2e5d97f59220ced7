//! Checks each alternative of a token or skip.

use ll1_syntax::diagnostic::{Code, Diagnostic};
use ll1_syntax::model::{Extent, LexRule, Pattern};
use ll1_syntax::regex::{contains, initials, is_single, parse};
use regex_syntax::hir::{ClassUnicode, Hir, HirKind, Repetition};

/// A pattern that is fit for a lexer.
#[derive(Debug)]
pub struct Checked {
    /// What it matches. For a token with no text of its own that is nothing.
    pub hir: Hir,
    /// The characters that it can begin with.
    pub(crate) initials: ClassUnicode,
    /// The characters before which it does not count.
    pub not_before: ClassUnicode,
}

impl Checked {
    /// Whether it matches `c` by itself.
    pub(crate) fn takes_alone(&self, c: char) -> bool {
        let one = if let HirKind::Repetition(run @ Repetition { min: 1, .. }) = self.hir.kind() {
            &run.sub
        } else {
            &self.hir
        };
        is_single(one) && contains(&self.initials, c)
    }

    /// Whether it counts whatever follows.
    pub(crate) fn is_sure(&self) -> bool {
        self.not_before.ranges().is_empty()
    }
}

pub(super) fn check(rule @ LexRule { form, token }: &LexRule, ignore_case: bool) -> Result<Checked, Diagnostic> {
    let misuse = |message: &str, help: &str| Err(Diagnostic::new(Code::TokenForm, form.loc, message).help(help));
    let hir = match &form.pattern {
        Pattern::Literal(text) => parse(&regex_syntax::escape(text), ignore_case, form.loc)?,
        Pattern::Regex(regex) => parse(regex, false, form.loc)?,
        Pattern::End if token.is_none() => return misuse("the end of input cannot be skipped", "drop this"),
        Pattern::End if form.not_before.is_some() => {
            return misuse("nothing follows the end of input", "drop `not_before`");
        }
        Pattern::End | Pattern::None => Hir::fail(),
    };
    if hir.properties().minimum_len() == Some(0)
        || matches!(&form.extent, Extent::Block { close, .. } if close.is_empty())
    {
        let message = "this matches the empty string, so the lexer would never move on";
        let help = "make it take a character, with `+` for `*`; a rule can then make the token optional";
        return Err(Diagnostic::new(Code::EmptyPattern, form.loc, message).help(help));
    }
    if let Some((message, help)) = block_fault(rule, &hir) {
        return misuse(message, help);
    }
    let not_before = match &form.not_before {
        Some((class, loc)) => {
            Some(parse(class, false, *loc)?).filter(is_single).as_ref().map(initials).ok_or_else(|| {
                Diagnostic::new(
                    Code::TokenForm,
                    *loc,
                    "`not_before` looks at one character, and this is no class of them",
                )
                .help("write a class, such as \"[a-z_]\"")
            })?
        }
        None => ClassUnicode::empty(),
    };
    Ok(Checked { initials: initials(&hir), hir, not_before })
}

/// What is wrong with a block, and a fix.
fn block_fault(rule: &LexRule, opener: &Hir) -> Option<(&'static str, &'static str)> {
    let Extent::Block { close, escape, nested } = &rule.form.extent else { return None };
    let (is_regex, groups) =
        (matches!(rule.form.pattern, Pattern::Regex(_)), opener.properties().explicit_captures_len());
    Some(match escape {
        Some(escape) if escape.is_empty() => ("this escape is empty", "drop `escape`"),
        Some(escape) if escape == close => {
            ("this escape is the closer itself", "for a quote that is doubled, write a regex such as \"'([^']|'')*'\"")
        }
        _ if !is_regex => return None,
        _ if *nested => {
            ("a block whose opener is a regex cannot nest", "drop `nested`, or give the opener as a string")
        }
        _ if close.contains("$1") && groups == 0 => (
            "the closer has `$1`, but the opener has no group",
            "put `(` and `)` around the part that the closer repeats",
        ),
        _ if (2..=groups.min(9)).any(|group| close.contains(&format!("${group}"))) => {
            ("a closer can repeat only the first group, `$1`", "write the groups before it as `(?:…)`")
        }
        _ => return None,
    })
}
