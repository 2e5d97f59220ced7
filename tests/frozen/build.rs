//! Uses the API for build scripts.

fn main() -> Result<(), ll1_codegen::Error> {
    let refused: ll1_codegen::Error = ll1_codegen::compile("grammars/expr.txt").unwrap_err();
    let source: &dyn std::error::Error = &refused;
    assert!(refused == refused.clone() && format!("{source} {refused:?}").contains("LL003"));
    ll1_codegen::compile(std::path::Path::new("grammars/everything.ll1"))?;
    ll1_codegen::compile(String::from("grammars/ebnf.txt"))
}
