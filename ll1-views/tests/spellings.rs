//! Random grammars in random mixes of the documented spellings and wrappers: each is read exactly, or something is said.

use fastrand::Rng;
use ll1_grammar::Host;
use ll1_syntax::model::{Expr, Symbol};
use ll1_views::{Loaded, Settings};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Part {
    Rule(usize),
    Terminal(&'static str),
}

/// The alternatives of each rule.
type Rules = Vec<Vec<Vec<Part>>>;

const TERMINALS: [&str; 16] = ["a", "b", "id", "num", "if", "+", "*", "(", ")", ",", ";", "=", "-", "<=", "/", "."];
const NAMES: [[&str; 4]; 5] = [
    ["S", "A", "B", "C"],
    ["E", "E'", "T", "T'"],
    ["program", "stmt_list", "stmt", "expr"],
    ["Start", "Item-list", "Item", "Tail2"],
    ["<file>", "<if stmt>", "<else-part>", "<x>"],
];

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// Each rule uses the next, and has an alternative that ends.
fn rules(rng: &mut Rng) -> Rules {
    let count = rng.usize(1..=4);
    let part = |rng: &mut Rng| {
        if rng.u8(..3) == 0 { Part::Rule(rng.usize(..count)) } else { Part::Terminal(pick(rng, &TERMINALS)) }
    };
    let rule = |index: usize| {
        let next = (index + 1 < count).then_some(Part::Rule(index + 1));
        let mut alternatives = vec![Vec::from_iter([Part::Terminal(pick(rng, &TERMINALS))].into_iter().chain(next))];
        alternatives.extend((0..rng.u8(..3)).map(|_| (0..rng.u8(1..4)).map(|_| part(rng)).collect()));
        alternatives.extend(rng.bool().then(Vec::new));
        alternatives
    };
    (0..count).map(rule).collect()
}

/// How one file spells its rules.
struct Spelling {
    names: [&'static str; 4],
    terminal: fn(&str) -> String,
    empty: &'static str,
    arrow: &'static str,
    bar: &'static str,
    /// What stands before and after a rule. `N` is its number.
    around: (&'static str, &'static str),
    /// Whether each alternative is a rule of its own.
    repeats: bool,
}

impl Spelling {
    fn write(&self, rules: &Rules) -> String {
        let part = |part: &Part| match *part {
            Part::Rule(rule) => self.names[rule].into(),
            Part::Terminal(text) => (self.terminal)(text),
        };
        let body = |parts: &Vec<Part>| {
            if parts.is_empty() { self.empty.into() } else { Vec::from_iter(parts.iter().map(part)).join(" ") }
        };
        let lines = rules.iter().zip(self.names).flat_map(|(alternatives, name)| {
            let groups = alternatives.chunks(if self.repeats { 1 } else { 9 });
            groups.map(move |group| {
                format!("{name}{}{}", self.arrow, Vec::from_iter(group.iter().map(body)).join(self.bar))
            })
        });
        let (before, after) = self.around;
        lines
            .zip(1..)
            .map(|(line, number)| format!("{}{line}{after}\n", before.replace('N', &number.to_string())))
            .collect()
    }
}

fn file(rng: &mut Rng, rules: &Rules) -> String {
    let plain = Spelling {
        names: pick(rng, &NAMES),
        terminal: pick::<fn(&str) -> String>(
            rng,
            &[|text| text.into(), |text| format!("'{text}'"), |text| format!("“{text}”")],
        ),
        empty: pick(rng, &["ε", "λ", "eps", "epsilon", "<empty>", "%empty", "\\L", "''", "#", "", "e", "@"]),
        arrow: pick(rng, &[" -> ", "->", " → ", " ::= ", " := ", " = ", " : ", ": ", " --> ", " => "]),
        bar: pick(rng, &[" | ", " | ", "\n    | ", " |\n    "]),
        around: (
            pick(rng, &["", "", "", "N. ", "[N] ", "# "]),
            pick(rng, &["", "", "", " ;", " .", "\n", " // one more rule"]),
        ),
        repeats: rng.u8(..4) == 0,
    };
    let bare = ("", "");
    match rng.u8(..9) {
        0 => format!("# Lab\n\nThe rules:\n\n```\n{}```\n\nSee above.", plain.write(rules)),
        1 => format!("```ebnf\n{}```", plain.write(rules)),
        2 => {
            let terminal = pick::<fn(&str) -> String>(rng, &[|text| text.into(), |text| format!("\\texttt{{{text}}}")]);
            let (arrow, bar) =
                (pick(rng, &[" &\\to ", " & \\rightarrow & ", " &::= "]), pick(rng, &[" \\mid ", " \\\\ &\\mid "]));
            let rows = Spelling {
                terminal,
                empty: "\\varepsilon",
                arrow,
                bar,
                around: ("", " \\\\"),
                names: pick(rng, &NAMES[..2]),
                ..plain
            };
            format!("\\begin{{align*}}\n{}\\end{{align*}}", rows.write(rules))
        }
        3 => {
            let terminal: fn(&str) -> String = |text| format!("'{text}'");
            let around = ("", pick(rng, &[" { f('}'); }\n;", ""]));
            let yacc = Spelling { terminal, empty: "/* empty */", arrow: "\n: ", around, names: NAMES[2], ..plain };
            format!("%union {{ int n; }}\n%%\n{}%%\nint x;", yacc.write(rules))
        }
        4 => Spelling { arrow: " ", around: bare, repeats: true, ..plain }.write(rules),
        _ => {
            pick(rng, &["", "// A grammar\n", "/* A\n grammar */\n", "(* A grammar *)\n\n"]).to_string()
                + &plain.write(rules)
        }
    }
}

fn as_read(loaded: &Loaded) -> Option<Rules> {
    let grammar = &loaded.compiled.grammar;
    let part = |item: &ll1_syntax::model::Item| match item.expr {
        Expr::Symbol(Symbol::Rule(rule)) => Some(Part::Rule(rule.0 as usize)),
        Expr::Symbol(Symbol::Token(token)) => {
            TERMINALS.into_iter().find(|text| *text == grammar.tokens[token].name).map(Part::Terminal)
        }
        _ => None,
    };
    let alternatives = grammar.alternatives();
    alternatives
        .iter()
        .map(|ids| ids.iter().map(|&id| grammar.productions[id].body.items.iter().map(part).collect()).collect())
        .collect()
}

#[test]
fn nothing_is_misread_in_silence() {
    const FILES: u64 = 2_000;
    let (mut exact, mut misread) = (0, Vec::new());
    for seed in 0..FILES {
        let mut rng = Rng::with_seed(seed);
        let rules = rules(&mut rng);
        let text = file(&mut rng, &rules);
        let Ok(loaded) = Loaded::alone("g", text.as_bytes(), &Settings::default(), Host::Nobody) else { continue };
        if as_read(&loaded) == Some(rules) {
            exact += 1;
        } else if loaded.diagnostics.iter().all(|diagnostic| diagnostic.code.is_verdict()) {
            misread.push(text);
        }
    }
    misread.sort_by_key(String::len);
    assert!(
        misread.is_empty(),
        "{} files, such as\n{}",
        misread.len(),
        misread[..misread.len().min(10)].join("\n-----\n")
    );
    assert!(exact > FILES * 4 / 5, "{exact}");
}
