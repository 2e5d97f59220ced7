//! The Lua files under `/usr/share`, as they are and with one slip each.

mod written;

use real::{files, is_valid, race};
use std::hint::black_box;

ll1::ll1_grammar! { grammar lua from "../../examples/grammars/lua.ll1"; }

struct Slip<'a> {
    clean: &'a str,
    broken: String,
}

type Spoil = for<'a> fn(&'a str, &mut fastrand::Rng) -> Option<Slip<'a>>;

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

/// The text with a statement of one line cut short, so that it is not valid.
fn cut<'a>(clean: &'a str, random: &mut fastrand::Rng) -> Option<Slip<'a>> {
    let parse = lua::tree_chunk(clean);
    let fills_a_line = |node: &ll1::Node<'_>| !node.text().contains('\n') && clean[node.span().end..].starts_with('\n');
    let statements = parse.tree().root().descendants().filter(|node| node.name() == "stat");
    let statements = Vec::from_iter(statements.filter(fills_a_line));
    let mut tries = (0..20).filter_map(|_| {
        let statement = random.choice(&statements)?;
        let end = random.choice(Vec::from_iter(statement.leaves()))?.span().end;
        Some(Slip { clean, broken: [&clean[..end], &clean[statement.span().end..]].concat() })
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
    race("Lua: generated AST ÷ full_moon", &files, typed, |text| black_box(full_moon::parse(text)).is_ok());

    race("Lua: generated AST ÷ written types and actions", &files, typed, |text| {
        black_box(written::lua::parse_chunk(text)).is_ok()
    });

    let mut random = fastrand::Rng::with_seed(0);
    for (name, spoil) in [("one wrong token", slip as Spoil), ("one unfinished line", cut)] {
        let slips = Vec::from_iter(files.iter().filter_map(|text| spoil(text, &mut random)));
        let broken = |slip: &Slip<'_>| !is_valid(lua::tree_chunk(&slip.broken));
        let clean = |slip: &Slip<'_>| is_valid(lua::tree_chunk(slip.clean));
        race(&format!("Lua: tree with {name} a file ÷ the clean tree"), &slips, broken, clean);
    }
}
