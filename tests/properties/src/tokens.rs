//! Random sets of tokens in every form, with a grammar that uses them, and their text in the grammar language.

use fastrand::Rng;

/// The characters of every pattern and input.
pub const LETTERS: [char; 9] = ['a', 'b', '1', '<', '>', '=', '!', ' ', 'é'];

/// One of some characters, from `least` to `most` times.
#[derive(Clone, Debug)]
pub struct Run {
    /// The characters.
    pub class: Vec<char>,
    /// The fewest times.
    pub least: usize,
    /// The most.
    pub most: usize,
}

/// What an alternative takes after its pattern.
#[derive(Clone, Debug)]
pub enum Extent {
    /// Nothing.
    Match,
    /// The rest of the line.
    Line,
    /// All up to a closer, in which `$1` is the pattern's second run; an escape; and whether it nests.
    Block(String, Option<char>, bool),
}

/// An alternative of a token or skip.
#[derive(Clone, Debug)]
pub struct Form {
    /// Its pattern. With no runs it is the end of input.
    pub runs: Vec<Run>,
    /// Whether that is written as a literal.
    pub is_literal: bool,
    /// The characters before which it does not count.
    pub not_before: Vec<char>,
    /// What else it takes.
    pub extent: Extent,
}

/// A lexer and a grammar. Token `n` is called `Tn`, and the skips come as token 0.
#[derive(Clone, Debug)]
pub struct Language {
    /// The alternatives of each token, and whether it is contextual.
    pub tokens: Vec<(Vec<Form>, bool)>,
    /// Whether token 2, a keyword, may stand as token 1.
    pub soft: bool,
    /// Each production: its rule, and its symbols, of which the negative ones are rules. Rule 1 is the entry point.
    pub productions: Vec<(usize, Vec<isize>)>,
    /// Whether the grammar takes any tokens in any order.
    pub is_flat: bool,
}

fn some(rng: &mut Rng, most: usize) -> Vec<char> {
    (0..rng.usize(1..=most)).map(|_| LETTERS[rng.usize(..LETTERS.len())]).collect()
}

impl Form {
    fn literal(text: &[char]) -> Self {
        let runs = text.iter().map(|&c| Run { class: vec![c], least: 1, most: 1 }).collect();
        Self { runs, is_literal: true, not_before: Vec::new(), extent: Extent::Match }
    }

    fn regex(runs: Vec<Run>) -> Self {
        Self { runs, is_literal: false, ..Self::literal(&[]) }
    }

    fn new(rng: &mut Rng) -> Self {
        let run = |rng: &mut Rng, least| Run { class: some(rng, 4), least, most: [1, usize::MAX][rng.usize(..2)] };
        let mut form = match rng.u8(..8) {
            ..3 => Self::literal(&some(rng, 2)),
            3 => Self::regex(vec![run(rng, 1)]),
            4 | 5 => Self::regex(vec![run(rng, 1), run(rng, 0), run(rng, 1)]),
            6 => {
                let open = Self::literal(&some(rng, 2));
                let escape = rng.bool().then_some('!');
                let close = String::from_iter(some(rng, 2)).replace('!', ">");
                Self {
                    extent: if rng.u8(..4) == 0 { Extent::Line } else { Extent::Block(close, escape, rng.bool()) },
                    ..open
                }
            }
            _ => {
                let [open, level, last] = [("<", 1, 1), ("=é", 0, usize::MAX), ("<a", 1, 1)]
                    .map(|(class, least, most)| Run { class: class.chars().collect(), least, most });
                let extent = Extent::Block(">$1>".into(), rng.bool().then_some('!'), false);
                Self { extent, ..Self::regex(vec![open, level, last]) }
            }
        };
        form.not_before = if rng.u8(..4) == 0 { some(rng, 3) } else { Vec::new() };
        form
    }

    /// Its text. The first run of a regex goes through a fragment, which is added to `fragments`.
    fn text(&self, fragments: &mut Vec<String>) -> String {
        let class = |class: &[char]| format!("[{}]", String::from_iter(class));
        let mark = |run: &Run| ["?", "*", "", "+"][2 * run.least + usize::from(run.most > 1)];
        let pattern = match &self.runs[..] {
            [] => "end".into(),
            runs if self.is_literal => format!("\"{}\"", String::from_iter(runs.iter().map(|run| run.class[0]))),
            [first, rest @ ..] => {
                fragments.push(format!("fragment F{} = \"{}\";\n", fragments.len(), class(&first.class)));
                let rest: String = rest.iter().map(|run| format!("({}{})", class(&run.class), mark(run))).collect();
                format!("regex \"(?&F{}){}{rest}\"", fragments.len() - 1, mark(first))
            }
        };
        let form = match &self.extent {
            Extent::Match => pattern,
            Extent::Line => format!("line {pattern}"),
            Extent::Block(close, escape, nested) => {
                let escape = escape.map_or(String::new(), |escape| format!(" escape \"{escape}\""));
                format!("block {pattern} \"{close}\"{escape}{}", if *nested { " nested" } else { "" })
            }
        };
        if self.not_before.is_empty() { form } else { format!("{form} not_before \"{}\"", class(&self.not_before)) }
    }
}

impl Language {
    /// The language for a seed. It need not be LL(1).
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let (count, soft, is_flat) = (rng.usize(4..8), rng.u8(..3) == 0, rng.u8(..3) == 0);
        let token = |rng: &mut Rng| ((0..1 + rng.usize(..4) / 3).map(|_| Form::new(rng)).collect(), rng.u8(..3) == 0);
        let mut tokens: Vec<(Vec<Form>, bool)> = (0..=count).map(|_| token(&mut rng)).collect();
        let blanks = Form::regex(vec![Run { class: vec![' '], least: 1, most: [1, usize::MAX][rng.usize(..2)] }]);
        tokens[0] = ([blanks].into_iter().chain(rng.bool().then(|| Form::new(&mut rng))).collect(), false);
        if soft {
            tokens[1].0 = vec![Form::regex(vec![Run { class: vec!['a', 'b'], least: 1, most: usize::MAX }])];
            tokens[2].0 = vec![Form::literal(&['a', 'b'])];
        }
        if rng.u8(..3) == 0 {
            tokens[count].0.push(Form::regex(Vec::new()));
        }
        // Each token begins one production. The rules that they call can be empty, and are followed by different tokens.
        let mut productions = vec![(1, vec![-2, -1]), (1, Vec::new()), (3, Vec::new())];
        for first in (1..=count as isize).filter(|&token| !(soft && token == 2)) {
            let more = (0..if is_flat { 0 } else { rng.usize(..4) })
                .map(|_| if rng.bool() { -3 } else { rng.isize(1..=count as isize) });
            let body = [first].into_iter().chain(more).collect();
            productions.push((if is_flat || first == 1 || rng.u8(..3) > 0 { 2 } else { 3 }, body));
        }
        Self { tokens, soft, productions, is_flat }
    }

    /// What messages call a token, or 0 for the end of input. Two tokens that are one text are called alike.
    pub fn wording(&self, token: usize) -> String {
        match &self.tokens[token].0[..] {
            _ if token == 0 => "end of input".into(),
            [Form { runs, is_literal: true, extent: Extent::Match, .. }] => {
                runs.iter().map(|run| run.class[0]).collect()
            }
            _ => format!("T{token}"),
        }
    }

    /// Its tokens and rules in the grammar language.
    pub fn text(&self) -> String {
        let (mut text, mut fragments) = (String::new(), Vec::new());
        for (index, (forms, contextual)) in self.tokens.iter().enumerate() {
            text += if self.soft && index == 1 { "#[soft(\"ab\")] " } else { "" };
            text += if *contextual { "#[contextual] " } else { "" };
            text += &if index == 0 { "skip ".into() } else { format!("token T{index} = ") };
            text += &(Vec::from_iter(forms.iter().map(|form| form.text(&mut fragments))).join(" | ") + ";\n");
        }
        for rule in 1..=3 {
            let symbol = |&symbol: &isize| if symbol < 0 { format!("r{} ", -symbol) } else { format!("T{symbol} ") };
            let own = self.productions.iter().filter(|production| production.0 == rule);
            let bodies = Vec::from_iter(own.map(|(_, body)| String::from_iter(body.iter().map(symbol)) + "()"));
            text += &format!("{}r{rule} = {};\n", if rule == 1 { "pub " } else { "" }, bodies.join(" | "));
        }
        text + &fragments.concat()
    }
}
