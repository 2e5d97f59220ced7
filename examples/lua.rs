//! Lua 5.4 into a typed syntax tree, as much of it as errors leave: `cargo run --example lua -- FILE`.

mod common;

ll1::ll1_grammar! {
    pub grammar lua from "examples/grammars/lua.ll1";
}

const SAMPLE: &str = r#"#!/usr/bin/env lua
local function greet(name) --[==[ a long ]] comment ]==]
    return "hello, " .. name
end
print(greet [[world]], { count = 2 ^ -1 })
"#;

fn main() -> std::process::ExitCode {
    let source = common::Source::read(std::env::args().nth(1), SAMPLE);
    let (chunk, errors) = lua::partial_chunk(&source.text);
    if let Some(lua::ast::Chunk { block, .. }) = chunk {
        block.stats.iter().for_each(|stat| println!("{stat:?}"));
        block.last.iter().for_each(|last| println!("{last:?}"));
    }
    source.report(&errors)
}
