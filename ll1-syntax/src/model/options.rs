//! What `option` lines and flags say.

use crate::source::Loc;
use proc_macro2::TokenStream;

/// A way of writing grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// The body of `ll1_grammar!`.
    Ll1,
    /// Textbook BNF: brackets are terminals.
    Bnf,
    /// EBNF: brackets group, repeat and make optional.
    Ebnf,
    /// Textbook BNF in which a word is always one symbol.
    Words,
    /// Textbook BNF in which each letter is a symbol.
    Letters,
    /// A lexical rules file.
    Lex,
}

impl Notation {
    /// Every notation with its name.
    pub const ALL: [(&str, Self); 6] = [
        ("ll1", Self::Ll1),
        ("bnf", Self::Bnf),
        ("ebnf", Self::Ebnf),
        ("words", Self::Words),
        ("letters", Self::Letters),
        ("lex", Self::Lex),
    ];
}

/// The kind of parser to generate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Backend {
    /// One function per rule.
    #[default]
    RecursiveDescent,
    /// A static table and the driver.
    Table,
}

/// How generated types hold the texts of tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Texts {
    /// As `&'input str`.
    Borrowed,
    /// As `String`.
    Owned,
}

/// The `option` lines.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// `option backend`.
    pub backend: Option<Backend>,
    /// `option ast`.
    pub ast: Option<Texts>,
    /// `option derive`: the path of each trait, with its place.
    pub derive: Vec<(TokenStream, Loc)>,
    /// `option rewrite`.
    pub rewrite: bool,
    /// `option greedy`: every rule is `#[greedy]`.
    pub greedy: bool,
    /// `option ordered`: an ambiguity that rewriting uncovers goes to the earlier alternative.
    pub ordered: bool,
    /// `option collapse`: every rule is `#[collapse]`.
    pub collapse: bool,
    /// `option ignore_case`.
    pub ignore_case: bool,
    /// `option lexer = external`.
    pub external: bool,
    /// `option lexer_error`: the type of that lexer's errors, which give the messages.
    pub lexer_error: Option<TokenStream>,
    /// `option max_depth`.
    pub max_depth: Option<u32>,
    /// `option state`.
    pub state: Option<TokenStream>,
    /// `option error`.
    pub error: Option<TokenStream>,
    /// The parameters of the `grammar` line in their angle brackets, and its `where` clause.
    pub generics: Option<(TokenStream, TokenStream)>,
    /// `option crate`: the path of `ll1`.
    pub krate: Option<TokenStream>,
    /// `option epsilon`, for a file read with `from`.
    pub epsilon: Option<String>,
    /// `option notation`, for a file read with `from`.
    pub notation: Option<Notation>,
}

impl Options {
    /// The limit on depth.
    pub fn depth(&self) -> u32 {
        self.max_depth.unwrap_or(crate::limits::DEFAULT_DEPTH)
    }

    /// Adds what `other` says and these do not.
    pub fn merge(&mut self, other: Self) {
        self.backend = self.backend.or(other.backend);
        self.ast = self.ast.or(other.ast);
        self.derive.extend(other.derive);
        self.rewrite |= other.rewrite;
        self.greedy |= other.greedy;
        self.ordered |= other.ordered;
        self.collapse |= other.collapse;
        self.ignore_case |= other.ignore_case;
        self.external |= other.external;
        self.lexer_error = self.lexer_error.take().or(other.lexer_error);
        self.max_depth = self.max_depth.or(other.max_depth);
        self.state = self.state.take().or(other.state);
        self.error = self.error.take().or(other.error);
        self.generics = self.generics.take().or(other.generics);
        self.krate = self.krate.take().or(other.krate);
    }
}
