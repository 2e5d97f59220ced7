//! Tokens, skips, fragments and indentation.

use super::attributes::Found;
use super::{Parser, Result, eat, eat_word};
use crate::model::{Attributes, Declaration, Declares, Draft, Extent, Form, Indentation, Name, Pattern};
use syn::Token;
use syn::ext::IdentExt;
use syn::parse::ParseStream;

impl<'a> Parser<'a> {
    /// Reads what follows the word `token`, `skip` or `fragment`.
    pub(super) fn declaration(
        &self,
        input: ParseStream<'a>,
        declares: Declares,
        found: Found,
        draft: &mut Draft,
    ) -> Result<()> {
        let what = ["token", "skip", "fragment"][declares as usize];
        let fits =
            |name: &str| declares == Declares::Token && ["expected", "allow", "soft", "contextual"].contains(&name);
        found.only(&format!("a {what}"), fits)?;
        let (mut name, mut forms) = (None, Vec::new());
        if declares != Declares::Skip {
            let (ident, loc) = self.name(input, &format!("the name of the {what}"))?;
            name = Some((ident.unraw().to_string(), loc));
            if declares == Declares::Token && input.peek(Token![;]) {
                forms.push(Form::new(Pattern::None, loc));
            } else {
                self.parse::<Token![=]>(input, "`=`")?;
            }
        }
        if declares == Declares::Fragment {
            eat_word(input, "regex");
            let (regex, loc) = self.string(input, "a regex in a string")?;
            forms.push(Form::new(Pattern::Regex(regex), loc));
        }
        while forms.is_empty() || (declares != Declares::Fragment && eat::<Token![|]>(input).is_some()) {
            forms.push(self.form(input)?);
        }
        draft.declarations.push(Declaration { declares, name, forms, attributes: found.common });
        Ok(())
    }

    /// Reads what follows the word `indentation`, and declares its three tokens.
    pub(super) fn indentation(&self, input: ParseStream<'a>, found: Found, draft: &mut Draft) -> Result<()> {
        found.only("`indentation`", |_| false)?;
        let start = self.here(input);
        let mut declare = |words: &str, pattern| {
            let (ident, loc) = self.name(input, &format!("a name for the token for {words}"))?;
            let (name, attributes) =
                (ident.unraw().to_string(), Attributes { expected: Some(words.into()), ..Attributes::default() });
            let forms = vec![Form::new(pattern, loc)];
            draft.declarations.push(Declaration { attributes, ..Declaration::new(Declares::Token, &name, forms) });
            Ok(Name::Defined(name))
        };
        let tokens = [
            declare("end of line", Pattern::Regex(r"\r\n?|\n".into()))?,
            declare("an indented block", Pattern::None)?,
            declare("end of block", Pattern::None)?,
        ];
        let (loc, mut brackets, has_brackets) = (self.since(start, input), Vec::new(), eat_word(input, "except"));
        while has_brackets && (brackets.is_empty() || !input.peek(Token![;])) {
            let bracket = |what| {
                let loc = self.here(input);
                self.symbol(input, what).map(|name| (name, loc))
            };
            brackets.push([bracket("an opening bracket")?, bracket("its closing bracket")?]);
        }
        draft.indentation.push(Indentation { tokens, brackets, loc });
        Ok(())
    }

    fn form(&self, input: ParseStream<'a>) -> Result<Form> {
        let start = self.here(input);
        let (is_block, mut extent) = (eat_word(input, "block"), Extent::Match);
        if !is_block && eat_word(input, "line") {
            extent = Extent::Line;
        }
        let is_opener = is_block || extent == Extent::Line;
        let (pattern, loc) = if !is_opener && eat_word(input, "end") {
            (Pattern::End, start)
        } else if eat_word(input, "regex") {
            self.string(input, "a regex in a string").map(|(regex, loc)| (Pattern::Regex(regex), loc))?
        } else {
            let what = if is_opener { "the opener in a string" } else { "a string, `regex`, `line`, `block` or `end`" };
            self.string(input, what).map(|(text, loc)| (Pattern::Literal(text), loc))?
        };
        let after = |word, what| eat_word(input, word).then(|| self.string(input, what)).transpose();
        if is_block {
            let (close, nested) = (self.string(input, "the closer in a string")?.0, eat_word(input, "nested"));
            let escape = after("escape", "the escape in a string")?.map(|escape| escape.0);
            extent = Extent::Block { close, escape, nested: nested || eat_word(input, "nested") };
        }
        let loc = self.since(loc, input);
        Ok(Form { pattern, extent, not_before: after("not_before", "a class of characters in a string")?, loc })
    }
}
