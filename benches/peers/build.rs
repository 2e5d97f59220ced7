//! Runs lalrpop and lelwel.

fn main() {
    lalrpop::Configuration::new().set_in_dir("grammars").emit_rerun_directives(true).process().unwrap();
    // lelwel writes skeleton files beside its grammar, so it gets a copy.
    let copy = format!("{}/json.llw", std::env::var("OUT_DIR").unwrap());
    std::fs::copy("grammars/json.llw", &copy).unwrap();
    println!("cargo:rerun-if-changed=grammars/json.llw");
    lelwel::build(&copy);
}
