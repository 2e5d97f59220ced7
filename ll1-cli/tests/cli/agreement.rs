//! The binary against both generated back ends.

use crate::json_value::{Cow, Value, unquote};
use crate::{Sandbox, project_file};
use ll1::Recovery;
use serde_json::json;

macro_rules! agrees {
    ($name:ident, $grammar:literal, $program:literal, $recover:ident) => {
        mod $name {
            use super::*;
            ll1::ll1_grammar! { grammar descent from $grammar; }
            ll1::ll1_grammar! { grammar table from $grammar; option backend = table; }

            #[test]
            fn same_tokens_tree_and_errors() {
                check(&$grammar["../".len()..], $program, descent::tokens, [descent::$recover, table::$recover]);
            }
        }
    };
}
agrees!(json_text, "../examples/grammars/json.ll1", "tests/programs/library.json", recover_value);
agrees!(pl0, "../examples/grammars/pl0.ll1", "tests/programs/collatz.pl0", recover_program);
agrees!(alcol, "../examples/grammars/alcol.ll1", "tests/programs/powers.co", recover_program);

fn check(
    grammar: &str,
    program: &str,
    tokens: fn(&str) -> ll1::Tokens<'_>,
    backends: [fn(&str, Recovery) -> ll1::Parse<'_>; 2],
) {
    let (sandbox, mut rng) = (Sandbox::new(project_file(grammar)), fastrand::Rng::with_seed(4));
    let noise = [
        "", "\"", "\\", "é", "→", "\u{2003}", "\u{212a}", "\r", "(*", "{", "CO", " co ", ":", "1.", "-", "tru", ")",
        ";",
    ];
    for round in 0..20 {
        let mut input = project_file(program);
        for _ in 0..round / 2 {
            let places: Vec<usize> = input.char_indices().map(|(at, _)| at).collect();
            let at = rng.usize(..places.len() - 1);
            input.replace_range(places[at]..places[at + 1], noise[rng.usize(..noise.len())]);
        }
        let listed: Vec<_> = tokens(&input).flatten().map(|token| json!({"token": token.name(), "text": token.text(), "line": token.line(), "column": token.column()})).collect();
        assert_eq!(sandbox.pipe("lex g - --format json", &input).json()["tokens"], json!(listed), "{input}");
        let (flag, recovery) = [("repair", Recovery::Repair), ("panic", Recovery::Panic)][round % 2];
        let run = sandbox.pipe(&format!("parse g - --recovery {flag}"), &input);
        for parse in backends.map(|recover| recover(&input, recovery)) {
            let errors: String = parse.errors().iter().map(|error| error.render("<stdin>", &input) + "\n").collect();
            assert_eq!((&run.out, &run.err), (&parse.tree().indented().to_string(), &errors));
        }
    }
}
