//! The worker for ll1's parsers.

use ours::{json, json_table, program, program_table};
use shared::serve;

fn main() {
    let (contender, kind, input) = shared::job();
    let shape = |parse: ll1::Parse<'_>| {
        assert_eq!(parse.errors(), []);
        (parse.tree().root().descendants().count(), parse.tree().root().leaves().count())
    };
    match (contender.as_str(), kind.as_str()) {
        ("ll1 descent", "program") => serve(|| program::parse_program(&input), Result::unwrap),
        ("ll1 table", "program") => serve(|| program_table::parse_program(&input), Result::unwrap),
        ("ll1 descent", _) => serve(|| json::parse_value(&input), Result::unwrap),
        ("ll1 table", _) => serve(|| json_table::parse_value(&input), Result::unwrap),
        ("ll1 tree, descent", _) => serve(|| json::tree_value(&input), shape),
        _ => serve(|| json_table::tree_value(&input), shape),
    }
}
