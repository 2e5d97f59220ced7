//! Small random grammars, and their text in the grammar language.

use fastrand::Rng;

/// The tokens of every grammar.
pub const TOKENS: [char; 3] = ['a', 'b', 'c'];

/// A part of an alternative.
#[derive(Clone, Debug)]
pub enum Item {
    /// A token.
    Token(char),
    /// A rule, by its index.
    Rule(usize),
    /// `x?`
    Optional(Box<Item>),
    /// `x*`, `x+`, `x ** s` or `x ++ s`: the element, the separator, and whether there must be one element.
    Repeat(Box<Item>, Option<char>, bool),
    /// `(x:first y:second)`
    Pair(Box<[Item; 2]>),
    /// `("a" | "b")`
    Either(char, char),
}

/// An alternative.
#[derive(Clone, Debug)]
pub struct Production {
    /// Its rule.
    pub head: usize,
    /// Its parts.
    pub items: Vec<Item>,
    /// Whether it has an action, which logs its number and gives a digest of its span and values.
    pub acts: bool,
    /// A bit for each item that its action does not read.
    pub unread: u8,
}

/// A grammar whose first rule is the entry point.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// For each rule, whether it has a type.
    pub typed: Vec<bool>,
    /// The productions, rule by rule.
    pub productions: Vec<Production>,
    /// Whether its actions read spans.
    pub spans: bool,
}

fn token(rng: &mut Rng) -> char {
    TOKENS[rng.usize(..TOKENS.len())]
}

fn item(rng: &mut Rng, rules: usize, depth: u8) -> Item {
    let inner = |rng: &mut Rng| item(rng, rules, depth - 1);
    match rng.u8(..if depth == 0 { 14 } else { 20 }) {
        ..9 => Item::Token(token(rng)),
        9..14 => Item::Rule(rng.usize(..rules)),
        14 => Item::Optional(inner(rng).into()),
        15..18 => Item::Repeat(inner(rng).into(), rng.bool().then(|| token(rng)), rng.bool()),
        18 => Item::Pair([inner(rng), inner(rng)].into()),
        _ => Item::Either(token(rng), token(rng)),
    }
}

impl Item {
    /// It in the grammar language.
    pub fn text(&self) -> String {
        match self {
            Self::Token(token) => format!("\"{token}\""),
            Self::Rule(rule) => format!("r{rule}"),
            Self::Optional(item) => format!("({})?", item.text()),
            Self::Repeat(item, separator, one) => {
                let mark = if *one { '+' } else { '*' };
                format!(
                    "({}){mark}{}",
                    item.text(),
                    separator.map_or(String::new(), |separator| format!("{mark} \"{separator}\""))
                )
            }
            Self::Pair(items) => format!("(x:{} y:{})", items[0].text(), items[1].text()),
            Self::Either(first, second) => format!("(\"{first}\" | \"{second}\")"),
        }
    }
}

impl Grammar {
    /// The grammar for a seed. Half of them are plain BNF.
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let (rules, depth, spans) = (rng.usize(1..=4), 2 * u8::from(rng.bool()), rng.bool());
        let typed: Vec<bool> = (0..rules).map(|rule| rule == 0 || rng.bool()).collect();
        let mut productions = Vec::new();
        for head in 0..rules {
            for _ in 0..rng.usize(1..=3) {
                let items: Vec<Item> = (0..rng.usize(0..=3)).map(|_| item(&mut rng, rules, depth)).collect();
                let may_be_silent = !typed[head] || matches!(items[..], [Item::Rule(rule)] if typed[rule]);
                productions.push(Production { head, items, acts: !may_be_silent || rng.u8(..3) == 0, unread: 0 });
            }
        }
        Self { typed, productions, spans }
    }

    /// A grammar whose first rule has alternatives that loop over the same tokens in different ways.
    pub fn with_loops(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut grammar = Self { typed: vec![true, rng.bool()], productions: Vec::new(), spans: rng.bool() };
        let atom = |rng: &mut Rng| if rng.u8(..5) == 0 { Item::Rule(1) } else { Item::Token(TOKENS[rng.usize(..2)]) };
        let part = |rng: &mut Rng| {
            let inner = if rng.bool() { atom(rng) } else { Item::Pair([atom(rng), atom(rng)].into()) };
            match rng.u8(..6) {
                0 => inner,
                1 => Item::Optional(inner.into()),
                _ => Item::Repeat(inner.into(), (rng.u8(..4) == 0).then_some('b'), rng.bool()),
            }
        };
        for ends in 0..rng.usize(2..=3) {
            let mut items: Vec<Item> = (0..rng.usize(1..=2)).map(|_| part(&mut rng)).collect();
            items.extend(vec![Item::Token('c'); ends]);
            grammar.productions.push(Production { head: 0, items, acts: true, unread: rng.u8(..) | rng.u8(..) });
        }
        let recursion = vec![Item::Token('a'), Item::Rule(1)];
        for items in [vec![Item::Token('b')], if rng.bool() { recursion } else { vec![Item::Token('a')] }] {
            grammar.productions.push(Production { head: 1, items, acts: grammar.typed[1], unread: 0 });
        }
        grammar
    }

    /// Its tokens, state and rules in the grammar language.
    pub fn text(&self) -> String {
        let mut text =
            String::from("skip \" \"; option state = Vec<usize>;\ntoken A = \"a\"; token B = \"b\"; token C = \"c\";");
        for (index, Production { head, items, acts, unread }) in self.productions.iter().enumerate() {
            let (number, typed) = (index + 1, self.typed[*head]);
            if index > 0 && self.productions[index - 1].head == *head {
                text += "\n    | ";
            } else {
                text += &format!(
                    "{}\n{}{}r{head}{} = ",
                    if index == 0 { "" } else { ";" },
                    if head % 2 == 0 { "#[fallback] " } else { "" },
                    if index == 0 { "pub " } else { "" },
                    if typed { ": u64" } else { "" }
                );
            }
            let binds = *acts && typed;
            let is_read = |at: &usize| binds && unread >> at & 1 == 0;
            text.extend(
                items
                    .iter()
                    .enumerate()
                    .map(|(at, item)| if is_read(&at) { format!("v{at}:{} ", item.text()) } else { item.text() + " " }),
            );
            text += if items.is_empty() { "()" } else { "" };
            let values: String = (0..items.len()).filter(is_read).map(|at| format!(" {{v{at}:?}}")).collect();
            let span = if self.spans { " {span:?}" } else { "" };
            match (binds, acts) {
                (true, _) => {
                    text += &format!(" =>? {{ act(state, {number}, format_args!(\"{number}{span}{values}\")) }}")
                }
                (false, true) => text += &format!(" => {{ state.push({number}) }}"),
                (false, false) => {}
            }
        }
        text + ";\n"
    }

    /// A sentence of about `length` tokens, as deep as the grammar allows. It may fail to end.
    pub fn long_sentence(&self, length: usize, rng: &mut Rng) -> Option<String> {
        let (mut sentence, mut pending) = (String::new(), vec![Item::Rule(0)]);
        for _ in 0..length * 40 {
            let grow = sentence.len() + pending.len() < length;
            match pending.pop() {
                None => return Some(sentence),
                Some(Item::Token(token)) => sentence.push(token),
                Some(Item::Either(first, second)) => sentence.push(if rng.bool() { first } else { second }),
                Some(Item::Pair(items)) => pending.extend(items.into_iter().rev()),
                Some(Item::Optional(item)) => pending.extend(grow.then_some(*item)),
                Some(Item::Repeat(item, separator, one)) => {
                    let rounds = if grow { rng.usize(1..4) } else { usize::from(one) };
                    pending.extend((0..rounds).flat_map(|round| {
                        separator.filter(|_| round > 0).map(Item::Token).into_iter().chain([(*item).clone()])
                    }));
                }
                Some(Item::Rule(rule)) => {
                    let all = || self.productions.iter().filter(|production| production.head == rule);
                    let fitting: Vec<_> =
                        all().filter(|production| format!("{:?}", production.items).contains("Rule") == grow).collect();
                    let chosen = rng.choice(fitting).or_else(|| rng.choice(all().collect::<Vec<_>>()))?;
                    pending.extend(chosen.items.iter().rev().cloned());
                }
            }
        }
        None
    }
}
