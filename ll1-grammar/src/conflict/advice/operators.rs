//! Proposes precedence levels for a rule like `e = e "+" e | e "*" e | NUM`.

use crate::ids::{ProductionId, RuleId, TokenId};
use crate::print::Printer;
use ll1_syntax::model::{Expr, Fixity, Grammar, Item, Level, Stands, Symbol};

/// The usual order of operators, loosest first. Others go before them all.
const USUAL: [(Fixity, &[&str]); 8] = [
    (Fixity::Right, &["=", ":=", "?"]),
    (Fixity::Left, &["||", "or", "|"]),
    (Fixity::Left, &["&&", "and", "&"]),
    (Fixity::Left, &["==", "!=", "<", ">", "<=", ">="]),
    (Fixity::Left, &["+", "-"]),
    (Fixity::Left, &["*", "/", "%"]),
    (Fixity::Prefix, &[]),
    (Fixity::Right, &["^", "**"]),
];
const PREFIX: usize = 7;

/// The tokens of an operator that is one token or a choice of them.
fn tokens(item: &Item) -> Vec<Symbol> {
    match &item.expr {
        Expr::Symbol(symbol) => vec![*symbol],
        Expr::Group(alternatives) => {
            alternatives.iter().filter_map(|sequence| sequence.items.first()).flat_map(tokens).collect()
        }
        _ => Vec::new(),
    }
}

/// Levels for the operators among these productions of one rule, if the rule stands on both sides of some.
pub(super) fn levels(grammar: &Grammar, productions: &[ProductionId]) -> Option<Vec<Level>> {
    let forms: Vec<(Stands, &Item)> =
        productions.iter().filter_map(|&id| grammar.productions[id].operation()).collect();
    let has = |wanted| forms.iter().any(|(form, _)| *form == wanted);
    let mut levels: Vec<Option<Level>> = vec![None; USUAL.len() + 2];
    for &(form, operator) in &forms {
        let symbols = tokens(operator);
        let text = |token: TokenId| grammar.tokens[token].literal.as_deref().unwrap_or_default();
        let usual = USUAL
            .iter()
            .position(|level| matches!(symbols.first(), Some(&Symbol::Token(token)) if level.1.contains(&text(token))));
        let (rank, fixity) = match form {
            Stands::Infix => usual.map_or((0, Fixity::Left), |index| (index + 1, USUAL[index].0)),
            Stands::Prefix => (PREFIX, Fixity::Prefix),
            Stands::Postfix => (USUAL.len() + 1, Fixity::Postfix),
        };
        levels[rank]
            .get_or_insert(Level { fixity, operators: Vec::new() })
            .operators
            .extend(symbols.into_iter().map(|symbol| (symbol, operator.loc)));
    }
    (has(Stands::Infix) || (has(Stands::Prefix) && has(Stands::Postfix)))
        .then(|| levels.into_iter().flatten().collect())
}

impl Printer<'_> {
    /// The `#[precedence]` attribute for these levels.
    pub fn precedence(self, levels: &[Level]) -> String {
        let level = |level: &Level| {
            let keyword = Fixity::ALL.iter().filter(|fixity| fixity.1 == level.fixity).map(|fixity| fixity.0.into());
            self.words(keyword.chain(level.operators.iter().map(|&(symbol, _)| self.symbol(symbol))))
        };
        format!("#[precedence({})]", levels.iter().map(level).collect::<Vec<_>>().join("; "))
    }
}

/// The rule written by hand, as one rule per level.
pub(super) fn layers(printer: Printer<'_>, rule: RuleId, productions: &[ProductionId], levels: &[Level]) -> String {
    let grammar = printer.grammar;
    let stem = &grammar.rules[rule].name;
    let name = |level: usize| if level == 0 { stem.clone() } else { format!("{stem}{level}") };
    let mut rules = Vec::new();
    let on_level = |id: ProductionId, level: &Level| {
        grammar.productions[id]
            .operation()
            .is_some_and(|(_, operator)| level.operators.iter().any(|found| found.1 == operator.loc))
    };
    for (index, level) in levels.iter().enumerate() {
        let (own, next, tail) = (name(index), name(index + 1), format!("{}'", name(index)));
        // As in `2 ^ -1`, a right operand can start with a prefix operator of the level before.
        let right = name(index - usize::from(index > 0 && levels[index - 1].fixity == Fixity::Prefix));
        let (skip, keep_last, then) = match level.fixity {
            Fixity::Prefix => (0, false, vec![&own]),
            Fixity::Postfix => (1, true, vec![&tail]),
            Fixity::Right => (1, false, vec![&right]),
            _ => (1, false, vec![&next, &tail]),
        };
        let operation = |&id: &ProductionId| {
            let items = &grammar.productions[id].body.items;
            let middle = items[skip..items.len() - usize::from(!keep_last)].iter().map(|item| printer.item(item));
            printer.words(middle.chain(then.iter().map(|name| printer.name(name))))
        };
        let mut alternatives: Vec<String> =
            productions.iter().filter(|&&id| on_level(id, level)).map(operation).collect();
        if level.fixity == Fixity::Prefix {
            alternatives.push(printer.name(&next));
            rules.push(printer.rule(&own, &alternatives));
        } else {
            alternatives.push(printer.words([]));
            rules.extend([
                printer.rule(&own, &[printer.words([printer.name(&next), printer.name(&tail)])]),
                printer.rule(&tail, &alternatives),
            ]);
        }
    }
    let operands =
        productions.iter().map(|&id| &grammar.productions[id]).filter(|production| production.operation().is_none());
    rules.push(
        printer.rule(
            &name(levels.len()),
            &operands.map(|production| printer.sequence(&production.body)).collect::<Vec<_>>(),
        ),
    );
    rules.join("\n")
}
