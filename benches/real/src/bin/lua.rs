//! The Lua files under `/usr/share`, as they are and with one slip each.

#[path = "../../../../examples/common/lua_ast.rs"]
mod lua_ast;

use lua_ast::{Block, Exp, Field, Function, FunctionName, Stat};
use real::{files, is_valid, race};
use std::hint::black_box;

ll1::ll1_grammar! { grammar lua from "../../examples/grammars/lua.ll1"; }

struct Slip<'a> {
    clean: &'a str,
    broken: String,
}

impl AsRef<str> for Slip<'_> {
    fn as_ref(&self) -> &str {
        self.clean
    }
}

/// The text with one token left out or doubled, so that it is not valid.
fn slip<'a>(clean: &'a str, random: &mut fastrand::Rng) -> Option<Slip<'a>> {
    let tokens = Vec::from_iter(lua::tokens(clean).flatten().map(|token| token.span()));
    let mut tries = (0..20).filter_map(|_| {
        let (span, mut broken) = (random.choice(&tokens)?.clone(), clean.to_string());
        let text = if random.bool() { " ".into() } else { format!("{0} {0}", &clean[span.clone()]) };
        broken.replace_range(span, &text);
        Some(Slip { clean, broken })
    });
    tries.find(|slip| !is_valid(lua::tree_chunk(&slip.broken)))
}

fn main() {
    let files = files("/usr/share".as_ref(), "lua");
    let mut sitter = tree_sitter::Parser::new();
    sitter.set_language(&tree_sitter_lua::LANGUAGE.into()).unwrap();
    let sitter = |text: &String| black_box(sitter.parse(text, None)).is_some_and(|tree| !tree.root_node().has_error());
    race("Lua: tree ÷ tree-sitter", &files, |text| is_valid(lua::tree_chunk(text)), sitter);
    let typed = |text: &String| black_box(lua::parse_chunk(text)).is_ok();
    race("Lua: typed AST ÷ full_moon", &files, typed, |text| black_box(full_moon::parse(text)).is_ok());

    let mut random = fastrand::Rng::with_seed(0);
    let slips = Vec::from_iter(files.iter().filter_map(|text| slip(text, &mut random)));
    let broken = |slip: &Slip<'_>| !is_valid(lua::tree_chunk(&slip.broken));
    race("Lua: tree with one slip a file ÷ the clean tree", &slips, broken, |slip| {
        is_valid(lua::tree_chunk(slip.clean))
    });
}
