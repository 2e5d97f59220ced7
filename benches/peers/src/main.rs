//! The worker for the other parsers.

mod combinators;
mod cursor;
mod json;
mod peg;
mod program;
mod tree;

use logos::Logos;
use shared::serve;

lalrpop_util::lalrpop_mod!(json_lr);
lalrpop_util::lalrpop_mod!(program_lr);

fn triples<'a, T: Logos<'a, Source = str, Extras = (), Error = ()>>(
    input: &'a str,
) -> impl Iterator<Item = Result<(usize, T, usize), ()>> {
    T::lexer(input).spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}

fn main() {
    let (contender, kind, input) = shared::job();
    match (contender.as_str(), kind.as_str()) {
        ("hand-written", "program") => serve(|| program::parse(&input), Result::unwrap),
        ("lalrpop", "program") => {
            serve(|| program_lr::ProgramParser::new().parse(&input, triples::<program::Token>(&input)), Result::unwrap)
        }
        ("hand-written", _) => serve(|| json::parse(&input), Result::unwrap),
        ("lalrpop", _) => {
            serve(|| json_lr::ValueParser::new().parse(&input, triples::<json::Token>(&input)), Result::unwrap)
        }
        ("winnow", _) => serve(|| combinators::parse(&input), Option::unwrap),
        ("pest", _) => serve(|| peg::parse(&input), Option::unwrap),
        _ => serve(|| tree::parse(&input), tree::shape),
    }
}
