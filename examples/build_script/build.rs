//! Generates the parser.

fn main() -> Result<(), ll1_codegen::Error> {
    ll1_codegen::compile("src/duration.ll1")
}
