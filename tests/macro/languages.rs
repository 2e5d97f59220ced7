//! The example languages on both back ends, for other tests to use.

#[path = "../../examples/common/json_value.rs"]
pub mod json_value;

use json_value::{Cow, Value, unquote};
use ll1::{Error, Parse, Recovery, Tokens};

/// The value as text, or the first error.
type Outcome = Result<String, Error>;

pub struct Language {
    pub name: &'static str,
    /// A valid program.
    pub program: &'static str,
    pub tokens: fn(&str) -> Tokens<'_>,
    pub recover: [fn(&str, Recovery) -> Parse<'_>; 2],
    pub parse: [fn(&str) -> Outcome; 2],
}

macro_rules! language {
    ($constant:ident, $descent:ident, $table:ident, $path:literal, $program:literal, $parse:ident, $recover:ident) => {
        ll1::ll1_grammar! { pub grammar $descent from $path; }
        ll1::ll1_grammar! { pub grammar $table from $path; option backend = table; }
        pub const $constant: Language = Language {
            name: stringify!($descent),
            program: include_str!($program),
            tokens: $descent::tokens,
            recover: [$descent::$recover, $table::$recover],
            parse: [
                |input| Ok(format!("{:?}", $descent::$parse(input)?)),
                |input| Ok(format!("{:?}", $table::$parse(input)?)),
            ],
        };
    };
}
language!(JSON, json, json_table, "examples/grammars/json.ll1", "../programs/library.json", parse_value, recover_value);
language!(PL0, pl0, pl0_table, "examples/grammars/pl0.ll1", "../programs/collatz.pl0", parse_program, recover_program);
language!(
    ALCOL,
    alcol,
    alcol_table,
    "examples/grammars/alcol.ll1",
    "../programs/powers.co",
    parse_program,
    recover_program
);

language!(LUA, lua, lua_table, "examples/grammars/lua.ll1", "../programs/queue.lua", parse_chunk, recover_chunk);
language!(
    GRAPHQL,
    graphql,
    graphql_table,
    "examples/grammars/graphql.ll1",
    "../programs/shop.graphql",
    parse_document,
    recover_document
);
language!(
    TOML,
    toml,
    toml_table,
    "examples/grammars/toml.ll1",
    "../programs/garden.toml",
    parse_document,
    recover_document
);

impl Language {
    /// The result for `input`, on which both back ends and the tree must agree.
    pub fn agreed(&self, input: &str) -> Outcome {
        let [result, other] = self.parse.map(|parse| parse(input));
        assert_eq!(result, other, "{input}");
        for recovery in [Recovery::Repair, Recovery::Panic] {
            let [parse, other] = self.recover.map(|recover| recover(input, recovery));
            assert!(parse == other, "the trees differ for {input}");
            assert_eq!(parse.tree().to_string(), input);
            assert_eq!(parse.errors().first(), result.as_ref().err(), "{input}");
            assert!(parse.errors().iter().all(|error| error.render("input", input).contains('^')));
        }
        result
    }
}

#[test]
fn json_strings_are_borrowed_unless_they_have_escapes() {
    let Ok(Value::Array(items)) = json::parse_value(r#"["plain", "\ud83d\ude00\n\/é", -1.5e2]"#) else { panic!() };
    assert!(matches!(items[0], Value::String(Cow::Borrowed("plain"))));
    assert_eq!(items[1..], [Value::String("😀\n/é".into()), Value::Number(-150.0)]);
}

#[test]
fn arbitrary_text_prints_back_and_the_back_ends_agree() {
    let mut rng = fastrand::Rng::with_seed(1);
    let noise = ["\"", "\\", "é", "😀", "\r\n", "\r", "\t", "\0", "(*", "*)", "{", "CO", "co ", "@", "1.", "-", " "];
    for language in [JSON, PL0, ALCOL] {
        assert!(language.agreed(language.program).is_ok());
        let words: Vec<&str> = language.program.split_inclusive([' ', '\n']).collect();
        for _ in 0..300 {
            let (mut at, chaos) = (0, rng.u8(1..40));
            let word = |_| {
                at = if rng.u8(..) < chaos { rng.usize(1..words.len()) } else { at + 1 };
                if rng.u8(..) < chaos { noise[rng.usize(..noise.len())] } else { words[(at - 1) % words.len()] }
            };
            let input: String = (0..80).map(word).collect();
            let _ = language.agreed(&input);
        }
    }
}
