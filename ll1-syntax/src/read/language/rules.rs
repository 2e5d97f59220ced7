//! Rules, their alternatives and actions.

use super::attributes::Found;
use super::{Parser, Result, eat, eat_string, parenthesized};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::model::{Action, Draft, Expr, Guard, Item, Name, Production, Rule, Sequence, Template};
use crate::source::Loc;
use proc_macro2::{Group, Ident, TokenStream};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Token, token};

fn is_guard(input: ParseStream<'_>) -> bool {
    input.peek(Token![&]) || input.peek(Token![!])
}

impl<'a> Parser<'a> {
    pub(super) fn rule(&self, input: ParseStream<'a>, found: Found, public: bool, draft: &mut Draft) -> Result<()> {
        let (name, loc) = self.name(input, "a rule, `token`, `skip`, `fragment` or `option`")?;
        let parameters = self.angled(input, |input| self.name(input, "the name of a parameter"))?;
        let mut ty = None;
        let typed = eat::<Token![:]>(input).map_or(Ok(()), |_| {
            self.ty(input, ty.insert(TokenStream::new()), "write `Box<dyn Trait>`, or name the type")
        });
        let declares_type = ty.is_some();
        let ty = ty.filter(|ty| ty.to_string() != "()");
        let fits = found.only("a rule", |name| {
            ["precedence", "greedy", "collapse", "fallback", "boxed", "expected", "allow"].contains(&name)
        });
        let mut alternatives = Vec::new();
        let read = typed.and(fits).and_then(|()| self.alternatives(input, &mut alternatives));
        // The rule is kept whatever was wrong, so that code which calls it still finds a function.
        let rule = Rule {
            public,
            ty,
            declares_type,
            precedence: found.precedence,
            attributes: found.common,
            ..Rule::new(name.unraw().to_string(), loc)
        };
        if parameters.is_empty() {
            let head = draft.rules.add(rule);
            draft.productions.extend(alternatives.into_iter().map(|(body, action)| Production { head, body, action }));
        } else {
            let parameters = parameters.iter().map(|(name, _)| name.unraw().to_string()).collect();
            draft.templates.push(Template { rule, parameters, alternatives });
        }
        read
    }

    fn alternatives(&self, input: ParseStream<'a>, all: &mut Vec<(Sequence<Name>, Option<Action>)>) -> Result<()> {
        self.parse::<Token![=]>(input, "`=`")?;
        while all.is_empty() || eat::<Token![|]>(input).is_some() {
            all.push((self.sequence(input, 0)?, self.action(input)?));
        }
        Ok(())
    }

    /// The list in angle brackets that is next, if one is.
    fn angled<T>(&self, input: ParseStream<'a>, element: impl Fn(ParseStream<'a>) -> Result<T>) -> Result<Vec<T>> {
        let mut list = Vec::new();
        if eat::<Token![<]>(input).is_some() {
            while list.is_empty() || (eat::<Token![,]>(input).is_some() && !input.peek(Token![>])) {
                list.push(element(input)?);
            }
            let help = "an argument is one part: put several in a group, as in `list<(k:NAME \"=\" v:NUM)>`";
            self.parse::<Token![>]>(input, "`,` or `>`").map_err(|error| error.help(help))?;
        }
        Ok(list)
    }

    fn action(&self, input: ParseStream<'a>) -> Result<Option<Action>> {
        if eat::<Token![=>]>(input).is_none() {
            return Ok(None);
        }
        let (fallible, what) = (eat::<Token![?]>(input).is_some(), "an action in braces");
        if !input.peek(token::Brace) {
            return Err(self.expected(input, what));
        }
        Ok(Some(Action { code: self.parse::<Group>(input, what)?, fallible }))
    }

    fn sequence(&self, input: ParseStream<'a>, depth: usize) -> Result<Sequence<Name>> {
        let start = self.here(input);
        let at_end = || input.is_empty() || input.peek(Token![|]) || input.peek(Token![;]) || input.peek(Token![=>]);
        if at_end() {
            return Err(self.expected(input, "a symbol").help("write `()` for the empty string"));
        }
        let mut guards = Vec::new();
        while is_guard(input) {
            guards.push(self.guard(input, depth)?);
        }
        let mut items = Vec::new();
        while !at_end() {
            if input.peek(Ident::peek_any) && input.peek2(Token![=]) && !input.peek2(Token![=>]) {
                return Err(self.expected(input, "`;` before the next rule"));
            }
            let item = self.bound_item(input, depth)?;
            let is_empty = matches!(&item.expr, Expr::Group(group) if matches!(&group[..], [only] if only.items.is_empty() && only.guards.is_empty() && only.label.is_none()));
            if !is_empty || item.is_bound() {
                items.push(item);
            }
        }
        let loc = self.since(start, input);
        Ok(Sequence { guards, label: self.label(input)?, ..Sequence::new(items, loc) })
    }

    /// The name after `=>`, if that is all that is left of the alternative.
    fn label(&self, input: ParseStream<'a>) -> Result<Option<(String, Loc)>> {
        let ahead = input.fork();
        let is_name = eat::<Token![=>]>(&ahead).is_some() && Ident::parse_any(&ahead).is_ok();
        if !(is_name && (ahead.is_empty() || ahead.peek(Token![|]) || ahead.peek(Token![;]))) {
            return Ok(None);
        }
        eat::<Token![=>]>(input);
        let (name, loc) = self.name(input, "a name")?;
        Ok(Some((name.unraw().to_string(), loc)))
    }

    fn guard(&self, input: ParseStream<'a>, depth: usize) -> Result<Guard<Name>> {
        let start = self.here(input);
        let is_negated = eat::<Token![&]>(input).is_none() && eat::<Token![!]>(input).is_some();
        let part = self.repetition(input, depth)?;
        let mut binding = input.peek(Token![:]).then_some(part.loc);
        part.visit(&mut |item| binding = binding.or(item.is_bound().then_some(item.loc)));
        if let Some(loc) = binding {
            let error = Diagnostic::new(Code::Guard, loc, "a guard leaves no value, so no name can be bound in it");
            return Err(error.help("bind the name where the part is parsed, after the guard"));
        }
        Ok(Guard { is_negated, part, loc: self.since(start, input) })
    }

    fn bound_item(&self, input: ParseStream<'a>, depth: usize) -> Result<Item<Name>> {
        let binding =
            || self.parse::<Ident>(input, "a name").map_err(|error| error.help("a Rust keyword cannot name a value"));
        let mut span = None;
        if input.peek(Ident::peek_any) && input.peek2(Token![@]) {
            span = Some(binding()?);
            eat::<Token![@]>(input);
        }
        let mutable = input.peek3(Token![:]) && eat::<Token![mut]>(input).is_some();
        let mut value = None;
        if input.peek(Ident::peek_any) && input.peek2(Token![:]) {
            if eat::<Token![_]>(input).is_none() {
                value = Some((binding()?, mutable));
            }
            eat::<Token![:]>(input);
        }
        Ok(Item { value, span, ..self.repetition(input, depth)? })
    }

    fn repetition(&self, input: ParseStream<'a>, depth: usize) -> Result<Item<Name>> {
        let item = self.atom(input, depth)?;
        let (start, item) = (item.loc, Box::new(item));
        let expr = if eat::<Token![?]>(input).is_some() {
            Expr::Optional(item)
        } else if eat::<Token![*]>(input).is_some() {
            let separator = eat::<Token![*]>(input).map(|_| self.atom(input, depth).map(Box::new)).transpose()?;
            Expr::Repeat { element: item, separator, at_least_one: false }
        } else if eat::<Token![+]>(input).is_some() {
            let separator = eat::<Token![+]>(input).map(|_| self.atom(input, depth).map(Box::new)).transpose()?;
            Expr::Repeat { element: item, separator, at_least_one: true }
        } else {
            return Ok(*item);
        };
        if input.peek(Token![?]) || input.peek(Token![*]) || input.peek(Token![+]) {
            let error = Diagnostic::new(Code::Syntax, self.here(input), "a part takes only one `?`, `*` or `+`");
            return Err(
                error.help("add parentheses around what this one is for, as in `(x?) ++ \",\"` or `(x ++ \",\")?`")
            );
        }
        Ok(Item::new(expr, self.since(start, input)))
    }

    fn atom(&self, input: ParseStream<'a>, depth: usize) -> Result<Item<Name>> {
        let start = self.here(input);
        let empty = |loc| Expr::Group(vec![Sequence::new(Vec::new(), loc)]);
        if depth == limits::NESTING && (input.peek(token::Paren) || input.peek2(Token![<])) {
            return Err(Diagnostic::new(Code::Limit, start, format!("groups nest deeper than {}", limits::NESTING)));
        }
        if is_guard(input) {
            let error = Diagnostic::new(Code::Guard, start, "a guard can only begin an alternative or a group");
            return Err(error.help("move it to the front, or begin a group with it, as in `a (&b c)`"));
        }
        let expr = match parenthesized(input) {
            Ok(inside) if inside.is_empty() => empty(self.since(start, input)),
            Ok(inside) => {
                let mut alternatives = vec![self.sequence(&inside, depth + 1)?];
                while eat::<Token![|]>(&inside).is_some() {
                    alternatives.push(self.sequence(&inside, depth + 1)?);
                }
                self.end(&inside, "`|` or `)`")
                    .map_err(|error| error.help("for an action here, make the group a rule"))?;
                Expr::Group(alternatives)
            }
            Err(_) => match self.symbol(input, "a symbol, `|` or `;`")? {
                Name::Defined(name) if name == "ε" => empty(start),
                Name::Defined(name) if input.peek(Token![<]) => {
                    Expr::Symbol(Name::Applied(name, self.angled(input, |input| self.repetition(input, depth + 1))?))
                }
                name => Expr::Symbol(name),
            },
        };
        let mut except = Vec::new();
        while eat::<Token![-]>(input).is_some() {
            let several = parenthesized(input);
            let list = several.as_ref().unwrap_or(input);
            loop {
                let loc = self.here(list);
                except.push((self.symbol(list, "a soft keyword")?, loc));
                if several.is_err() || list.is_empty() {
                    break;
                }
                self.parse::<Token![|]>(list, "`|` or `)`")?;
            }
        }
        Ok(Item { except, ..Item::new(expr, self.since(start, input)) })
    }

    pub(super) fn symbol(&self, input: ParseStream<'a>, what: &str) -> Result<Name> {
        match eat_string(input) {
            Some(text) => Ok(Name::Literal(text)),
            None => self.name(input, what).map(|(name, _)| Name::Defined(name.unraw().to_string())),
        }
    }
}
