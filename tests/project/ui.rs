//! Every compile error, word for word. `tests/macro/fixes.rs` applies the fixes that they suggest.

#[test]
#[ignore = "needs cargo"]
fn compile_errors() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
