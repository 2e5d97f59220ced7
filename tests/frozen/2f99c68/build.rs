//! Uses what the API for build scripts gained.

fn main() -> Result<(), ll1_codegen::Error> {
    ll1_codegen::compile_as("grammars/script.ll1", "built")
}
