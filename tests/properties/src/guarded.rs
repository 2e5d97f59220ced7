//! Random grammars with guards, and a slow parser for them that reads ahead by plain recursion.

use fastrand::Rng;
use std::collections::BTreeSet;

#[derive(Clone, Debug)]
enum Item {
    Token(u8),
    Rule(usize),
    Optional(Way),
    Repeat(Way),
}

/// An alternative. It always takes a token.
#[derive(Clone, Debug)]
struct Way {
    /// Each with whether it is negated.
    guards: Vec<(bool, Way)>,
    items: Vec<Item>,
}

/// Rules whose first is the entry point. A rule can begin only with later ones.
#[derive(Clone, Debug)]
pub struct Grammar {
    rules: Vec<Vec<Way>>,
}

/// `later` is the first rule that may come first, and `depth` bounds the groups and guards within.
fn way(rng: &mut Rng, rules: usize, later: usize, depth: u8) -> Way {
    let symbol = |rng: &mut Rng, from: usize| {
        if from < rules && rng.u8(..5) < 2 {
            Item::Rule(rng.usize(from..rules))
        } else {
            Item::Token(rng.u8(b'a'..=b'c'))
        }
    };
    let mut items = vec![symbol(rng, later)];
    for _ in 0..rng.usize(..3) {
        items.push(match rng.u8(..if depth > 0 { 8 } else { 6 }) {
            6 => Item::Optional(way(rng, rules, 0, depth - 1)),
            7 => Item::Repeat(way(rng, rules, 0, depth - 1)),
            _ => symbol(rng, 0),
        });
    }
    let mut guards = Vec::new();
    while depth > 0 && guards.len() < 2 && rng.u8(..5) < 3 - 2 * guards.len() as u8 {
        // Most guards look for the start of their own way, and some for other things after that.
        let mut part = way(rng, rules, later, depth - 1);
        let shared = rng.usize(1..=items.len());
        part.items.splice(..if rng.bool() { 1 } else { part.items.len() }, items[..shared].iter().cloned());
        guards.push((part.items.len() > shared && rng.u8(..3) == 0, part));
    }
    Way { guards, items }
}

impl Way {
    fn text(&self) -> String {
        let guard =
            |(is_negated, part): &(bool, Way)| format!("{}({})", if *is_negated { '!' } else { '&' }, part.text());
        let item = |item: &Item| match item {
            Item::Token(token) => format!("\"{}\"", char::from(*token)),
            Item::Rule(rule) => format!("r{rule}"),
            Item::Optional(way) => format!("({})?", way.text()),
            Item::Repeat(way) => format!("({})*", way.text()),
        };
        Vec::from_iter(self.guards.iter().map(guard).chain(self.items.iter().map(item))).join(" ")
    }
}

impl Grammar {
    /// The grammar for a seed.
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let count = rng.usize(1..=3);
        let rule = |head: usize| (0..rng.usize(1..=3)).map(|_| way(&mut rng, count, head + 1, 2)).collect();
        Self { rules: (0..count).map(rule).collect() }
    }

    /// Its tokens and rules in the grammar language.
    pub fn text(&self) -> String {
        let rule = |(head, ways): (usize, &Vec<Way>)| {
            format!("r{head} = {};\n", Vec::from_iter(ways.iter().map(Way::text)).join(" | "))
        };
        let rules = String::from_iter(self.rules.iter().enumerate().map(rule));
        format!("skip \" \"; token A = \"a\"; token B = \"b\"; token C = \"c\";\npub {rules}")
    }

    /// The tree of `input` as `(production children…)` with a dot for a token, or else the index of the token in error.
    pub fn parse(&self, input: &str) -> Result<String, usize> {
        let mut parser = Parser::new(self, input.as_bytes(), 0);
        match parser.item(&Item::Rule(0), false) {
            Some(()) if parser.at == input.len() => Ok(parser.tree),
            _ => Err(parser.at.max(parser.reach)),
        }
    }

    /// Whether the rules derive `input` if their guards are left out.
    pub fn derives(&self, input: &str) -> bool {
        self.ends(&[Item::Rule(0)], input.as_bytes(), 0).contains(&input.len())
    }

    fn ends(&self, items: &[Item], input: &[u8], from: usize) -> BTreeSet<usize> {
        let Some((first, rest)) = items.split_first() else { return [from].into() };
        let through = |way: &Way| self.ends(&way.items, input, from);
        let middles = match first {
            Item::Token(token) => BTreeSet::from_iter((input.get(from) == Some(token)).then_some(from + 1)),
            Item::Rule(rule) => self.rules[*rule].iter().flat_map(through).collect(),
            Item::Optional(way) => through(way).into_iter().chain([from]).collect(),
            Item::Repeat(way) => {
                through(way).into_iter().flat_map(|end| self.ends(&items[..1], input, end)).chain([from]).collect()
            }
        };
        middles.into_iter().flat_map(|middle| self.ends(rest, input, middle)).collect()
    }
}

struct Parser<'a> {
    grammar: &'a Grammar,
    input: &'a [u8],
    at: usize,
    /// The furthest token at which a `&` guard has failed.
    reach: usize,
    tree: String,
}

impl<'a> Parser<'a> {
    fn new(grammar: &'a Grammar, input: &'a [u8], at: usize) -> Self {
        Self { grammar, input, at, reach: 0, tree: String::new() }
    }

    /// Whether `way` can take the next token, by a path with no guard if it must be `free`.
    fn can_take(&self, way: &Way, free: bool) -> bool {
        (!free || way.guards.is_empty())
            && match &way.items[0] {
                Item::Rule(rule) => self.grammar.rules[*rule].iter().any(|inner| self.can_take(inner, free)),
                first => matches!(first, Item::Token(token) if self.input.get(self.at) == Some(token)),
            }
    }

    fn guards_hold(&mut self, way: &Way) -> bool {
        way.guards.iter().all(|(is_negated, part)| {
            let mut ahead = Parser::new(self.grammar, self.input, self.at);
            let matches = ahead.way(part, true).is_some();
            if !matches && !is_negated {
                self.reach = self.reach.max(ahead.at).max(ahead.reach);
            }
            matches != *is_negated
        })
    }

    fn is_open(&mut self, way: &Way) -> bool {
        let Item::Rule(rule) = way.items[0] else { return self.can_take(way, false) && self.guards_hold(way) };
        let inner = &self.grammar.rules[rule];
        self.can_take(way, false)
            && self.guards_hold(way)
            && (inner.iter().any(|inner| self.can_take(inner, true)) || inner.iter().any(|inner| self.is_open(inner)))
    }

    /// The first guarded way that is open, or else the free one.
    fn choose(&mut self, ways: &[Way]) -> Option<usize> {
        let guarded = ways.iter().position(|way| !self.can_take(way, true) && self.is_open(way));
        guarded.or_else(|| ways.iter().position(|way| self.can_take(way, true)))
    }

    /// With `is_last`, it is the end of a guard's part, and stops as soon as it could.
    fn way(&mut self, way: &Way, is_last: bool) -> Option<()> {
        self.guards_hold(way).then_some(())?;
        let needed = way.items.iter().rposition(|item| matches!(item, Item::Token(_) | Item::Rule(_)))?;
        let items = if is_last { &way.items[..=needed] } else { &way.items };
        items.iter().enumerate().try_for_each(|(index, item)| self.item(item, is_last && index == needed))
    }

    fn item(&mut self, item: &Item, is_last: bool) -> Option<()> {
        match item {
            Item::Token(token) => {
                (self.input.get(self.at) == Some(token)).then_some(())?;
                self.at += 1;
                self.tree += " .";
            }
            Item::Rule(rule) => {
                let ways = &self.grammar.rules[*rule];
                let index = self.choose(ways)?;
                let before: usize = self.grammar.rules[..*rule].iter().map(Vec::len).sum();
                self.tree += &format!(" ({}", before + index + 1);
                self.way(&ways[index], is_last)?;
                self.tree += ")";
            }
            Item::Optional(way) | Item::Repeat(way) => {
                while self.choose(std::slice::from_ref(way)).is_some() {
                    self.way(way, false)?;
                    if let Item::Optional(_) = item {
                        break;
                    }
                }
            }
        }
        Some(())
    }
}
