//! The command line.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use ll1_runtime::Recovery;
use ll1_syntax::model::Notation;
use ll1_views::parse::Show;
use ll1_views::{Failure, Format, sample};
use std::path::PathBuf;

/// Shows the sets, table, trace, derivation and tree for an LL(1) grammar.
///
/// A grammar is textbook BNF or EBNF, also in Markdown or LaTeX; a yacc, JFLAP or ANTLR 4 file; or the body of
/// `ll1_grammar!`. The file name `-` is standard input.
#[derive(Parser)]
#[command(
    name = "ll1",
    version,
    after_help = "\
Examples:
  ll1 check expr.txt                    is it LL(1), and if not, why?
  ll1 table expr.txt --rewrite          the table once left recursion is removed
  echo 'id + id' | ll1 parse expr.txt - --show trace
  ll1 report expr.txt input.txt -o expr.html

Exit status: 0 fine; 1 the grammar is not LL(1), or the input has errors; 2 bad usage or an unreadable grammar."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Write to FILE, whole or not at all
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Say whether a grammar is LL(1), with its conflicts and warnings
    #[command(after_help = "Examples:
  ll1 check expr.txt
  ll1 check expr.txt --rewrite --format json")]
    Check {
        #[command(flatten)]
        grammar: GrammarArgs,
        #[arg(long, default_value = "text", value_parser = formats(&["text", "json"]), help = FORMAT)]
        format: Format,
    },
    /// Print nullable, FIRST and FOLLOW
    #[command(after_help = "Examples:
  ll1 sets expr.txt --format markdown
  ll1 sets expr.txt --predict
  ll1 sets expr.txt --why 'FOLLOW:E:)'")]
    Sets {
        #[command(flatten)]
        grammar: GrammarArgs,
        /// Explain one member: FIRST:RULE:TOKEN, FOLLOW:RULE:TOKEN or NULLABLE:RULE
        #[arg(long, value_name = "FACT", conflicts_with = "format")]
        why: Option<String>,
        /// Print each production with FIRST of its body and the tokens that select it
        #[arg(long, conflicts_with = "why")]
        predict: bool,
        #[arg(long, default_value = "text", value_parser = formats(TABULAR), help = FORMAT)]
        format: Format,
    },
    /// Print the numbered productions and the table, with sync and conflicting cells
    #[command(after_help = "Examples:
  ll1 table expr.txt
  ll1 table expr.txt --rewrite --format csv -o table.csv")]
    Table {
        #[command(flatten)]
        grammar: GrammarArgs,
        #[arg(long, default_value = "text", value_parser = formats(TABULAR), help = FORMAT)]
        format: Format,
    },
    /// Print the grammar with useless rules dropped, left recursion removed and prefixes factored
    #[command(after_help = "Examples:
  ll1 rewrite expr.txt -o ll1.txt
  ll1 rewrite expr.txt --steps")]
    Rewrite {
        #[command(flatten)]
        grammar: GrammarArgs,
        /// Show the grammar after each stage
        #[arg(long)]
        steps: bool,
    },
    /// Print a grammar of any notation in the language of `ll1_grammar!`
    #[command(after_help = "Examples:
  ll1 convert handout.tex --rewrite -o lang.ll1
  ll1 convert JSON.g4

Exit status: 0 it is LL(1); 1 it is printed, but has conflicts; 2 it cannot be expressed.")]
    Convert {
        #[command(flatten)]
        grammar: GrammarArgs,
    },
    /// Search for a shortest input that only one of two grammars accepts; they need not be LL(1)
    #[command(after_help = "Example:
  ll1 compare handout.txt mine.txt

The flags apply to both grammars. Exit status: 0 no difference was found; 1 there is one.")]
    Compare {
        #[command(flatten)]
        grammar: GrammarArgs,
        /// The grammar to compare it with
        other: PathBuf,
        #[arg(long, default_value = "text", value_parser = formats(&["text", "json"]), help = FORMAT)]
        format: Format,
    },
    /// Print the tokens of an input, with class, text, line and column
    #[command(after_help = "Examples:
  ll1 lex calc.ll1 input.txt
  ll1 lex lex_rules.txt program.txt --format csv")]
    Lex {
        #[command(flatten)]
        grammar: GrammarArgs,
        /// The text to cut into tokens
        input: PathBuf,
        #[arg(long, default_value = "text", value_parser = formats(TABULAR), help = FORMAT)]
        format: Format,
    },
    /// Print the lexer's minimal automaton, as a table or a picture
    #[command(after_help = "Examples:
  ll1 automaton lex_rules.txt
  ll1 automaton calc.ll1 --format svg -o lexer.svg")]
    Automaton {
        #[command(flatten)]
        grammar: GrammarArgs,
        #[arg(long, default_value = "text", value_parser = one_of(Format::ALL), help = FORMAT)]
        format: Format,
    },
    /// Parse an input, and print its tree, rule numbers, trace or derivation
    #[command(after_help = "Examples:
  echo 'id + id' | ll1 parse expr.txt - --show trace
  ll1 parse expr.txt input.txt --format svg -o tree.svg")]
    Parse {
        #[command(flatten)]
        grammar: GrammarArgs,
        /// The text to parse
        input: PathBuf,
        /// What to print
        #[arg(long, default_value = "tree", value_parser = one_of(Show::ALL))]
        show: Show,
        /// How to go on after an error
        #[arg(long, default_value = "repair", value_parser = one_of(RECOVERIES))]
        recovery: Recovery,
        #[arg(long, default_value = "text", value_parser = one_of(Format::ALL), help = FORMAT)]
        format: Format,
    },
    /// Rewrite a grammar, parse in panic mode, and print the derivation and the verdict
    #[command(after_help = "Example:
  ll1 run lex_rules.txt parser_rules.txt program.txt")]
    Run {
        /// The lexical rules file
        lex_rules: PathBuf,
        #[command(flatten)]
        grammar: GrammarArgs,
        /// The text to parse
        input: PathBuf,
        /// How to go on after an error
        #[arg(long, default_value = "panic", value_parser = one_of(RECOVERIES))]
        recovery: Recovery,
    },
    /// Print the Rust module that the macro would emit
    #[command(after_help = "Examples:
  ll1 generate calc.ll1 --backend table -o src/calc.rs
  ll1 generate expr.txt --types")]
    Generate {
        #[command(flatten)]
        grammar: GrammarArgs,
        /// The kind of parser [default: as the grammar says, or recursive_descent]
        #[arg(long)]
        backend: Option<Backend>,
        /// Print only the types that `option ast` gives the rules
        #[arg(long, conflicts_with = "backend")]
        types: bool,
    },
    /// Print random inputs, one a line, each checked by the parser
    #[command(after_help = "Examples:
  ll1 sample expr.txt --count 5 --seed 7
  ll1 sample expr.txt --cover
  ll1 sample expr.txt --invalid")]
    Sample {
        #[command(flatten)]
        grammar: GrammarArgs,
        #[command(flatten)]
        sample: SampleArgs,
    },
    /// Write one offline HTML page: diagrams, sets with reasons, the table, and a stepper for an input
    #[command(after_help = "Example:
  ll1 report expr.txt input.txt -o expr.html")]
    Report {
        #[command(flatten)]
        grammar: GrammarArgs,
        /// A text to step through
        input: Option<PathBuf>,
        /// How to go on after an error
        #[arg(long, default_value = "repair", value_parser = one_of(RECOVERIES))]
        recovery: Recovery,
    },
    /// Serve an editor on standard input and output: for grammar files, or for the language of one
    #[command(after_help = "Examples, as the command in the editor's settings:
  ll1 lsp
  ll1 lsp --grammar /home/me/pl0.ll1")]
    Lsp {
        /// Serve the language of this grammar, and not grammar files
        #[arg(long, value_name = "FILE")]
        grammar: Option<PathBuf>,
        /// Take that grammar's tokens from this file
        #[arg(long, value_name = "FILE", requires = "grammar")]
        tokens: Option<PathBuf>,
        /// Start at this rule of it [default: the first entry point]
        #[arg(long, value_name = "RULE", requires = "grammar")]
        start: Option<String>,
        /// Remove left recursion and left-factor in every grammar
        #[arg(long)]
        rewrite: bool,
        /// Give FIRST/FOLLOW conflicts to the side that takes the token
        #[arg(long)]
        greedy: bool,
        /// Some editors pass this, and it changes nothing
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Print a script that completes ll1's commands in a shell
    #[command(after_help = "Example:
  source <(ll1 completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args, Clone, Default)]
pub struct GrammarArgs {
    /// The grammar file
    pub grammar: PathBuf,
    /// Remove left recursion and left-factor
    #[arg(long)]
    pub rewrite: bool,
    /// Give FIRST/FOLLOW conflicts to the side that takes the token
    #[arg(long)]
    pub greedy: bool,
    /// Take the tokens from a lexical rules file, or from `token` and `skip` lines
    #[arg(long, value_name = "FILE")]
    pub tokens: Option<PathBuf>,
    /// Start at this rule [default: the first entry point]
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
    /// The grammar's word for the empty string
    #[arg(long, value_name = "WORD")]
    pub epsilon: Option<String>,
    /// The grammar's notation [default: found from its text]
    #[arg(long, value_name = "NAME", value_parser = one_of(Notation::ALL))]
    pub notation: Option<Notation>,
    /// Make this rule of characters a token; give it once for each [default: found from the rules]
    #[arg(long, value_name = "RULE")]
    pub lexical: Vec<String>,
    /// Which grammar to read from a textbook file that has several [default: 1]
    #[arg(long, value_name = "NUMBER")]
    pub pick: Option<usize>,
    /// The encoding of the files, such as gbk or windows-1253 [default: found from their bytes]
    #[arg(long, value_name = "NAME", value_parser = crate::encoding::named)]
    pub encoding: Option<&'static encoding_rs::Encoding>,
    /// Whether the command needs `option ast`.
    #[arg(skip)]
    pub ast: bool,
}

impl GrammarArgs {
    /// The name of the grammar's file, without its directory and extension.
    pub fn stem(&self) -> String {
        self.grammar.file_stem().unwrap_or_default().to_string_lossy().into()
    }
}

#[derive(Args)]
pub struct SampleArgs {
    /// How many inputs to print
    #[arg(long, default_value_t = 10)]
    pub count: usize,
    /// The same seed gives the same inputs
    #[arg(long, default_value_t = 0)]
    pub seed: u64,
    /// The most tokens in an input, unless the grammar has none so short
    #[arg(long, default_value_t = 40, value_parser = clap::value_parser!(u64).range(1..=sample::MOST_TOKENS))]
    pub size: u64,
    /// Print a small set that uses every production
    #[arg(long, conflicts_with_all = ["count", "invalid"])]
    pub cover: bool,
    /// Print near misses, each after the position of its error and a tab
    #[arg(long)]
    pub invalid: bool,
    #[arg(long, default_value = "text", value_parser = formats(&["text", "json"]), help = FORMAT)]
    pub format: Format,
}

const FORMAT: &str = "The form of the output";
const TABULAR: &[&str] = &["text", "json", "csv", "markdown", "latex"];
const RECOVERIES: [(&str, Recovery); 2] = [("repair", Recovery::Repair), ("panic", Recovery::Panic)];

#[derive(Clone, Copy, ValueEnum)]
pub enum Backend {
    #[value(name = "recursive_descent", alias = "recursive-descent")]
    RecursiveDescent,
    Table,
}

/// Fails if a parse cannot be shown so.
pub fn check_format(show: Show, format: Format) -> Result<(), Failure> {
    let fitting = match show {
        Show::Tree => &["text", "json", "latex", "dot", "svg"],
        Show::Trace => TABULAR,
        Show::Rules | Show::Derivation => &["text", "json"],
    };
    let (show, format) = (format!("{show:?}").to_lowercase(), format!("{format:?}").to_lowercase());
    let message =
        || Failure::Message(format!("`--show {show}` has no {format} form; use one of {}", fitting.join(", ")));
    fitting.contains(&format.as_str()).then_some(()).ok_or_else(message)
}

/// Takes one of these names for its value.
fn one_of<T: Copy + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    let choices: Vec<_> = choices.into_iter().collect();
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0))
        .try_map(move |name| choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or(name))
}

fn formats(names: &'static [&'static str]) -> impl TypedValueParser<Value = Format> {
    one_of(Format::ALL.into_iter().filter(|format| names.contains(&format.0)))
}
