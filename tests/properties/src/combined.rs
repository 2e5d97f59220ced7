//! Random small languages in which features meet, and programs in them whose tokens and operations are known.

use fastrand::Rng;
use std::ops::Range;

const OPERATORS: [&str; 4] = ["+", "-", "*", "^"];
const NAMES: [&str; 3] = ["a", "b", "iffy"];

/// How an operation is written in the grammar.
#[derive(Clone, Copy, Debug)]
enum Written {
    InPlace,
    AsRule,
    WithParameter,
    ThroughTwoRules,
}

/// A language of statements, with some of the features.
#[derive(Clone, Debug)]
pub struct Language {
    /// The operators, loosest first, each with whether it groups to the right.
    levels: Vec<(&'static str, bool, Written)>,
    indentation: bool,
    soft: bool,
    interpolation: bool,
    rest_of_line: bool,
    end: bool,
}

/// A valid text.
#[derive(Default)]
pub struct Program {
    /// The text.
    pub text: String,
    /// The bytes of its tokens, apart from those for the layout and the end.
    pub tokens: Vec<Range<usize>>,
    /// The bytes of its operations.
    pub operations: Vec<Range<usize>>,
}

impl Language {
    /// The language for a seed. Any 32 seeds in a row have every combination of features.
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut operators = OPERATORS;
        rng.shuffle(&mut operators);
        let ways = [Written::InPlace, Written::AsRule, Written::WithParameter, Written::ThroughTwoRules];
        let has = |bit: u32| seed >> bit & 1 == 1;
        Self {
            levels: operators.map(|operator| (operator, rng.bool(), ways[rng.usize(..ways.len())])).into(),
            indentation: has(0),
            soft: has(1),
            interpolation: has(2),
            rest_of_line: has(3),
            end: has(4),
        }
    }

    /// Its grammar, whose entry point is `file`.
    pub fn text(&self) -> String {
        let pick = |feature: bool, with: &'static str, without: &'static str| if feature { with } else { without };
        let layout = pick(self.indentation, r#"indentation NL IN DE except "(" ")";"#, r#"skip regex r"\s+";"#);
        let soft = pick(self.soft, r#"#[soft("let")]"#, "");
        let stop = pick(self.indentation, "NL", r#"(";" | EOF)"#);
        let stop = if self.end || self.indentation { stop } else { r#"";""# };
        let block = pick(self.indentation, r#"":" NL IN stmt+ DE"#, r#""{" stmt* "}""#);
        let end = pick(self.end, "EOF?", "");
        let rest = pick(self.rest_of_line && self.indentation, r#"| "doc" NL IN (REST NL)+ DE"#, "");
        let rest_here = pick(self.rest_of_line, r#"| "!" REST"#, "| \"!\" NAME");
        let rest_stop = pick(self.indentation, "NL", "");
        let string = pick(self.interpolation, r#"| "'" (CHARS | "$" list<e>)* "'""#, "");

        let mut levels = Vec::new();
        let mut operations = String::new();
        let mut rules = String::new();
        for (index, &(operator, right, written)) in self.levels.iter().enumerate() {
            levels.push(format!("{} {operator:?}", pick(right, "right", "left")));
            operations += &match written {
                Written::InPlace => format!("e {operator:?} e | "),
                Written::AsRule => format!("op{index} | "),
                Written::WithParameter => format!("binary<{operator:?}> | "),
                Written::ThroughTwoRules => format!("outer{index} | "),
            };
            rules += &format!("outer{index} = op{index}; op{index} = e {operator:?} e;\n");
        }
        let levels = levels.join("; ");
        format!(
            r##"option rewrite; option greedy; {layout} skip line "#";
            {soft} token NAME = regex "[a-z]+";
            #[contextual] token CHARS = regex "[^'$]+";
            #[contextual] token REST = regex r"[^\r\n]+";
            token EOF = end;
            pub file = stmt* {end};
            stmt = "let" NAME "=" e {stop} | NAME "=" e {stop} | "if" e {block} {rest_here} {rest_stop} {rest};
            list<X> = "(" X ++ "," ")";
            #[precedence({levels})]
            e = {operations} NAME | list<e> {string};
            binary<O> = e O e;
            {rules}"##
        )
    }

    /// A random valid program.
    pub fn program(&self, rng: &mut Rng) -> Program {
        let mut writer = Writer { language: self, rng, program: Program::default() };
        writer.block(0);
        let mut program = writer.program;
        program.operations.sort_by_key(|span| (span.start, span.end));
        program
    }
}

struct Writer<'a> {
    language: &'a Language,
    rng: &'a mut Rng,
    program: Program,
}

impl Writer<'_> {
    fn token(&mut self, text: &str) {
        let start = self.program.text.len();
        self.program.text += text;
        self.program.tokens.push(start..start + text.len());
    }

    fn spaced(&mut self, text: &str) {
        self.program.text += " ";
        self.token(text);
    }

    fn name(&mut self) -> &'static str {
        if self.language.soft && self.rng.u8(..3) == 0 { "let" } else { NAMES[self.rng.usize(..NAMES.len())] }
    }

    /// Starts a line, perhaps after some that do not count.
    fn line(&mut self, depth: usize) {
        while self.rng.u8(..4) == 0 {
            self.program.text += &" ".repeat(self.rng.usize(..7));
            self.program.text += ["\n", "# it's $5\n", "\r\n"][self.rng.usize(..3)];
        }
        self.program.text += &"  ".repeat(depth);
    }

    fn block(&mut self, depth: usize) {
        for _ in 0..self.rng.usize(1..4) {
            self.line(depth);
            self.statement(depth);
        }
        self.line(0);
    }

    fn statement(&mut self, depth: usize) {
        let Language { indentation, rest_of_line, .. } = *self.language;
        match self.rng.u8(..6) {
            0 | 1 if depth < 3 => {
                self.token("if");
                self.expression(2);
                self.spaced(if indentation { ":" } else { "{" });
                self.program.text += "\n";
                self.block(depth + 1);
                if indentation {
                    return;
                }
                self.token("}");
            }
            2 if rest_of_line && indentation => {
                self.token("doc");
                for _ in 0..self.rng.usize(1..4) {
                    self.program.text += "\n";
                    self.line(depth + 1);
                    self.token("it's (free # text");
                }
            }
            3 if rest_of_line => {
                self.token("!");
                self.token(" if ( # '");
            }
            kind => {
                if kind == 4 {
                    self.token("let");
                    self.program.text += " ";
                }
                let name = self.name();
                self.token(name);
                self.spaced("=");
                self.expression(2);
                if !indentation {
                    self.token(";");
                }
            }
        }
        self.program.text += "\n";
    }

    fn expression(&mut self, depth: usize) {
        let mut operands = vec![self.operand(depth)];
        let mut levels = Vec::new();
        for _ in 0..self.rng.usize(..5) {
            let level = self.rng.usize(..self.language.levels.len());
            self.spaced(self.language.levels[level].0);
            levels.push(level);
            operands.push(self.operand(depth));
        }
        self.group(&operands, &levels);
    }

    /// Notes the operations among `operands`: the loosest operator is the outermost.
    fn group(&mut self, operands: &[Range<usize>], levels: &[usize]) {
        let Some(&loosest) = levels.iter().min() else { return };
        let mut places = (0..levels.len()).filter(|&at| levels[at] == loosest);
        let Some(at) = (if self.language.levels[loosest].1 { places.next() } else { places.next_back() }) else {
            return;
        };
        self.program.operations.push(operands[0].start..operands[levels.len()].end);
        self.group(&operands[..=at], &levels[..at]);
        self.group(&operands[at + 1..], &levels[at + 1..]);
    }

    fn operand(&mut self, depth: usize) -> Range<usize> {
        self.program.text += " ";
        let start = self.program.text.len();
        match self.rng.u8(..8) {
            0 if depth > 0 => self.list(depth),
            1 if depth > 0 && self.language.interpolation => {
                self.token("'");
                self.token(" # (text ");
                if self.rng.bool() {
                    self.token("$");
                    self.list(depth);
                }
                self.token("'");
            }
            _ => {
                let name = self.name();
                self.token(name);
            }
        }
        start..self.program.text.len()
    }

    fn list(&mut self, depth: usize) {
        self.token("(");
        self.expression(depth - 1);
        if self.rng.bool() {
            self.token(",");
            self.program.text += "\n";
            self.expression(depth - 1);
        }
        self.token(")");
    }
}
