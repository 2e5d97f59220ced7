//! Blocks, contextual tokens, soft keywords, indentation, guards, generated types, a lexer of the user's, partial values
//! and what tools ask, on both back ends.

#![no_main]

use ll1::Recovery;

macro_rules! language {
    ($descent:ident, $table:ident, $path:literal) => {
        ll1::ll1_grammar! { grammar $descent from $path; option max_depth = 40; }
        ll1::ll1_grammar! { grammar $table from $path; option max_depth = 40; option backend = table; }
    };
}
language!(lua, lua_table, "../examples/grammars/lua.ll1");
language!(toml, toml_table, "../examples/grammars/toml.ll1");
language!(graphql, graphql_table, "../examples/grammars/graphql.ll1");
language!(lines, lines_table, "grammars/lines.ll1");

ll1::ll1_grammar! {
    grammar own;
    option lexer = external;
    token WORD;
    pub all = WORD | "(" all ** "," ")";
}

/// Each back end has generated types of its own, so their values are compared as text.
fn assert_alike(descent: &dyn std::fmt::Debug, table: &dyn std::fmt::Debug) {
    assert_eq!(format!("{descent:?}"), format!("{table:?}"));
}

macro_rules! check {
    ($descent:ident, $table:ident, $parse:ident, $recover:ident $(+ $partial:ident)?, $input:ident) => {{
        let result = $descent::$parse($input);
        assert_alike(&result, &$table::$parse($input));
        for recovery in [Recovery::Repair, Recovery::Panic] {
            let parse = $descent::$recover($input, recovery);
            assert!(parse == $table::$recover($input, recovery));
            assert!(parse.errors().is_empty() || result.is_err());
            ll1_fuzz::check_tree(&parse, $input);
        }
        $(
            let (value, errors) = $descent::$partial($input);
            assert_eq!(errors.is_empty(), result.is_ok());
            assert!(result.is_err() || value == result.ok());
            assert_alike(&(value, errors), &$table::$partial($input));
        )?
    }};
}

/// Each byte is a token, and says how its span lies. Some spans are impossible.
fn check_own(input: &str) {
    let kinds = [Ok(own::Token::LParen), Ok(own::Token::RParen), Ok(own::Token::Comma), Ok(own::Token::Word), Err(())];
    let tokens = || {
        input.bytes().enumerate().map(|(at, byte)| {
            let length = [0, 2].get(usize::from(byte / 5)).unwrap_or(&1);
            (kinds[usize::from(byte % 5)], at..at + length)
        })
    };
    for recovery in [Recovery::Repair, Recovery::Panic] {
        let parse = own::recover_all(input, tokens(), recovery);
        assert_eq!(parse.errors().first(), own::parse_all(input, tokens()).err().as_ref());
        ll1_fuzz::check_tree(&parse, input);
    }
}

/// Any offset is an answer or a refusal.
fn check_tools(input: &str) {
    let offset = input.bytes().map(usize::from).sum::<usize>() % (input.len() + 2);
    assert_eq!(lua::complete_chunk(input, offset).is_some(), input.is_char_boundary(offset));
    assert_eq!(lines::complete_all(input, offset).is_some(), input.is_char_boundary(offset));
    let end = |result: Result<(_, usize), _>| result.ok().map(|(_, end)| end);
    assert_eq!(end(lines::prefix_all(input, offset)), end(lines_table::prefix_all(input, offset)));
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some((language, input)) = text.split_at_checked(1) else { return };
    match language {
        "l" => check!(lua, lua_table, parse_chunk, recover_chunk + partial_chunk, input),
        "t" => check!(toml, toml_table, parse_document, recover_document, input),
        "g" => check!(graphql, graphql_table, parse_document, recover_document, input),
        "c" => check_tools(input),
        "o" => check_own(input),
        _ => check!(lines, lines_table, parse_all, recover_all + partial_all, input),
    }
});
