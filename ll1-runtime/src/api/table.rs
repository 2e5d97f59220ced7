//! The sets and the LL(1) table of a generated parser, by name.

use crate::encoded::{NONE, Tables};
use core::fmt;

/// The LL(1) table of the grammar that runs: groups, repetitions and rewriting add helper rules to it.
#[derive(Clone, Copy)]
pub struct Table<'a>(&'a Tables);

/// The public view of `tables`.
pub fn table(tables: &Tables) -> Table<'_> {
    Table(tables)
}

impl<'a> Table<'a> {
    /// The names of the tokens, with `$` for the end of input last.
    pub fn tokens(self) -> impl Iterator<Item = &'a str> {
        self.0.kinds().map(|kind| self.0.token_name(kind))
    }

    /// One row per rule.
    pub fn rows(self) -> impl Iterator<Item = Row<'a>> {
        (0..self.0.nonterminals.len() as u32).map(|index| Row { tables: self.0, index })
    }

    /// The row of the rule called `name`.
    pub fn row(self, name: &str) -> Option<Row<'a>> {
        self.rows().find(|row| row.name() == name)
    }

    /// The productions in the order of their numbers.
    pub fn productions(self) -> impl Iterator<Item = Production<'a>> {
        (0..self.0.bodies.len()).map(|index| Production { tables: self.0, index })
    }
}

/// A rule's sets and table cells.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    tables: &'a Tables,
    index: u32,
}

impl<'a> Row<'a> {
    /// The rule's name.
    pub fn name(self) -> &'a str {
        &self.tables.nonterminals[self.index as usize].name
    }

    /// Whether it derives the empty string.
    pub fn is_nullable(self) -> bool {
        self.tables.nonterminals[self.index as usize].nullable
    }

    /// The tokens that can begin it.
    pub fn first(self) -> impl Iterator<Item = &'a str> {
        self.members(Tables::in_first)
    }

    /// The tokens that can follow it.
    pub fn follow(self) -> impl Iterator<Item = &'a str> {
        self.members(Tables::in_follow)
    }

    fn members(self, contains: fn(&Tables, u32, u32) -> bool) -> impl Iterator<Item = &'a str> {
        self.tables
            .kinds()
            .filter(move |&kind| contains(self.tables, self.index, kind))
            .map(|kind| self.tables.token_name(kind))
    }

    /// The production chosen when the token called `token` comes next. Where guards decide, it is the first that they
    /// can choose.
    pub fn cell(self, token: &str) -> Option<Production<'a>> {
        let kind = self.tables.kinds().find(|&kind| self.tables.token_name(kind) == token)?;
        let mut body = self.tables.cell(self.index, kind);
        while let Some(test) = self.tables.guards.test(body) {
            body = test.then;
        }
        (body != NONE).then(|| Production::at(self.tables, body))
    }
}

/// A production of the grammar that runs. It displays as `E -> T E'`.
#[derive(Clone, Copy)]
pub struct Production<'a> {
    tables: &'a Tables,
    index: usize,
}

impl<'a> Production<'a> {
    pub(crate) fn at(tables: &'a Tables, body: u32) -> Self {
        Self { tables, index: tables.bodies.partition_point(|&(_, address)| address < body) }
    }

    /// Its number, from 1. Written productions keep theirs unless rewriting or precedence changed the grammar.
    pub fn number(self) -> usize {
        self.index + 1
    }

    /// The rule that it belongs to.
    pub fn head(self) -> &'a str {
        &self.tables.nonterminals[self.tables.bodies[self.index].0 as usize].name
    }

    /// The names of its symbols.
    pub fn body(self) -> impl Iterator<Item = &'a str> {
        self.tables.program.body(self.tables.bodies[self.index].1).iter().filter_map(|&op| self.tables.symbol_name(op))
    }
}

impl fmt::Display for Production<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ->", self.head())?;
        self.body().try_for_each(|symbol| write!(f, " {symbol}"))?;
        if self.body().next().is_none() { f.write_str(" ε") } else { Ok(()) }
    }
}

impl fmt::Debug for Production<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}. {self}", self.number())
    }
}

impl fmt::Debug for Row<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Row").field(&self.name()).finish()
    }
}

impl fmt::Debug for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.productions()).finish()
    }
}
