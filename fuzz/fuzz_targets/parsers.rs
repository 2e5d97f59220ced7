//! Generated parsers with recovery: both back ends must agree, and the scanner must agree with logos.

#![no_main]

#[path = "../../examples/common/json_value.rs"]
mod json_value;

use json_value::{Cow, Value, unquote};
use ll1::{Logos, Recovery};

macro_rules! language {
    ($check:ident, $descent:ident, $table:ident, $path:literal, $parse:ident, $recover:ident) => {
        ll1::ll1_grammar! { grammar $descent from $path; option max_depth = 40; }
        ll1::ll1_grammar! { grammar $table from $path; option max_depth = 40; option backend = table; }

        fn $check(input: &str) {
            let result = $descent::$parse(input);
            assert_eq!(result, $table::$parse(input));
            for recovery in [Recovery::Repair, Recovery::Panic] {
                let parse = $descent::$recover(input, recovery);
                assert!(parse == $table::$recover(input, recovery));
                assert_eq!(parse.errors().first(), result.as_ref().err());
                ll1_fuzz::check_tree(&parse, input);
            }
            let by_logos = $descent::Token::lexer(input)
                .spanned()
                .map_while(|(token, span)| Some((token.ok(), span)).filter(|found| found.0.is_some()));
            assert!(
                $descent::tokens(input).map_while(Result::ok).map(|token| (token.kind(), token.span())).eq(by_logos)
            );
        }
    };
}
language!(check_json, json, json_table, "../examples/grammars/json.ll1", parse_value, recover_value);
language!(check_pl0, pl0, pl0_table, "../examples/grammars/pl0.ll1", parse_program, recover_program);
language!(check_alcol, alcol, alcol_table, "../examples/grammars/alcol.ll1", parse_program, recover_program);

libfuzzer_sys::fuzz_target!(|input: &str| {
    check_json(input);
    check_pl0(input);
    check_alcol(input);
});
