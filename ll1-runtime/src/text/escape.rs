//! Keeps source text as text inside messages, LaTeX and DOT.

use alloc::string::String;
use core::fmt::{self, Display, Write};

/// `text` in backticks for a one-line message: cut short if it is long, with invisible characters spelt out.
pub fn quote(text: &str) -> String {
    const LONGEST: usize = 40;
    let mut out = String::from("`");
    for (count, c) in text.chars().enumerate() {
        match c {
            _ if count == LONGEST => {
                out.push('…');
                break;
            }
            '"' | '\'' | '\\' => out.push(c),
            _ => out.extend(c.escape_debug()),
        }
    }
    out + "`"
}

/// Text in typewriter type, in a form that pdflatex sets with no package.
pub struct Latex<'a>(pub &'a str);

impl Display for Latex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("\\texttt{")?;
        for c in self.0.chars() {
            match c {
                // The typewriter font has these glyphs at their ASCII places.
                '\\' | '{' | '}' | '%' | '$' | '_' | '&' | '#' | '^' | '~' | '"' | '`' | '[' | ']' => {
                    write!(f, "\\symbol{{{}}}", u32::from(c))?;
                }
                ' ' => f.write_str("\\ ")?,
                '!'..='~' => f.write_char(c)?,
                'À'..='ÿ' if !"ÐÞðþ×÷".contains(c) => f.write_char(c)?,
                'ε' => f.write_str("$\\varepsilon$")?,
                '→' => f.write_str("$\\rightarrow$")?,
                _ => write!(f, "<U+{:04X}>", u32::from(c))?,
            }
        }
        f.write_char('}')
    }
}

/// The inside of a quoted Graphviz label.
pub(crate) struct Dot<'a>(pub &'a str);

impl Display for Dot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '"' | '\\' => write!(f, "\\{c}"),
            '&' => f.write_str("&amp;"),
            _ if c.is_control() => write!(f, "\\{}", c.escape_debug()),
            _ => f.write_char(c),
        })
    }
}
