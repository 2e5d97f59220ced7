//! `option ast`: gives each rule without a type a generated one, and each of its alternatives a constructor.
//!
//! It looks only at the grammar as written. `fields` finds what an alternative keeps, `variants` makes the variants of
//! a type from that, and `mistakes` has the errors.

mod fields;
mod mistakes;
mod variants;

use crate::analysis::components;
use crate::ids::{IdVec, RuleId, TokenId, TypeId};
use crate::print::Printer;
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::model::{
    Ast, Constructor, Expr, Grammar, Item, Pattern, Pick, Production, Sequence, Symbol, Type, TypeKind,
};
use ll1_syntax::naming::{Unique, camel, plain_name, snake};
use ll1_syntax::source::Loc;
use std::collections::{BTreeSet, HashMap};

/// Makes the types of one grammar.
struct Builder<'a> {
    grammar: &'a Grammar,
    diagnostics: &'a mut Vec<Diagnostic>,
    ast: Ast,
    /// The type of each rule that gets one.
    generated: IdVec<RuleId, Option<TypeId>>,
    /// The names that types have taken, and the same in snake case.
    names: Unique,
    snake_names: Unique,
    /// The tokens that stand for a place in the layout, and have no text worth keeping.
    textless: BTreeSet<TokenId>,
    /// The type and constructors of each choice so far, by all that is written in it.
    choices: HashMap<String, (TypeId, Vec<Option<Constructor>>)>,
    /// The rule whose alternatives are being read.
    rule: RuleId,
}

/// Adds the types that the options of `grammar` ask for.
pub(crate) fn add_types(grammar: &mut Grammar, diagnostics: &mut Vec<Diagnostic>) {
    if grammar.options.ast.is_some() {
        let mut productions = grammar.productions.clone();
        let mut builder = Builder::new(grammar, diagnostics);
        builder.declare_rules();
        builder.define_rules(&mut productions);
        let Builder { ast, generated, .. } = builder;
        grammar.ast = ast;
        grammar.productions = productions;
        grammar.rules.iter_mut().zip(generated.iter()).for_each(|(rule, &ty)| rule.generated = ty);
        mark_nesting(grammar);
    }
    mistakes::report_idle_parts(grammar, diagnostics);
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a Grammar, diagnostics: &'a mut Vec<Diagnostic>) -> Self {
        let ends = grammar.lex_rules.iter().filter(|rule| rule.form.pattern == Pattern::End);
        let layout = grammar.indentation.iter().flat_map(|indentation| indentation.tokens);
        let mut names = Unique::default();
        names.reserve("Visit");
        Self {
            grammar,
            diagnostics,
            ast: Ast::default(),
            generated: grammar.rules.map(|_| None),
            names,
            snake_names: Unique::default(),
            textless: ends.filter_map(|rule| rule.token).chain(layout).collect(),
            choices: HashMap::new(),
            rule: RuleId(0),
        }
    }

    /// Gives rules their types, still without variants. One that has only actions is there for its effects.
    fn declare_rules(&mut self) {
        let grammar = self.grammar;
        for (id, alternatives) in grammar.alternatives().entries() {
            let rule = &grammar.rules[id];
            let productions: Vec<&Production> = alternatives.iter().map(|&id| &grammar.productions[id]).collect();
            let actions = productions.iter().filter(|production| production.action.is_some()).count();
            if rule.declares_type || actions == productions.len() {
                continue;
            }
            let bodies: Vec<&Sequence> = productions.iter().map(|production| &production.body).collect();
            let kind = match bodies[..] {
                [only] if only.label.is_none() && !self.needs_broken(id) => TypeKind::Struct,
                _ if actions > 0 => TypeKind::Enum,
                _ => self.kind_of_choice(&bodies),
            };
            let printer = Printer::language(grammar);
            let texts: Vec<String> = bodies.iter().map(|body| printer.sequence(body)).collect();
            self.rule = id;
            let ty = self.declare(&plain_name(&rule.name), kind, printer.rule(&rule.name, &texts), rule.loc);
            self.generated[id] = Some(ty);
        }
    }

    fn define_rules(&mut self, productions: &mut [Production]) {
        let mut bodies: IdVec<RuleId, Vec<&mut Sequence>> = self.grammar.rules.map(|_| Vec::new());
        for production in productions.iter_mut().filter(|production| production.action.is_none()) {
            bodies[production.head].push(&mut production.body);
        }
        for id in self.grammar.rules.ids() {
            let Some(ty) = self.generated[id] else { continue };
            self.rule = id;
            let mut alternatives = Vec::new();
            for body in std::mem::take(&mut bodies[id]) {
                if self.ast.types[ty].kind == TypeKind::Enum && self.is_parenthesis(body) {
                    body.constructor = Some(Constructor { picks: vec![Pick::Value(1)], variant: None });
                } else {
                    let parts = self.parts(body, None);
                    alternatives.push((body, parts));
                }
            }
            self.define(ty, alternatives);
        }
    }

    /// A new type with no variants, named after `words`.
    fn declare(&mut self, words: &str, kind: TypeKind, text: String, loc: Loc) -> TypeId {
        let name = self.names.identifier(camel(&snake(words)), "Rule");
        let snake = self.snake_names.name(snake(words));
        self.ast.types.add(Type { name, snake, rule: self.rule, text, loc, kind, variants: Vec::new(), broken: None })
    }

    fn kind_of_choice(&self, alternatives: &[&Sequence]) -> TypeKind {
        let is_literal = |item: &Item| !item.is_bound() && self.literal(item).is_some();
        let only_literals = alternatives.iter().flat_map(|alternative| &alternative.items).all(is_literal);
        if only_literals { TypeKind::Literals } else { TypeKind::Enum }
    }

    /// The text of an item that is one literal.
    fn literal(&self, item: &Item) -> Option<&'a str> {
        let Expr::Symbol(Symbol::Token(token)) = item.expr else { return None };
        self.grammar.tokens[token].literal.as_deref()
    }

    /// Whether an alternative is just its own rule in parentheses, which leave no trace.
    fn is_parenthesis(&self, body: &Sequence) -> bool {
        let [open, inner, close] = &body.items[..] else { return false };
        let has_names = body.label.is_some() || body.items.iter().any(Item::is_bound);
        !has_names
            && self.literal(open) == Some("(")
            && inner.rule() == Some(self.rule)
            && self.literal(close) == Some(")")
    }

    /// Whether a rule has a `#[fallback]` with no code of its own.
    fn needs_broken(&self, rule: RuleId) -> bool {
        self.grammar.rules[rule].attributes.fallback.as_ref().is_some_and(|code| code.stream().is_empty())
    }
}

/// Marks the variants that hold a rule which can lead back to their own.
fn mark_nesting(grammar: &mut Grammar) {
    let used_rules = |sequence: &Sequence| {
        let mut rules = Vec::new();
        sequence.items.iter().for_each(|item| item.visit(&mut |item| rules.extend(item.rule())));
        rules
    };
    let mut uses = grammar.rules.map(|_| Vec::new());
    for production in grammar.productions.iter() {
        uses[production.head].extend(used_rules(&production.body));
    }
    let mut component = grammar.rules.map(|_| 0);
    for (number, members) in components(&uses).into_iter().enumerate() {
        members.into_iter().for_each(|rule| component[rule] = number);
    }
    for production in grammar.productions.iter() {
        for sequence in production.body.sequences() {
            if let Some(Constructor { variant: Some(variant), .. }) = sequence.constructor {
                let leads_back = |rule: RuleId| component[rule] == component[production.head];
                grammar.ast.variants[variant].nests |= used_rules(sequence).into_iter().any(leads_back);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::Sample;
    use ll1_syntax::model::{Ast, Value, Variant};

    /// The types of some rules, one a line. A `*` marks a variant that nests.
    fn types(rules: &str) -> String {
        let tokens = r#"option ast; token ID = regex "[a-z]+"; token NUM = regex "[0-9]+";"#;
        let ast = Sample::new(&format!("{tokens} pub {rules}")).grammar.ast;
        let variant = |variant: &Variant| {
            let fields = variant.fields.iter().map(|field| format!("{}: {}", field.name, value(&ast, &field.value)));
            let fields = Vec::from_iter(fields).join(", ");
            let fields = if variant.wraps { format!("({fields})") } else { format!("{{{fields}}}") };
            format!("{}{fields}{}", variant.name, if variant.nests { "*" } else { "" })
        };
        let lines = ast.types.iter().map(|ty| {
            let variants = Vec::from_iter(ty.variants.iter().map(|&id| variant(&ast.variants[id])));
            format!("{:?} {}: {}", ty.kind, ty.name, variants.join(" "))
        });
        Vec::from_iter(lines).join("\n")
    }

    fn value(ast: &Ast, of: &Value) -> String {
        match of {
            Value::Generated(ty) => ast.types[*ty].name.clone(),
            Value::Option(inner) => value(ast, inner) + "?",
            Value::List(inner) => value(ast, inner) + "*",
            Value::Tuple(parts) => format!("({})", Vec::from_iter(parts.iter().map(|part| value(ast, part))).join(" ")),
            other => format!("{other:?}"),
        }
    }

    #[test]
    fn an_alternative_that_binds_nothing_keeps_its_rules_and_named_tokens() {
        assert_eq!(
            types(r#"e = e "+" e | "(" e ")" | "[" e ** "," ","? "]" | "let" "mut"? ID "=" e | NUM | ();"#),
            "Enum E: Plus{e: E, e2: E}* Bracket{e: E*}* Let{mut: Text?, id: Text, e: E}* Num{num: Text} Empty{}"
        );
    }

    #[test]
    fn bound_parts_are_all_that_is_kept_and_names_rise_out_of_groups() {
        assert_eq!(
            types(r#"s = at@"if" test:ID NUM ("else" other:s)? pairs:(ID "=" NUM)*;"#),
            "Struct S: S{at: Span, test: Text, other: S?, pairs: (Text Text)*}*"
        );
    }

    #[test]
    fn a_choice_between_unlike_values_gets_a_type() {
        assert_eq!(
            types(r#"s = ID (("+" | "-") ID)* ("as" NUM | order); order = "asc" | "desc";"#),
            "Struct S: S{id: Text, op_id: (Text Text)*, choice: SChoice}\n\
             Literals Order: Asc{} Desc{}\n\
             Enum SChoice: As{num: Text} Order{order: Order}"
        );
    }

    #[test]
    fn a_lone_rule_is_wrapped_and_a_label_can_be_shared() {
        assert_eq!(
            types(r#"s = b | x:ID y:NUM => P | y:NUM x:ID => P | "p" | quiet; b = "{" "}"; quiet: () = "q";"#),
            "Enum S: B(b: B) P{x: Text, y: Text} P2{} Quiet{}\nStruct B: B{}"
        );
    }
}
