//! Resolves names to rules and tokens, and puts the lexer's patterns in order of priority.

use super::fragments::Fragments;
use super::similar::closest;
use crate::ids::{IdVec, RuleId, TokenId};
use ll1_runtime::__private::fold_case;
use ll1_syntax::diagnostic::{Code, Diagnostic};
use ll1_syntax::model::{
    Ast, Attributes, Declaration, Declares, Draft, Expr, Form, Grammar, Indentation, Instance, Item, Level, LexRule,
    Looks, Name, Pattern, Production, Rule, Symbol, Token,
};
use ll1_syntax::source::Loc;
use std::collections::{HashMap, HashSet};

/// How many unknown names get a search for the one that was meant, since each search reads all names.
const SUGGESTIONS: usize = 500;

struct Resolver<'a> {
    draft: &'a Draft,
    diagnostics: &'a mut Vec<Diagnostic>,
    rules: HashMap<&'a str, RuleId>,
    /// The declaration of each token name, and the first one of each literal.
    names: HashMap<&'a str, usize>,
    literals: HashMap<String, usize>,
    /// The token of each declaration, once it is used.
    declared: Vec<Option<TokenId>>,
    /// The tokens of literals that have no declaration, and stand-ins for undefined names.
    implied: HashMap<String, TokenId>,
    undefined: HashMap<String, TokenId>,
    tokens: IdVec<TokenId, Token>,
    lex_rules: Vec<LexRule>,
    searches: usize,
}

/// The grammar, and its terminals that have no declaration. An undefined name becomes a token, so that the
/// conflicts of the rest are still found.
pub(crate) fn resolve(draft: &Draft, diagnostics: &mut Vec<Diagnostic>) -> (Grammar, Vec<TokenId>) {
    let end = Token::new("$".into(), true, None, draft.loc);
    let mut resolver = Resolver {
        draft,
        diagnostics,
        rules: HashMap::new(),
        names: HashMap::new(),
        literals: HashMap::new(),
        declared: vec![None; draft.declarations.len()],
        implied: HashMap::new(),
        undefined: HashMap::new(),
        tokens: [end].into_iter().collect(),
        lex_rules: Vec::new(),
        searches: 0,
    };
    resolver.define();
    let productions = draft.productions.iter().map(|production| resolver.production(production)).collect();
    let rules = draft.rules.map(|rule| resolver.rule(rule));
    let indentation = resolver.indentation();
    let implied = resolver.lex_rules.iter().filter_map(|rule| rule.token).collect();
    let (tokens, lex_rules) = resolver.finish();
    (
        Grammar {
            options: draft.options.clone(),
            textbook: draft.textbook,
            tokens,
            lex_rules,
            indentation,
            rules,
            productions,
            ast: Ast::default(),
        },
        implied,
    )
}

impl<'a> Resolver<'a> {
    fn key(&self, text: &str) -> String {
        if self.draft.options.ignore_case { text.chars().map(fold_case).collect() } else { text.into() }
    }

    fn define(&mut self) {
        let twice = |what: &str, name: &str, loc| {
            Diagnostic::new(Code::Duplicate, loc, format!("{what} `{name}` is defined twice"))
        };
        let declarations = self.draft.declarations.iter().enumerate();
        for (index, declaration) in declarations.filter(|(_, declaration)| declaration.declares == Declares::Token) {
            if let Some(text) = declaration.literal() {
                self.literals.entry(self.key(text)).or_insert(index);
            }
            if let Some((name, loc)) = &declaration.name
                && *self.names.entry(name).or_insert(index) != index
            {
                self.diagnostics.push(twice("the token", name, *loc));
            }
        }
        for (id, rule) in self.draft.rules.entries() {
            if *self.rules.entry(&rule.name).or_insert(id) != id {
                self.diagnostics
                    .push(twice("the rule", &rule.name, rule.loc).help("join the alternatives with `|` in one rule"));
            } else if self.names.contains_key(&*rule.name) && !self.draft.textbook {
                self.diagnostics
                    .push(twice("the name", &rule.name, rule.loc).help("a rule and a token cannot share a name"));
            }
        }
    }

    fn production(&mut self, Production { head, body, action }: &Production<Name>) -> Production {
        let rule = &self.draft.rules[*head];
        if rule.ty.is_some() && action.is_none() && body.items.len() != 1 {
            let message = format!("this alternative gives no value, but `{}` has a type", rule.name);
            let help = "add an action, `=> { ... }`; only an alternative of one symbol passes its value on";
            self.diagnostics.push(Diagnostic::new(Code::MissingAction, body.loc, message).help(help));
        }
        let mut bound = HashSet::new();
        for name in body
            .items
            .iter()
            .flat_map(|item| item.value.iter().map(|value| &value.0).chain(&item.span).map(|name| (name, item.loc)))
        {
            if !bound.insert(name.0.to_string()) {
                self.diagnostics.push(Diagnostic::new(
                    Code::Duplicate,
                    name.1,
                    format!("`{}` is bound twice in this alternative", name.0),
                ));
            }
        }
        body.visit(&mut |item| {
            if let Expr::Symbol(Name::Terminal(name, looks)) = &item.expr {
                self.warn_if_misspelt(name, *looks, &rule.name, item.loc);
            }
        });
        Production { head: *head, body: body.map(&mut |name, loc| self.symbol(name, loc)), action: action.clone() }
    }

    fn rule(&mut self, rule: &Rule<Name>) -> Rule {
        let mut level = |level: &Level<Name>| Level {
            fixity: level.fixity,
            operators: level.operators.iter().map(|(name, loc)| (self.symbol(name, *loc), *loc)).collect(),
        };
        let precedence = rule.precedence.iter().map(&mut level).collect();
        let attributes =
            Attributes { greedy: rule.attributes.greedy || self.draft.options.greedy, ..rule.attributes.clone() };
        let instance = rule.instance.as_ref().map(|Instance { of, arguments }| {
            let argument =
                |(name, item): &(String, Item<Name>)| (name.clone(), item.map(&mut |name, loc| self.symbol(name, loc)));
            Instance { of: of.clone(), arguments: arguments.iter().map(argument).collect() }
        });
        Rule {
            name: rule.name.clone(),
            instance,
            loc: rule.loc,
            public: rule.public,
            ty: rule.ty.clone(),
            declares_type: rule.declares_type,
            generated: None,
            precedence,
            attributes,
        }
    }

    fn indentation(&mut self) -> Option<Indentation<TokenId>> {
        let Indentation { tokens, brackets, loc } = self.draft.indentation.first()?;
        let mut token = |name: &Name, loc: Loc| match self.symbol(name, loc) {
            Symbol::Token(token) => token,
            Symbol::Rule(_) => {
                let error = Diagnostic::new(Code::TokenForm, loc, "`indentation` takes tokens, and this is a rule");
                self.diagnostics.push(error.help("write the bracket itself, as in `except \"(\" \")\"`"));
                TokenId::END
            }
        };
        let tokens = tokens.each_ref().map(|name| token(name, *loc));
        let pair = |pair: &[(Name, Loc); 2]| pair.each_ref().map(|(name, loc)| (token(name, *loc), *loc));
        Some(Indentation { tokens, brackets: brackets.iter().map(pair).collect(), loc: *loc })
    }

    fn symbol(&mut self, name: &Name, loc: Loc) -> Symbol {
        Symbol::Token(match name {
            Name::Rule(rule) => return Symbol::Rule(*rule),
            Name::Defined(name) if self.rules.contains_key(&**name) => return Symbol::Rule(self.rules[&**name]),
            Name::Defined(name) | Name::Terminal(name, _) if self.names.contains_key(&**name) => {
                self.declared_token(self.names[&**name])
            }
            Name::Defined(name) | Name::Applied(name, _) => self.undefined(name, loc),
            Name::Literal(text) | Name::Terminal(text, _) => self.literal(text, loc),
        })
    }

    fn declared_token(&mut self, index: usize) -> TokenId {
        let declaration @ Declaration { name, forms, attributes, .. } = &self.draft.declarations[index];
        *self.declared[index].get_or_insert_with(|| {
            let literal = declaration.literal().cloned();
            let (text, loc) = name.clone().unwrap_or_else(|| (literal.clone().unwrap_or_default(), forms[0].loc));
            self.tokens.add(Token { attributes: attributes.clone(), ..Token::new(text, name.is_some(), literal, loc) })
        })
    }

    fn literal(&mut self, text: &str, loc: Loc) -> TokenId {
        let key = self.key(text);
        if let Some(&index) = self.literals.get(&key) {
            return self.declared_token(index);
        }
        *self.implied.entry(key).or_insert_with(|| {
            let token = self.tokens.add(Token::new(text.into(), false, Some(text.into()), loc));
            self.lex_rules.push(LexRule { form: Form::new(Pattern::Literal(text.into()), loc), token: Some(token) });
            token
        })
    }

    /// The rule, or with `tokens` also the token, that `name` is a misspelling of.
    fn meant(&mut self, name: &str, tokens: bool) -> Option<&'a str> {
        self.searches += 1;
        let declared = self
            .draft
            .declarations
            .iter()
            .filter(move |declaration| tokens && declaration.declares == Declares::Token)
            .filter_map(|declaration| Some(&*declaration.name.as_ref()?.0));
        (self.searches <= SUGGESTIONS)
            .then(|| closest(name, self.draft.rules.iter().map(|rule| &*rule.name).chain(declared)))?
    }

    fn undefined(&mut self, name: &str, loc: Loc) -> TokenId {
        if let Some(&token) = self.undefined.get(name) {
            return token;
        }
        let is_it = |declaration: &Declaration| declaration.name.as_ref().is_some_and(|(other, _)| other == name);
        let meant = self.meant(name, true);
        let help = match meant {
            _ if self.searches <= SUGGESTIONS && self.draft.declarations.iter().any(is_it) => {
                format!(
                    "a fragment is only a part of a regex; for a token write `token {name}_TOKEN = regex \"(?&{name})\";`"
                )
            }
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("define the rule or token, or write \"{name}\" for the word itself"),
        };
        let error =
            Diagnostic::new(Code::Undefined, loc, format!("there is no rule or token called `{name}`")).help(help);
        self.diagnostics.push(meant.into_iter().fold(error, |error, meant| error.respelt(name, meant)));
        let token = self.tokens.add(Token::new(name.into(), true, None, loc));
        self.undefined.insert(name.into(), token);
        token
    }

    fn warn_if_misspelt(&mut self, name: &str, looks: Looks, head: &str, loc: Loc) {
        let key = self.key(name);
        if looks == Looks::Terminal
            || self.names.contains_key(name)
            || self.literals.contains_key(&key)
            || self.implied.contains_key(&key)
        {
            return;
        }
        // `If -> if ...` and `NUM` beside `num` are conventions, not slips.
        let same_case = |meant: &&str| {
            [char::is_uppercase, char::is_lowercase].iter().all(|case| name.contains(*case) == meant.contains(*case))
        };
        let plausible = |meant: &&str| {
            looks == Looks::Rule || (name.len() > 3 && same_case(meant) && !name.eq_ignore_ascii_case(head))
        };
        let warning = Diagnostic::new(Code::MisspeltRule, loc, format!("`{name}` has no rule, so it is a terminal"));
        match self.meant(name, false).filter(plausible) {
            Some(meant) => {
                let meant = if let Looks::Unbracketed(open, close) = looks {
                    format!("{open}{meant}{close}")
                } else {
                    meant.into()
                };
                self.diagnostics.push(
                    warning.help(format!("did you mean the rule `{meant}`? If not, quote it")).respelt(name, &meant),
                )
            }
            None if looks == Looks::Rule => self.diagnostics.push(warning.help("give it a rule, or quote it")),
            None => {}
        }
    }

    /// Adds the tokens that no rule uses. On a tie a literal beats a regex, and then the earlier declaration wins.
    fn finish(mut self) -> (IdVec<TokenId, Token>, Vec<LexRule>) {
        let (mut lex_rules, mut fragments) = (Vec::new(), Fragments::new(&self.draft.declarations, self.diagnostics));
        for (index, declaration) in self.draft.declarations.iter().enumerate() {
            let is_repeated = |text| declaration.name.is_none() && self.literals[&self.key(text)] != index;
            let token = match declaration.declares {
                Declares::Skip => None,
                Declares::Token if !declaration.literal().is_some_and(|text| is_repeated(text)) => {
                    Some(self.declared_token(index))
                }
                _ => continue,
            };
            for form in &declaration.forms {
                lex_rules.push(LexRule { form: fragments.fill(form, self.diagnostics), token });
            }
            for (keyword, loc) in declaration.attributes.soft.iter().flatten() {
                let keyword = self.literal(keyword, *loc);
                token.into_iter().for_each(|token| self.tokens[token].soft.push(keyword));
            }
        }
        lex_rules.append(&mut self.lex_rules);
        lex_rules.sort_by_key(|rule| matches!(rule.form.pattern, Pattern::Regex(_)));
        for token in self.tokens.iter_mut().filter(|token| !token.named) {
            if token.name == "$" || self.names.contains_key(&*token.name) {
                token.name = format!("'{}'", token.name);
            }
        }
        (self.tokens, lex_rules)
    }
}
